/** A format that is not read, so that a file of it gets a message that says what it is. */
export interface ForeignFormat {
  readonly what: string;
  readonly help: string;
  readonly extension?: RegExp;
  /** Matches a file's first bytes, taken as Latin-1. `[^\t-\xff]` is a byte that no text has. */
  readonly magic?: RegExp;
}

const SAVE_AS_CSV = "Save each sheet as CSV, and name those files.";

/** The formats that usually hold data. A folder's search warns when it skips such a file. */
export const FOREIGN_DATA: readonly ForeignFormat[] = [
  {
    what: "a spreadsheet",
    help: SAVE_AS_CSV,
    extension: /^(xls[xmb]?|ods|numbers)$/,
    magic: /^PK[^\t-\xff].*(xl\/|opendocument\.spreadsheet)/s,
  },
  {
    what: "a spreadsheet or another Office file",
    help: SAVE_AS_CSV,
    magic: /^(\xd0\xcf.\xe0\xa1\xb1|PK[^\t-\xff].*\[Content_Types\])/s,
  },
  {
    what: "ESL source",
    help: "Compile it to Eigon-JSON with the Eigenius kernel, and name that file.",
    extension: /^esl$/,
    magic: /^(\s|\/\/.*\r?\n)*namespace\s+\w+\s*=\s*"/,
  },
  {
    what: "an SQLite database",
    help: "Export each table: `sqlite3 -header -csv FILE 'SELECT * FROM t' > t.csv`.",
    extension: /^sqlite3?$/,
    magic: /^SQLite format 3/,
  },
  {
    what: "a DuckDB database",
    help: "Export its tables with `EXPORT DATABASE 'folder' (FORMAT parquet)`.",
    extension: /^duckdb$/,
    magic: /^.{8}DUCK.[^\t-\xff]/s,
  },
  {
    what: "an Arrow, Avro or ORC file",
    help: "Convert it to Parquet, as pyarrow or DuckDB can.",
    extension: /^(arrows?|feather|avro|orc)$/,
    magic: /^(ARROW1|Obj)[^\t-\xff]/,
  },
  {
    what: "an archive or a compressed file",
    help: "Unpack it first. Of compressed files, only gzip is read.",
    extension: /^(zip|tar|tgz|7z|rar|bz2|xz|zst|br|lz4)$/,
    magic: /^(PK[^\t-\xff]|BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf|Rar!.[^\t-\xff]|.{256}\0ustar)/s,
  },
  {
    what: "RDF/XML",
    help: "Convert it to Turtle: `riot --output=turtle FILE`, or `rapper -o turtle FILE`.",
    extension: /^(rdf|owl)$/,
    magic: /^(\xef\xbb\xbf)?\s*(<[?!].*)?<rdf:RDF\s/s,
  },
];

export const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  ...FOREIGN_DATA,
  {
    what: "a PDF document or an image",
    help: "Name a file of data: CSV, JSON, Parquet or RDF.",
    extension: /^(pdf|png|jpe?g|gif)$/,
    magic: /^(%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a)/,
  },
  {
    what: "an HTML page",
    help: "If it was downloaded, fetch the raw file and not the page that shows it.",
    extension: /^html?$/,
    magic: /^\s*<(!doctype html|html[\s>])/i,
  },
  { what: "XML", help: "Convert it to JSON or CSV.", extension: /^xml$/, magic: /^(\xef\xbb\xbf)?\s*<\?xml\s/ },
  { what: "YAML or TOML", help: "Convert it to JSON: `yq -o json FILE`.", extension: /^(ya?ml|toml)$/ },
  { what: "SQL", help: "Load it into a database, and export the tables as CSV.", extension: /^sql$/ },
  { what: "a query", help: "Name the query first, and only data after it.", extension: /^(eql|eigenql)$/ },
];
