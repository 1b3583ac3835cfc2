export const SIMILARITY_RULES = {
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
};
