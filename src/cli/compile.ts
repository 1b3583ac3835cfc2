import { type Command, Option } from "commander";
import { type BuildOptions, build } from "./build.js";
import { refuseSecondStdin, STDIN } from "./inputs.js";
import { loadLayers } from "./layers.js";
import { addQueryFiles } from "./query-files.js";
import { EXIT_FAULT } from "./report.js";

interface Options extends BuildOptions {
  readonly watch?: boolean;
}

async function compileFiles(paths: string[], options: Options, command: Command): Promise<void> {
  const schemaPaths = options.schema ?? [];
  refuseSecondStdin(command, schemaPaths);
  if (paths.includes(STDIN)) command.error("error: compile needs files; `explain --js -` compiles standard input");
  if (options.watch) {
    if (schemaPaths.includes(STDIN)) command.error("error: --watch cannot watch standard input");
    const { buildOnChange } = await import("./watch.js");
    return buildOnChange(paths, options);
  }
  if (!(await build(paths, await loadLayers(schemaPaths, options), options))) process.exitCode = EXIT_FAULT;
}

export function define(command: Command): void {
  addQueryFiles(command)
    .option("-o, --out-dir <DIR>", "write into this folder, not beside each query")
    .option("--types-only", "write only NAME.d.eql.ts, for a query that a bundler compiles")
    .option("--check", "write nothing; name the outputs that are stale, missing or orphaned, and exit with 1")
    .addOption(new Option("-w, --watch", "compile again when a query or the schema changes").conflicts("check"))
    .action(compileFiles);
}
