import { isEmbedded } from "../../runtime/values.js";
import { FOREIGN_DATA, FOREIGN_FORMATS, type ForeignFormat } from "./foreign-formats.js";
import type { Source } from "./source.js";
import { roughText } from "./text.js";

/** `eigon` is JSON whose objects have an `@id`, and `rows` is JSON whose objects have none. */
export type Format = "eigon" | "rows" | "cbor" | "csv" | "tsv" | "parquet" | "rdf" | "jsonld";

/** What each extension stands for. `json` may be any of three formats. */
const EXTENSIONS = {
  csv: "csv",
  tsv: "tsv",
  tab: "tsv",
  json: "json",
  jsonl: "json",
  ndjson: "json",
  cbor: "cbor",
  parquet: "parquet",
  jsonld: "jsonld",
  ttl: "rdf",
  nt: "rdf",
  nq: "rdf",
  trig: "rdf",
} as const;

const NAMES = {
  ...EXTENSIONS,
  eigon: "eigon",
  rows: "rows",
  turtle: "rdf",
  ntriples: "rdf",
  nquads: "rdf",
  rdf: "rdf",
} as const;

/** What `--as` takes. */
export type DataFormat = keyof typeof NAMES;

export const DATA_FORMATS: readonly string[] = Object.keys(NAMES);

const BY_EXTENSION = new Map<string, Format | "json">(Object.entries(EXTENSIONS));
const BY_NAME = new Map<string, Format | "json">(Object.entries(NAMES));

export const formatNamed = (name: string): Format | "json" | undefined =>
  BY_NAME.get(name.toLowerCase().replace("-", ""));

const baseName = (path: string): string => path.replace(/^.*[/\\]/, "").replace(/\.gz$/i, "");

const extensionOf = (path: string): string => /.\.([^.]+)$/.exec(baseName(path))?.[1].toLowerCase() ?? "";

/** Whether a name says that the file is data. */
export const isDataName = (path: string): boolean => BY_EXTENSION.has(extensionOf(path)) || isSnapshotName(path);

export const isSnapshotName = (path: string): boolean => extensionOf(path) === "eqlb";

/** What a file is, if its name says that it holds data in a format that is not read. */
export const foreignData = (path: string): ForeignFormat | undefined =>
  FOREIGN_DATA.find(({ extension }) => extension?.test(extensionOf(path)));

/** A table's class: its file's name without the extensions. */
export function classOf(path: string): string {
  const name = baseName(path).replace(/^<(.*)>$/, "$1");
  return name.replace(/(?<=.)(\.(snappy|zstd|gz|gzip|lz4|csv|tsv))?\.[a-z]\w*$/i, "") || "rows";
}

const JSON_OBJECTS = /^\s*((\[\s*)?\{\s*["}]|\[\s*\]\s*$)/;
const TURTLE = /^(\s|#.*\r?\n)*(@prefix\s|@base\s|prefix\s+\S*:\s*<|base\s*<|(<[^\s>]*>|_:\S+)\s+(<|a\s))/i;
const JSON_LD_KEYS = ["@context", "@graph", "@type"];

/** Eigon-JSON comes first, so a `.json` file whose objects have an `@id` is never taken for JSON-LD. */
async function kindOfJson(source: Source, text: string, isNamedJsonLd: boolean): Promise<Format> {
  if (!isNamedJsonLd && /^\s*(\[\s*)?\{\s*"@id"\s*:\s*"/.test(text)) return "eigon";
  const first = await (await import("./json.js")).firstJsonValue(source);
  if (!isEmbedded(first)) return "eigon";
  const hasId = Object.hasOwn(first, "@id");
  if (isNamedJsonLd)
    return !hasId || JSON_LD_KEYS.some((key) => key in first) || /"@value"/.test(text) ? "jsonld" : "eigon";
  return hasId ? "eigon" : "@context" in first || "@graph" in first ? "jsonld" : "rows";
}

/** Goes by the content where that is certain, and else by the name. `given` overrules both. */
export async function detectFormat(source: Source, given: string | undefined): Promise<Format> {
  const { head, report } = source;
  const text = roughText(head);
  const asked = given === undefined ? undefined : formatNamed(given);
  if (asked !== undefined) return asked === "json" ? kindOfJson(source, text, false) : asked;

  const extension = extensionOf(source.options.name ?? "");
  const named = BY_EXTENSION.get(extension);
  const bytes = String.fromCharCode(...head);
  const refusal = ({ what, help }: ForeignFormat) =>
    report.error("unknown_format", `This is ${what}, which eigenql does not read.`, { help });
  if (JSON_OBJECTS.test(text)) return kindOfJson(source, text, named === "jsonld");
  if (/^PAR1[^\t\n\r -\xff]/.test(bytes)) return "parquet";
  // CBOR starts with an array, a map or a tag. So may text in a code page or in Arabic, which has no "@id" after it.
  const mayBeCbor = /^[\x80-\xbf\xd9]/.test(bytes);
  if (mayBeCbor && /c@id|^\x80$|^\xd9\xd9\xf7/.test(bytes)) return "cbor";
  const byMagic = FOREIGN_FORMATS.find(({ magic }) => magic?.test(bytes));
  const byExtension = FOREIGN_FORMATS.find((format) => format.extension?.test(extension));
  // Many formats are zip files, and the name tells which.
  if (byMagic) throw refusal(/^PK/.test(bytes) && byExtension ? byExtension : byMagic);
  if (named === "json") return mayBeCbor ? "cbor" : "eigon";
  if (named !== undefined) return named;
  if (TURTLE.test(text)) return "rdf";
  if (byExtension && text.trim() !== "") throw refusal(byExtension);
  if (/^\s*([[{]|$)/.test(text)) return "eigon";
  if (!text.includes("\0") && (await import("./csv/dialect.js")).looksLikeTable(text)) return "csv";
  if (mayBeCbor) return "cbor";
  const help = "If it is CSV, JSON, Parquet or RDF, say which, as with `--as csv`.";
  throw report.error("unknown_format", "Neither the name nor the content tells this file's format.", { help });
}

/** An empty JSON file has no object to tell its kind by. */
export const isEmptyJson = ({ head }: Source): boolean =>
  /^\s*(\[\s*\]\s*)?$/.test(roughText(head)) && head.length < 100;
