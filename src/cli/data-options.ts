import { type Command, InvalidArgumentError, Option } from "commander";
import type { FileOptions } from "../files/data.js";
import { DATA_FLAGS, type DataFlags, FlagError } from "../import/flags.js";
import { pickDataOptions } from "../import/options.js";

export type { DataFlags };

export const DATA_HELP =
  "CSV, JSON, Parquet or RDF files, snapshots, folders, or -; each is a layer on top of the one before";

/** The parser of an option that may be given several times. */
export const repeatable = (argument: string, earlier: string[] = []): string[] => [...earlier, argument];

/** Declares the options of a command that reads DATA. */
export function addDataOptions(command: Command): Command {
  for (const { usage, description, parse } of DATA_FLAGS) {
    const option = new Option(usage, description).helpGroup("Reading data:");
    if (parse) {
      option.argParser((argument, earlier) => {
        try {
          return parse(argument, earlier);
        } catch (error) {
          throw error instanceof FlagError ? new InvalidArgumentError(error.message) : error;
        }
      });
    }
    command.addOption(option);
  }
  return command;
}

/** The options for reading files, out of all of a command's. */
export const fileOptions = (flags: DataFlags): FileOptions => ({ ...pickDataOptions(flags), contexts: flags.context });
