import { quote } from "../errors.js";
import { cbor } from "./cbor/write.js";
import { type CsvOptions, csv } from "./csv.js";
import { graph } from "./graph/json.js";
import { toon } from "./graph/toon.js";
import type { GraphOptions } from "./graph/types.js";
import { eigon, jsonl, rows } from "./json.js";
import { type JoltOptions, jolt } from "./neo4j/jolt.js";
import { neo4j } from "./neo4j/json.js";
import { table } from "./table.js";
import { type Writer, wrongArgument } from "./writer.js";

export type FormatName =
  "eigon" | "cbor" | "rows" | "jsonl" | "csv" | "table" | "neo4j" | "jolt" | "jolt-v2" | "graph" | "toon";

export interface FormatOptions extends CsvOptions, Omit<JoltOptions, "version">, GraphOptions {}

interface Format {
  /** The options that apply to it. */
  readonly takes: readonly (keyof FormatOptions)[];
  writer(options: FormatOptions): Writer;
}

/** Every format, by its name on the command line. */
export const FORMATS: Readonly<Record<FormatName, Format>> = {
  eigon: { takes: [], writer: eigon },
  cbor: { takes: [], writer: cbor },
  rows: { takes: [], writer: rows },
  jsonl: { takes: [], writer: jsonl },
  csv: { takes: ["formulaGuard"], writer: csv },
  table: { takes: [], writer: table },
  neo4j: { takes: ["view"], writer: neo4j },
  jolt: { takes: ["view", "strict", "seq"], writer: jolt },
  "jolt-v2": { takes: ["view", "strict", "seq"], writer: (options) => jolt({ ...options, version: 2 }) },
  graph: { takes: ["view", "offset", "pageSize"], writer: graph },
  toon: { takes: ["view", "offset", "pageSize"], writer: toon },
};

export function formatNamed(name: FormatName): Format {
  if (Object.hasOwn(FORMATS, name)) return FORMATS[name];
  throw wrongArgument(`There is no format ${quote(String(name))}.`, `Use one of ${Object.keys(FORMATS).join(", ")}.`);
}

/** The first of the given options that the format would have to ignore. */
export const strayOption = ({ takes }: Format, options: FormatOptions): string | undefined =>
  Object.entries(options).find(([name, value]) => value !== undefined && !takes.some((taken) => taken === name))?.[0];

/** The writer of a format that is named at run time. A bundle that uses this carries every format. */
export function writerFor(name: FormatName, options: FormatOptions = {}): Writer {
  const format = formatNamed(name);
  const stray = strayOption(format, options);
  if (stray !== undefined) throw wrongArgument(`The format \`${name}\` does not take the option \`${stray}\`.`);
  return format.writer(options);
}
