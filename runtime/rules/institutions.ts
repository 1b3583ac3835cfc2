export const INSTITUTION_RULES = {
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
    help: "Mend the code that was called. In the API, what it threw is the error's `cause`.",
  },
};
