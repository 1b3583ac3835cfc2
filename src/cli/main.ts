#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { isSystemError } from "../files/faults.js";
import { addCheckCommand } from "./check.js";
import { addCompileCommand } from "./compile.js";
import { addExplainCommand } from "./explain.js";
import { EXIT_FAULT, EXIT_USAGE, reporting } from "./report.js";
import { addRunCommand } from "./run.js";
import { printableLines, say } from "./terminal.js";

function createProgram(): Command {
  const { version, description }: Record<string, string> = createRequire(import.meta.url)("eigenql/package.json");
  const program = new Command("eigenql")
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help for usage.")
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) });
  for (const add of [addRunCommand, addCompileCommand, addCheckCommand, addExplainCommand]) add(program);
  return program;
}

/** A reader that has seen enough, such as `head`, is no fault. */
function stopOnSystemError(error: Error): never {
  if (isSystemError(error) && error.code === "EPIPE") process.exit();
  say(`error: ${error.message}`);
  process.exit(EXIT_FAULT);
}

const flushed = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((done) => stream.write("", done));

process.stdout.on("error", stopOnSystemError);
// With nobody to read the diagnostics, the work and the exit code still count.
process.stderr.on("error", () => {});
process.once("beforeExit", () => {
  say("error: the host's code returned a promise that can never settle");
  process.exit(EXIT_FAULT);
});

try {
  await reporting({}, () => createProgram().parseAsync());
} catch (error) {
  if (isSystemError(error)) stopOnSystemError(error);
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
}

// A host's open connections and timers must not keep the process alive.
await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
process.exit();
