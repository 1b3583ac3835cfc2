export const LOAD_RULES = {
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
};
