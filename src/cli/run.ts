import type { Command } from "commander";
import { Layer, type Query } from "../../runtime/index.js";
import type { DataFlags } from "./data-options.js";
import { addInputs, type QueryModule, type QueryText, takeInputs } from "./inputs.js";
import { loadLayers, loadLayersFor } from "./layers.js";
import { addOutputOptions, checkOutputOptions, type OutputOptions, writeResult } from "./output.js";
import { addRemoteOptions, type RemoteFlags, withRemoteLayer } from "./remote.js";
import { report, reporting } from "./report.js";
import { addRunOptions, queryOptions, type RunOptions } from "./run-options.js";
import { say } from "./terminal.js";

interface Options extends RunOptions, DataFlags, OutputOptions, RemoteFlags {
  readonly interpret?: boolean;
}

async function prepare(
  input: QueryText | QueryModule,
  data: readonly string[],
  options: Options,
): Promise<{ query: Query; layer: Layer | undefined }> {
  if (input.kind === "module") return { query: input.query, layer: await loadLayers(data, options) };
  const layer = await loadLayersFor(input, data, options);
  // Only the engine that is used is loaded, and none for a compiled module.
  const engine = options.interpret
    ? (await import("../interpret/index.js")).interpret
    : (await import("../compile.js")).compile;
  return { query: engine(input.source, { filename: input.filename, schema: layer }), layer };
}

/**
 * Warns of parameters whose type is not in the data, which could not be known when the module was compiled. This loads
 * the checker, so it is done only for an empty result.
 */
async function explainEmpty(
  { source, filename }: QueryModule,
  schema: Layer,
  { param: params }: Options,
): Promise<void> {
  if (source === undefined || params === undefined) return;
  const { check } = await import("../analyse.js");
  const found = check(source, { filename, schema, params }).filter(({ rule }) => rule === "type_not_in_data");
  report(found, { source, filename });
}

async function run(command: Command): Promise<void> {
  const options = command.opts<Options>();
  checkOutputOptions(options, command);
  const { input, data } = await takeInputs(command);
  if (options.on !== undefined) {
    return withRemoteLayer(options.on, { input, data }, command, async (layer, source, limits) =>
      writeResult(await layer.query(source, options.param, limits), options),
    );
  }
  if (options.interpret && input.kind === "module") command.error("error: --interpret needs a query's text");
  await reporting(input, async () => {
    const callOptions = await queryOptions(options);
    if (data.length === 0) say("warning: no DATA is named, so the layer is empty; for standard input, add -");
    const { query, layer = Layer.from([]) } = await prepare(input, data, options);
    const result = await query.async(layer, options.param, callOptions);
    await writeResult(result, options);
    report(result.warnings, input);
    if (input.kind === "module" && result.rowCount === 0) await explainEmpty(input, layer, options);
  });
}

export function define(command: Command): void {
  addRunOptions(addInputs(command)).option("--interpret", "use the reference interpreter");
  addRemoteOptions(addOutputOptions(command), ["interpret"]);
  command.action(() => run(command));
}
