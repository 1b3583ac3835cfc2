// Tells a data file's format from its content and its name.
import { EigenQLError } from "../../runtime/errors.js";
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

export const baseName = (path: string): string => path.replace(/^.*[/\\]/, "").replace(/\.gz$/i, "");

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
/** The first few kilobytes of JSON that starts with a great deal of white space. */
const BLANK_JSON = /^\s*(\[\s*)?(\{\s*)?$/;
/** An array, a map, or a tag that Eigon-CBOR allows. */
const CBOR_START = /^([\x80-\xbf]|\xd9\x6a\x2e|\xd9\xd9\xf7)/;

const latin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes);

async function hasText(source: Source): Promise<boolean> {
  for await (const text of source.text("peek")) if (text.trim() !== "") return true;
  return false;
}

/** Whether the file loads as Eigon-JSON or as Eigon-CBOR, whatever its name. This may read all of it. */
export async function eigonFormatOf(source: Source): Promise<"eigon" | "cbor" | undefined> {
  try {
    if (CBOR_START.test(latin1(source.head))) {
      const { parseCbor } = await import("../../runtime/formats/cbor/read.js");
      parseCbor(await source.whole("peek"));
      return "cbor";
    }
    const { isEigonJson } = await import("./json.js");
    return (await hasText(source)) && (await isEigonJson(source)) ? "eigon" : undefined;
  } catch (error) {
    if (error instanceof EigenQLError) return undefined;
    throw error;
  }
}

/** Whatever loads as Eigon-JSON is Eigon-JSON, even if it is JSON-LD too. */
async function kindOfJson(source: Source, text: string, isNamedJsonLd: boolean): Promise<Format> {
  // The usual Eigon-JSON file is recognised without parsing any of it.
  const mayBeJsonLd = isNamedJsonLd || /"@(context|graph)"/.test(text);
  if (!mayBeJsonLd && /^\s*(\[\s*)?\{\s*"@id"\s*:\s*"/.test(text)) return "eigon";
  const { firstJsonValue, isEigonJson } = await import("./json.js");
  const first = await firstJsonValue(source);
  if (!isEmbedded(first)) return "eigon";
  const isJsonLd = isNamedJsonLd || "@context" in first || "@graph" in first;
  if (!Object.hasOwn(first, "@id")) return isJsonLd ? "jsonld" : "rows";
  return isJsonLd && !(await isEigonJson(source)) ? "jsonld" : "eigon";
}

/** Goes by the content where that is certain, and else by the name. `given` overrules both. */
export async function detectFormat(source: Source, given: string | undefined): Promise<Format> {
  const { head, report } = source;
  const text = roughText(head);
  const asked = given === undefined ? undefined : formatNamed(given);
  if (asked !== undefined) return asked === "json" ? kindOfJson(source, text, false) : asked;

  const extension = extensionOf(source.options.name ?? "");
  const named = BY_EXTENSION.get(extension);
  const bytes = latin1(head);
  const refusal = ({ what, help }: ForeignFormat) =>
    report.error("unknown_format", `This is ${what}, which eigenql does not read.`, { help });
  if (JSON_OBJECTS.test(text)) return kindOfJson(source, text, named === "jsonld");
  if (/^PAR1[^\t\n\r -\xff]/.test(bytes)) return "parquet";
  // CBOR starts with an array, a map or a tag. So may text in a code page or in Arabic, which has no "@id" after it.
  const mayBeCbor = /^[\x80-\xbf\xd9]/.test(bytes);
  if (mayBeCbor && /c@id|^\x80$|^\xd9\xd9\xf7/.test(bytes)) return "cbor";
  // The first "@id" may lie beyond the head.
  const mayBeEigon =
    (BLANK_JSON.test(text) && !isEmptyJson(source)) ||
    (CBOR_START.test(bytes) && source.options.encoding === undefined);
  const eigon = mayBeEigon && named !== "json" && named !== "cbor" ? await eigonFormatOf(source) : undefined;
  if (eigon !== undefined) return eigon;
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
