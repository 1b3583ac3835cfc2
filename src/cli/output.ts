import { type Command, Option } from "commander";
import { type Chunk, FORMATS, type FormatName, type FormatOptions, writerFor } from "../../runtime/formats/index.js";
import type { Result } from "../../runtime/index.js";
import { wholeNumber } from "./run-options.js";

export interface OutputOptions extends Omit<FormatOptions, "view"> {
  readonly format?: FormatName;
  readonly view?: FormatOptions["view"] | "none";
}

const FLAGS: readonly (readonly [option: keyof FormatOptions, flag: string])[] = [
  ["view", "--view"],
  ["strict", "--strict"],
  ["seq", "--seq"],
  ["offset", "--offset"],
  ["pageSize", "--page-size"],
  ["formulaGuard", "--no-formula-guard"],
];

export function addOutputOptions(command: Command): Command {
  const format = new Option("--format <format>", "table on a terminal, else eigon, if not given");
  const view = new Option("--view <view>", "what to show around the rows (neo4j, jolt, graph, toon)");
  return command
    .addOption(format.choices(Object.keys(FORMATS)))
    .addOption(view.choices(["none", "neighbors", "paths"]))
    .option("--strict", "tag every value with its type (jolt)")
    .option("--seq", "write a JSON sequence (jolt)")
    .option("--offset <rows>", "skip this many rows (graph, toon)", wholeNumber(0))
    .option("--page-size <rows>", "show at most this many rows (graph, toon)", wholeNumber(1))
    .option("--no-formula-guard", "put no ' before text that a spreadsheet would run (csv)");
}

const formatOf = ({ format }: OutputOptions): FormatName => format ?? (process.stdout.isTTY ? "table" : "eigon");

/** Only what the user asked for: commander sets `formulaGuard` when its flag is not given, too. */
const givenOptions = ({ view, strict, seq, offset, pageSize, formulaGuard }: OutputOptions): FormatOptions => ({
  view: view === "none" ? undefined : view,
  strict,
  seq,
  offset,
  pageSize,
  formulaGuard: formulaGuard ? undefined : formulaGuard,
});

/** Reports flags that do not go together. Call it before loading any data. */
export function checkOutputOptions(options: OutputOptions, command: Command): void {
  const format = formatOf(options);
  const given = givenOptions(options);
  for (const [option, flag] of FLAGS) {
    if (given[option] === undefined || FORMATS[format].takes.includes(option)) continue;
    const fitting = Object.entries(FORMATS).filter(([, { takes }]) => takes.includes(option));
    const names = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(fitting.map(([name]) => name));
    command.error(`error: ${flag} needs --format ${names}, not ${format}`, { exitCode: 2 });
  }
  if ("on" in options && FORMATS[format].takes.includes("view")) {
    command.error(`error: --format ${format} reads the layer's resources, which --on leaves on the servers`, {
      exitCode: 2,
    });
  }
  if (format === "cbor" && process.stdout.isTTY) {
    command.error("error: CBOR is binary; redirect it to a file or a pipe", { exitCode: 2 });
  }
}

const print = (chunk: Chunk): Promise<NodeJS.ErrnoException | null | undefined> =>
  new Promise((resolve) => process.stdout.write(chunk, resolve));

/** Writes to standard output no faster than it is read, and stops quietly if the reader goes away. */
export async function writeResult(result: Result, options: OutputOptions): Promise<void> {
  const chunks = writerFor(formatOf(options), givenOptions(options)).write(result);
  // A failed write is reported twice. The event, if no one listened, would end the process with a stack trace.
  process.stdout.once("error", () => {});
  for (const chunk of chunks) {
    const error = await print(chunk);
    if (error?.code === "EPIPE" || error?.code === "ECONNRESET") return;
    if (error) throw error;
  }
}
