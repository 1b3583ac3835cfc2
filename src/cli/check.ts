import type { Command } from "commander";
import { check } from "../analyse.js";
import type { Diagnostic } from "../index.js";
import { readQueryText, refuseSecondStdin } from "./inputs.js";
import { loadLayers } from "./layers.js";
import { addQueryFiles, findQueries, type ProjectOptions } from "./query-files.js";
import { diagnosticsOf, EXIT_FAULT, type QuerySource, report } from "./report.js";
import { counted, printableJson, say } from "./terminal.js";

interface Options extends ProjectOptions {
  readonly denyWarnings?: boolean;
  readonly portable?: boolean;
  readonly json?: boolean;
}

type Listener = (diagnostics: readonly Diagnostic[], query?: QuerySource) => void;

/** Returns how many queries there were. */
async function checkAll(paths: readonly string[], options: Options, listener: Listener): Promise<number> {
  const schema = await loadLayers(options.schema ?? [], options);
  const { files, faults } = await findQueries(paths);
  listener(faults);
  for (const { path } of files) {
    try {
      const input = await readQueryText(path);
      listener(check(input.source, { filename: input.filename, schema, portable: options.portable }), input);
    } catch (error) {
      listener(diagnosticsOf(error));
    }
  }
  return files.length;
}

async function checkFiles(paths: string[], options: Options, command: Command): Promise<void> {
  refuseSecondStdin(command, [...paths, ...(options.schema ?? [])]);
  const all: Diagnostic[] = [];
  const listener: Listener = (diagnostics, query) => {
    for (const found of diagnostics) all.push(found);
    if (!options.json) report(diagnostics, query);
  };
  const checked = await checkAll(paths, options, listener).catch((error) => {
    listener(diagnosticsOf(error));
    return 0;
  });
  const errors = all.filter(({ severity }) => severity === "error").length;
  const warnings = all.length - errors;
  if (errors > 0 || (options.denyWarnings && warnings > 0)) process.exitCode = EXIT_FAULT;
  if (options.json) process.stdout.write(`${printableJson(all)}\n`);
  else say(`Checked ${counted(checked, "file")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.`);
}

export function define(command: Command): void {
  addQueryFiles(command)
    .option("--portable", "warn of each feature that the Eigenius kernel does not have")
    .option("--deny-warnings", "exit with 1 on a warning too")
    .option("--json", "print the diagnostics as one JSON array, on standard output")
    .action(checkFiles);
}
