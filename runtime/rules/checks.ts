export const CHECK_RULES = {
  unknown_class: {
    meaning: "No known class has the short name.",
    help: "Check the spelling, or quote the class's IRI.",
  },
  ambiguous_short_name: {
    meaning: "A short name fits several IRIs.",
    help: "Quote the IRI that is meant, or pick it with `USING`.",
  },
  using_unresolved: {
    meaning: "`USING` names no resource.",
    help: "Load the class's declaration, or use `USING NAMESPACE`.",
  },
  using_not_class: {
    meaning: "`USING` names a resource that is not a class.",
    help: "Name an instance of `core:Class`.",
  },
  unknown_relation: {
    meaning: "Several arguments follow a name that no rule defines.",
    help: "Define the relation with `DEFINE`. A class takes one argument.",
  },
  relation_arity_mismatch: {
    meaning: "A relation is used or defined with another number of columns.",
    help: "Give one argument for each column, or one alone for the first column.",
  },
  unbound_variable: {
    meaning: "No positive pattern binds the variable.",
    help: "Bind it in a `MATCH` pattern without `NOT`.",
  },
  stratification: {
    meaning: "A relation depends on its own negation.",
    help: "Move the negated part into a relation outside the cycle.",
  },
  wrong_argument_count: {
    meaning: "A call has too many or too few arguments.",
    help: "Pass the number of arguments that the message names.",
  },
  unknown_function: {
    meaning: "A call names nothing that can be called there.",
    help: "Built-in functions are upper case. Other calls need a decidable `QueryClass` in the layer.",
  },
  aggregate_without_group_by: {
    meaning: "An expression has no single value for a group.",
    help: "Add it to `GROUP BY`, or put it inside an aggregate.",
  },
  aggregate_in_where: {
    meaning: "An aggregate stands in `WHERE`, which runs before grouping.",
    help: "Return the aggregate, and filter the rows afterwards.",
  },
  misplaced_aggregate: {
    meaning: "An aggregate stands where there is no group to aggregate.",
    help: "Use aggregates in `RETURN`, or in the `ORDER BY` of a grouped query.",
  },
  duplicate_column: { meaning: "A column's name is taken.", help: "Rename the column." },
  invalid_iri: { meaning: "A quoted column name is not an IRI.", help: "Drop the quotes, or write a full IRI." },
  order_by_not_returned: {
    meaning: "With `DISTINCT`, a sort key is not among the columns.",
    help: "Return the key, or sort by a column.",
  },
};
