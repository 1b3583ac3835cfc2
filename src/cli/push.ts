import type { Command } from "commander";
import { quote } from "../../runtime/errors.js";
import { printable } from "../diagnostics/printable.js";
import { addDataOptions, DATA_HELP, type DataFlags } from "./data-options.js";
import { refuseSecondStdin } from "./inputs.js";
import { streamLayers } from "./layers.js";
import { addServerOptions, type ServerFlags, withDatabase } from "./remote.js";
import { reporting } from "./report.js";
import { counted, say } from "./terminal.js";

interface Options extends ServerFlags, DataFlags {
  readonly to: string;
  readonly name: string;
}

async function push(command: Command): Promise<void> {
  const options = command.opts<Options>();
  refuseSecondStdin(command, command.args);
  await reporting({}, () =>
    withDatabase(options.to, options, async (database, signal) => {
      const { size } = await database.push(options.name, streamLayers(command.args, options), { signal });
      say(`Pushed ${counted(size, "resource")} as ${printable(quote(options.name))}.`);
    }),
  );
}

export function define(command: Command): void {
  command
    .argument("<DATA...>", DATA_HELP)
    .requiredOption("--to <URL>", "a ClickHouse server's HTTP interface")
    .requiredOption("--name <N>", "the layer's name; it replaces an earlier layer of that name, all at once");
  addDataOptions(addServerOptions(command)).action(() => push(command));
}
