export const LOAD_RULES = {
  invalid_json: { meaning: "Data is not JSON or JSON Lines.", help: "Mend the text at the given place." },
  invalid_cbor: {
    meaning: "Bytes are not Eigon-CBOR.",
    help: "Check that the file is whole, and holds only what JSON can: maps with text keys, arrays and scalars.",
  },
  invalid_snapshot: {
    meaning: "Bytes are not a snapshot, or the snapshot is cut off, damaged or of a later version.",
    help: "Copy the file again, or pack the data again.",
  },
  invalid_encoding: {
    meaning: "Bytes are neither UTF-8 nor UTF-16.",
    help: "Save the file as UTF-8, or name its encoding with `--encoding`.",
  },
  missing_id: { meaning: "A resource has no `@id`.", help: "Give it a non-empty string as `@id`." },
  duplicate_id: {
    meaning: "Two different resources in one layer have the same `@id`.",
    help: "Merge them, or load the second in a layer on top of the first.",
  },
  invalid_value: {
    meaning: "Data holds something that is not a JSON value, or a resource is not an object.",
    help: "Use only strings, finite numbers, booleans, arrays and plain objects.",
  },
  unknown_format: {
    meaning: "A file is in no format that eigenql reads.",
    help: "Convert it to CSV, JSON, Parquet or RDF, or name its format with `--as`.",
  },
  invalid_csv: {
    meaning: "A CSV file has a ragged row or an open quote, or can be read in two ways.",
    help: "Mend the given line, or add the flag that the message names.",
  },
  invalid_parquet: {
    meaning: "Bytes are not Parquet, or use a part of it that cannot be read.",
    help: "Check that the file is whole, and not encrypted.",
  },
  invalid_rdf: {
    meaning: "Text is not Turtle, TriG, N-Triples, N-Quads or JSON-LD.",
    help: "Mend the text at the given place.",
  },
  remote_context: {
    meaning: "JSON-LD names a context by its URL, and none is ever fetched.",
    help: "Download it, and pass it with `--context URL=FILE`.",
  },
  table_layout: {
    meaning: "A warning: a CSV file's title was passed over, or a column was given a name.",
    help: "Check the result with `eigenql describe`.",
  },
  column_as_text: {
    meaning: "A warning: a column that may be meant as numbers is read as text.",
    help: "Settle it with `--decimal` or `--type`.",
  },
  dangling_links: {
    meaning: "A warning: some foreign keys match no row.",
    help: "They stay as references that lead nowhere. Check that both columns spell their keys alike.",
  },
  read_as_eigon: {
    meaning: "A warning: a file with JSON-LD's keys was read as Eigon-JSON, because its objects have an `@id`.",
    help: "Say which it is, with `--as jsonld` or `--as eigon`.",
  },
  data_left_out: {
    meaning: "A warning: a file, a JSON-LD key or all tagged text is not loaded.",
    help: "The message says which, and why.",
  },
};
