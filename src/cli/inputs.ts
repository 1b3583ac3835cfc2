import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { Query } from "../../runtime/index.js";
import { accessFault } from "../files/faults.js";
import { readQuery } from "../files/query.js";
import { type Bytes, bytesOf } from "../files/read.js";
import { isDataName } from "../import/formats.js";
import { addDataOptions, DATA_HELP } from "./data-options.js";
import { importQuery } from "./modules.js";
import type { QuerySource } from "./report.js";

export const STDIN = "-";

export interface QueryText {
  readonly kind: "text";
  readonly filename: string;
  readonly source: string;
}

/** A compiled module. Its text is known only if its source map is beside it. */
export interface QueryModule extends QuerySource {
  readonly kind: "module";
  readonly query: Query;
}

interface InputOptions {
  readonly eval?: string;
}

export const nameOf = (path: string): string => (path === STDIN ? "<stdin>" : path);

async function* standardInput(): Bytes {
  try {
    yield* process.stdin;
  } catch (error) {
    throw accessFault(nameOf(STDIN), "read", error);
  }
}

export const open = (path: string): Bytes => (path === STDIN ? standardInput() : bytesOf(path));

export async function readQueryText(path: string): Promise<QueryText> {
  const filename = nameOf(path);
  return { kind: "text", filename, source: await readQuery(filename, open(path)) };
}

/** Declares `QUERY [DATA...]` and `-e TEXT`, which `takeInputs` reads, and the options for DATA. */
export const addInputs = (command: Command): Command =>
  addDataOptions(
    command
      .usage("[options] QUERY [DATA...]")
      .argument("[QUERY]", "a .eql file, a compiled .js module, or - for standard input")
      .argument("[DATA...]", DATA_HELP)
      .option("-e, --eval <TEXT>", "the query's text, in place of QUERY"),
  );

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
  if (/^\s*(MATCH|DEFINE|USING)\s/.test(path) && !existsSync(path)) command.error("error: give a query's text with -e");
  if (isDataName(path)) command.error(`error: ${path} looks like data; name the query first`);
  if (!/\.m?js$/i.test(path)) return { input: await readQueryText(path), data };
  return { input: { kind: "module", ...(await importQuery(path)) }, data };
}
