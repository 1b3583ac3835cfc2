interface RuleEntry {
  readonly meaning: string;
  /** The way out, for a diagnostic that brings no better one. */
  readonly help: string;
}

/** The catalogue of errors and warnings. The runtime imports only its keys' type, so bundles do not carry it. */
export const RULES = {
  unterminated_string: {
    meaning: "A string has no closing quote.",
    help: 'Close it with `"`, and write a quote inside it as `\\"`.',
  },
  invalid_escape: {
    meaning: "A string has an escape that JSON does not have, or a raw control character.",
    help: "Write a backslash as `\\\\`, and any other character as `\\uXXXX`.",
  },
  number_out_of_range: {
    meaning: "A number cannot be held exactly: a whole number beyond 2^53−1, or one that overflows.",
    help: "Write it as a string, or with a fraction or an exponent if rounding is fine.",
  },
  unterminated_comment: {
    meaning: "A block comment has no end.",
    help: "Close it with `*/`. Block comments do not nest.",
  },
  unexpected_character: { meaning: "A character starts no token.", help: "Remove it, or put it inside a string." },
  unexpected_token: {
    meaning: "The query does not follow the grammar.",
    help: "Write one of the expected tokens here.",
  },
  limit_exceeded: {
    meaning: "A query, its data or its run is past a limit.",
    help: "Make it smaller, or raise the limit if it is `maxRows`, `maxFacts` or `timeoutMs`.",
  },
  not_binds_tightly: {
    meaning: "`NOT` applies to the comparison's left side, not to the comparison.",
    help: "Write `NOT (a = b)`, or `(NOT a) = b` if that is meant.",
  },
  ambiguous_rule_end: {
    meaning: "An indented clause starts the query instead of continuing the last rule.",
    help: "Join the rule's patterns with commas, or move the clause to the left margin.",
  },
  bare_name: {
    meaning: "A bare name is a string, not a property or a variable.",
    help: "Write `?name` for a variable, `?x.name` for a property, or quote the text.",
  },
  suspicious_concatenation: {
    meaning: "`||` stands between conditions, but it joins strings.",
    help: "Write `OR`.",
  },
  constant_exists: {
    meaning: "`EXISTS` on a variable is the same for every binding.",
    help: "Test a property instead: `EXISTS(?x.name)`.",
  },
  relation_columns_ignored: {
    meaning: "One argument reads only the first column of a relation, inside its own recursion.",
    help: "Give one argument for each column.",
  },
  unknown_property: {
    meaning: "No resource has or declares the property.",
    help: "Check the spelling, or quote the full key.",
  },
  always_false: {
    meaning: "The types of a comparison's sides, as the schema declares them, never let it be true.",
    help: 'Compare values of one type: nothing is converted, so `3` is not `"3"`.',
  },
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
  fiber_in_define: { meaning: "A rule calls an institution.", help: "Move the call to the query." },
  using_institution_unresolved: {
    meaning: "An IRI is no `Institution` of the layer.",
    help: "Load the institution's declaration.",
  },
  duplicate_using_institution_alias: { meaning: "An alias is declared twice.", help: "Rename one of the two." },
  undeclared_institution_alias: {
    meaning: "An alias is not declared.",
    help: 'Declare it with `USING INSTITUTION "iri" AS alias`.',
  },
  fiber_query_class_not_class: {
    meaning: "`FIBER` names no `QueryClass`.",
    help: "Check the spelling, or load the declaration.",
  },
  fiber_query_class_not_on_demand: {
    meaning: "The `QueryClass` cannot be used with `FIBER`.",
    help: "Add `on_demand` to its `dispatch_role`.",
  },
  qualified_call_not_decidable: {
    meaning: "The `QueryClass` cannot be called in an expression.",
    help: "Use `FIBER`, or add `decidable` to its `dispatch_role`.",
  },
  fiber_institution_mismatch: {
    meaning: "The `QueryClass` belongs to another institution.",
    help: "Name the institution in its `institution_ref`.",
  },
  fiber_param_short_name_unresolved: {
    meaning: "The input class has no such property.",
    help: "Use a property that it requires or recommends, or quote the key.",
  },
  fiber_missing_required_param: {
    meaning: "A required property of the input is not given.",
    help: "Add it to the `FIBER` clause.",
  },
  fiber_variable_rebound: { meaning: "An earlier clause binds the `FIBER` variable.", help: "Use a new variable." },
  fiber_into_iri_invalid: { meaning: "The text after `INTO` is not an IRI.", help: "Write a full IRI." },
  fiber_into_conflict: {
    meaning: "`INTO` would give several responses one IRI.",
    help: "Drop `INTO`, or make the patterns before it match once.",
  },
  comorphism_coercion_class_mismatch: {
    meaning: "A coercion gives a class that the property does not take.",
    help: "Use a comorphism whose `to_class` is among the property's `class_types`.",
  },
  comorphism_io_not_supported_in_v1: {
    meaning: "A coercion's component needs input or output.",
    help: "Use a pure component.",
  },
  bare_verdict_in_boolean_position: {
    meaning: "A verdict is not a boolean.",
    help: "Test it with `HOLDS`, `FAILS` or `UNDECIDABLE`.",
  },
  verdict_predicate_non_verdict_operand: {
    meaning: "A verdict test is applied to something else.",
    help: "Apply it to a decidable call, or to a `FIBER` variable whose `result_class` is `Verdict`.",
  },
  institution_runtime_missing: {
    meaning: "The caller gave no code for an institution or a component.",
    help: "Pass it in `institutions` or `components`, or with `--host`.",
  },
  institution_failed: {
    meaning: "An institution's or component's code threw, or returned no object.",
    help: "See the error's `cause`.",
  },
  similarity_lhs_not_property_bound: {
    meaning: "The left side of `~` is not the whole target of a property.",
    help: "Bind it as in `?doc { body: ?text }`.",
  },
  similarity_rhs_not_string_literal: {
    meaning: "The right side of `~` is not a string or a parameter.",
    help: "Pass computed text as a parameter.",
  },
  similarity_property_not_string: {
    meaning: "The property is declared with a type other than string.",
    help: "Search a string property.",
  },
  similarity_no_active_index: {
    meaning: "The layer declares no index on the property.",
    help: "Add a `core:TextIndex` or `core:VectorIndex` with it as `target_property`.",
  },
  similarity_hint_via_text_no_text_index: {
    meaning: "`via: text` needs a text index.",
    help: "Declare one, or drop the hint.",
  },
  similarity_hint_via_vector_no_vector_index: {
    meaning: "`via: vector` needs a vector index.",
    help: "Declare one, or drop the hint.",
  },
  similarity_hint_via_hybrid_missing_index: {
    meaning: "`via: hybrid` needs both kinds of index.",
    help: "Declare the missing one, or drop the hint.",
  },
  similarity_hint_model_no_vector_index: {
    meaning: "`model` needs a vector index.",
    help: "Declare one, or drop the hint.",
  },
  similarity_hint_model_mismatch: {
    meaning: "The vector index has another model.",
    help: "Name the index's `vec_model`, or drop the hint.",
  },
  similarity_hint_model_with_via_text: { meaning: "A text search has no model.", help: "Drop one of the two hints." },
  similarity_hint_not_positive: { meaning: "`k` or `limit` is zero.", help: "Write a number from 1." },
  unknown_analyzer: { meaning: "The text index names an unknown analyzer.", help: "Use `en-stem-v1` or `en-no-stem`." },
  invalid_index: {
    meaning: "A vector index lacks its model or size, or names an unknown distance.",
    help: "Give it a `vec_model`, a whole `vec_dim` from 1, and one of the three distances.",
  },
  top_must_be_positive: { meaning: "`TOP` is zero.", help: "Write a number from 1." },
  top_with_limit: { meaning: "`TOP` and `LIMIT` both cut the rows.", help: "Drop `LIMIT`." },
  top_with_order_by: {
    meaning: "`TOP` and `ORDER BY` both sort the rows.",
    help: "Drop `ORDER BY`, or use `LIMIT` instead of `TOP`.",
  },
  top_without_similarity: {
    meaning: "`TOP` has no score to rank by.",
    help: "Put a `~` in the query's `WHERE`, or use `ORDER BY` and `LIMIT`.",
  },
  embedder_missing: {
    meaning: "The caller gave no embedder for the index's model.",
    help: "Pass it in `embedders`, or with `--host`.",
  },
  embedder_failed: {
    meaning: "An embedder threw, or returned vectors that do not fit.",
    help: "Return one vector of `vec_dim` finite numbers for each text.",
  },
  type_mismatch: {
    meaning: "An operand has the wrong type.",
    help: "Filter such values out in `WHERE`, where a failure only drops the binding.",
  },
  division_by_zero: { meaning: "A divisor is zero.", help: "Filter zero divisors out in `WHERE`." },
  arithmetic_overflow: {
    meaning: "A result is not a finite number.",
    help: "Filter such values out in `WHERE`, or scale them down.",
  },
  invalid_date: {
    meaning: "A string is not a real date or timestamp.",
    help: "Write `YYYY-MM-DD` for `DATE`, and `YYYY-MM-DDThh:mm:ssZ` for `TIMESTAMP`.",
  },
  invalid_regex: {
    meaning: "A string is not a JavaScript regular expression.",
    help: "Escape its special characters.",
  },
  missing_parameter: {
    meaning: "A parameter has no value.",
    help: "Pass it in the call's second argument, or with `--param NAME=VALUE`.",
  },
  invalid_parameter: {
    meaning: "A parameter's value does not fit its use.",
    help: "Pass a JSON value: a whole number for a count, a string after `~`.",
  },
  invalid_argument: {
    meaning: "A function was called with an argument or option that it does not take.",
    help: "See the API page for what it takes.",
  },
  async_required: {
    meaning: "The caller's code returned a promise in a plain call.",
    help: "Run the query with `await query.async(…)`.",
  },
  aborted: { meaning: "The caller's `signal` stopped the run.", help: "The error's `cause` is the signal's reason." },
  eval_forbidden: {
    meaning: "This environment forbids making code from strings.",
    help: "Precompile the query with `eigenql compile`, or use `interpret()`.",
  },
  format_not_applicable: {
    meaning: "A result cannot be written in the format or view that was asked for.",
    help: "Pick another format or view, or return the columns that this one needs.",
  },
  invalid_json: { meaning: "Data is not JSON or JSON Lines.", help: "Mend the text at the given place." },
  invalid_cbor: {
    meaning: "Bytes are not Eigon-CBOR.",
    help: "Check that the file is whole, and holds only what JSON can: maps with text keys, arrays and scalars.",
  },
  invalid_encoding: { meaning: "Bytes are neither UTF-8 nor UTF-16.", help: "Save the file as UTF-8." },
  missing_id: { meaning: "A resource has no `@id`.", help: "Give it a non-empty string as `@id`." },
  duplicate_id: {
    meaning: "Two different resources in one layer have the same `@id`.",
    help: "Merge them, or load the second in a layer on top of the first.",
  },
  invalid_value: {
    meaning: "Data holds something that is not a JSON value, or a resource is not an object.",
    help: "Use only strings, finite numbers, booleans, arrays and plain objects.",
  },
} satisfies Record<string, RuleEntry>;

export type Rule = keyof typeof RULES;
