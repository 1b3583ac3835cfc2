import { type Command, Option } from "commander";
import { Layer } from "../../runtime/index.js";
import { describe } from "../import/describe/description.js";
import { inferSchema } from "../import/describe/schema.js";
import { addDataOptions, DATA_HELP, type DataFlags } from "./data-options.js";
import { descriptionText } from "./description-text.js";
import { refuseSecondStdin } from "./inputs.js";
import { loadLayers } from "./layers.js";
import { printableJson } from "./terminal.js";

const WRITERS = {
  text: (layer: Layer): string => descriptionText(describe(layer)),
  json: (layer: Layer): string => `${printableJson(describe(layer))}\n`,
  eigon: (layer: Layer): string => `${printableJson(inferSchema(layer))}\n`,
};

interface Options extends DataFlags {
  readonly format: keyof typeof WRITERS;
}

async function describeData(paths: string[], options: Options, command: Command): Promise<void> {
  refuseSecondStdin(command, paths);
  process.stdout.write(WRITERS[options.format]((await loadLayers(paths, options)) ?? Layer.from([])));
}

export function define(command: Command): void {
  const format = new Option("--format <FORMAT>", "eigon writes a schema, for compile --schema");
  command.argument("<DATA...>", DATA_HELP).addOption(format.choices(Object.keys(WRITERS)).default("text"));
  addDataOptions(command).action(describeData);
}
