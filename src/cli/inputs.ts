import { stat } from "node:fs/promises";
import type { Command } from "commander";
import { type Diagnostic, EigenQLError, type Layer, type Query } from "../../runtime/index.js";
import { type Bytes, bytesOf } from "../files/bytes.js";
import { readLayer } from "../files/data.js";
import { refusal } from "../files/faults.js";
import { readQuery } from "../files/query.js";
import { withinHeap } from "./heap.js";
import { importQuery } from "./modules.js";
import { withProgress } from "./progress.js";
import { report, type Shown } from "./report.js";

export const STDIN = "-";

export interface QueryText {
  readonly kind: "text";
  readonly filename: string;
  readonly source: string;
}

/** A compiled module. Its text is known only if its source map is beside it. */
export interface QueryModule extends Shown {
  readonly kind: "module";
  readonly query: Query;
}

export interface InputOptions {
  readonly eval?: string;
}

export const nameOf = (path: string): string => (path === STDIN ? "<stdin>" : path);

async function* standardInput(): Bytes {
  try {
    yield* process.stdin;
  } catch (error) {
    throw refusal(nameOf(STDIN), "read", error);
  }
}

const open = (path: string): Bytes => (path === STDIN ? standardInput() : bytesOf(path));

export async function readQueryText(path: string): Promise<QueryText> {
  const filename = nameOf(path);
  return { kind: "text", filename, source: await readQuery(filename, open(path)) };
}

/** Declares `QUERY [DATA...]` and `-e TEXT`, which `takeInputs` reads. */
export const addInputs = (command: Command): Command =>
  command
    .usage("[options] QUERY [DATA...]")
    .argument("[QUERY]", "a .eql file, a compiled .js module, or - for standard input")
    .argument("[DATA...]", "Eigon-JSON, JSON Lines or CBOR files, or -; each is a layer on top of the one before")
    .option("-e, --eval <TEXT>", "the query's text, in place of QUERY");

export function refuseSecondStdin(command: Command, paths: readonly string[]): void {
  if (paths.filter((path) => path === STDIN).length > 1) command.error("error: standard input can be read only once");
}

/** Reads a command's query, and gives the paths of its data. */
export async function takeInputs(command: Command): Promise<{ input: QueryText | QueryModule; data: string[] }> {
  refuseSecondStdin(command, command.args);
  const source = command.opts<InputOptions>().eval;
  if (source !== undefined) return { input: { kind: "text", filename: "<query>", source }, data: command.args };
  if (command.args.length === 0) command.error("error: name a query file, or give the query's text with -e");
  const [path, ...data] = command.args;
  if (!/\.m?js$/i.test(path)) return { input: await readQueryText(path), data };
  return { input: { kind: "module", ...(await importQuery(path)) }, data };
}

/** Loads each file on top of the one before. No files give no layer. */
export async function loadLayers(paths: readonly string[]): Promise<Layer | undefined> {
  let layer: Layer | undefined;
  for (const path of paths) {
    const size = path === STDIN ? undefined : (await stat(path).catch(() => undefined))?.size;
    const name = nameOf(path);
    layer = await readLayer(name, layer, withProgress(withinHeap(open(path), name), name, size));
  }
  return layer;
}

/** Loads a query's data and prints the query's warnings against it. A typo is reported before the wait. */
export async function loadLayersFor(input: QueryText, paths: readonly string[]): Promise<Layer | undefined> {
  const { check } = await import("../analyse.js");
  const warningsAgainst = (schema?: Layer): Diagnostic[] => {
    const found = check(input.source, { filename: input.filename, schema });
    if (found.some(({ severity }) => severity === "error")) throw new EigenQLError(found);
    return found;
  };
  const warnings = warningsAgainst();
  const layer = await loadLayers(paths);
  report(layer ? warningsAgainst(layer) : warnings, input);
  return layer;
}
