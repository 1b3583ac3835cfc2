import type { Command } from "commander";
import { failure, quote } from "../../runtime/errors.js";
import { addServerOptions, type ServerFlags, withDatabase } from "./remote.js";
import { reporting } from "./report.js";

interface Options extends ServerFlags {
  readonly on: string;
  readonly name: string;
}

const drop = (options: Options): Promise<void> =>
  withDatabase(options.on, options, async (database) => {
    if (!(await database.drop(options.name)))
      throw failure("load", "unknown_layer", `There is no layer ${quote(options.name)}.`);
  });

export function define(command: Command): void {
  command
    .requiredOption("--on <URL>", "a ClickHouse server's HTTP interface")
    .requiredOption("--name <N>", "the name that the layer was pushed under");
  addServerOptions(command).action(() => reporting({}, () => drop(command.opts<Options>())));
}
