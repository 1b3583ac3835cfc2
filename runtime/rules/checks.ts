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
    help: "Bind it in a `MATCH` pattern without `NOT`, or define it there: `MATCH …, ?v = …`.",
  },
  stratification: {
    meaning: "A relation depends on itself through `NOT`, a subquery, or an aggregate other than one `MIN` or `MAX`.",
    help: "Move that part into a relation outside the cycle.",
  },
  non_monotone_recursion: {
    meaning: "A recursion through `MIN` or `MAX` uses a value in a way that a better one could undo.",
    help: "Inside the recursion, only add to the value or bound it. Do the rest in a rule that reads the finished relation.",
  },
  aggregate_mismatch: {
    meaning: "The rules of a relation differ in their aggregates.",
    help: "Give every rule the same aggregates in the same columns, as in `MIN(0)` for a base case.",
  },
  wrong_argument_count: {
    meaning: "A call has too many or too few arguments.",
    help: "Pass the number of arguments that the message names.",
  },
  unknown_function: {
    meaning: "A call names nothing that can be called there.",
    help: "The language page lists the built-in functions. Any other call needs a decidable `QueryClass` in the layer.",
  },
  misplaced_call: {
    meaning: "`~` or a call of an institution stands in a head, a definition or a subquery.",
    help: "Move it to the query's own `WHERE` or `RETURN`.",
  },
  aggregate_without_group_by: {
    meaning: "An expression has no single value for a group.",
    help: "Add it to `GROUP BY`, or put it inside an aggregate.",
  },
  aggregate_in_where: {
    meaning: "An aggregate stands in `WHERE`, which runs before grouping.",
    help: "Test it in `HAVING`, after `GROUP BY`, or compute it in a subquery: `(MATCH … RETURN AVG(?x))`.",
  },
  misplaced_aggregate: {
    meaning: "An aggregate stands where there is no group to aggregate.",
    help: "Use aggregates in `RETURN`, in `HAVING`, in the `ORDER BY` of a grouped query, or as whole arguments of a rule's head.",
  },
  duplicate_column: { meaning: "A column's name or an object's key is taken.", help: "Rename one of the two." },
  invalid_iri: {
    meaning: "A column's name is empty, or is not well-formed Unicode.",
    help: "Give the column another name.",
  },
  order_by_not_returned: {
    meaning: "With `DISTINCT`, a sort key is not among the columns.",
    help: "Return the key, or sort by a column.",
  },
};
