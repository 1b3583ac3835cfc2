import { type Command, Option } from "commander";
import { Layer } from "../../runtime/index.js";
import { emit, explain, profile } from "../compile.js";
import type { DataFlags } from "./data-options.js";
import { addInputs, type QueryText, takeInputs } from "./inputs.js";
import { loadLayersFor } from "./layers.js";
import { addRemoteOptions, type RemoteFlags, withRemoteLayer } from "./remote.js";
import { reporting } from "./report.js";
import { addRunOptions, queryOptions, type RunOptions } from "./run-options.js";
import { printableLines } from "./terminal.js";

interface Options extends RunOptions, DataFlags, RemoteFlags {
  readonly js?: boolean;
  readonly analyze?: boolean;
}

async function describe(input: QueryText, data: readonly string[], options: Options): Promise<string> {
  const { source, filename } = input;
  const schema = await loadLayersFor(input, data, options);
  if (options.js) return emit(source, { filename, schema }).code;
  if (!options.analyze) return explain(source, { filename, schema });
  const callOptions = await queryOptions(options);
  return profile(source, schema ?? Layer.from([]), options.param, { ...callOptions, filename, schema });
}

function print(text: string): void {
  process.stdout.write(`${printableLines(text.trimEnd())}\n`);
}

async function explainQuery(command: Command): Promise<void> {
  const { input, data } = await takeInputs(command);
  const options = command.opts<Options>();
  if (options.on !== undefined) {
    return withRemoteLayer(options.on, { input, data }, command, async (layer, source, limits) =>
      print(await layer.explain(source, options.param, limits)),
    );
  }
  if (input.kind === "module") command.error("error: explain needs a query's text, not a compiled module");
  await reporting(input, async () => print(await describe(input, data, options)));
}

export function define(command: Command): void {
  addInputs(command)
    .option("--js", "print the generated code instead")
    .addOption(new Option("--analyze", "run the query and count each step's tuples").conflicts("js"));
  addRemoteOptions(addRunOptions(command), ["js", "analyze"]).action(() => explainQuery(command));
}
