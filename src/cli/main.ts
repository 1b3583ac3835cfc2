#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { isSystemError } from "../files/faults.js";
import { EXIT_FAULT, EXIT_USAGE, reporting } from "./report.js";
import { printableLines, say } from "./terminal.js";

const COMMANDS = new Map<string, () => Promise<(program: Command) => void>>([
  ["run", async () => (await import("./run.js")).addRunCommand],
  ["compile", async () => (await import("./compile.js")).addCompileCommand],
  ["check", async () => (await import("./check.js")).addCheckCommand],
  ["explain", async () => (await import("./explain.js")).addExplainCommand],
  ["verify", async () => (await import("./verify.js")).addVerifyCommand],
]);

async function main(args: string[]): Promise<void> {
  const { version, description }: Record<string, string> = createRequire(import.meta.url)("eigenql/package.json");
  const program = new Command("eigenql")
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help for usage.")
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) });
  // Loading modules is most of a short run's time, so a command that is named is loaded alone.
  const named = COMMANDS.get(args[0]);
  for (const load of named ? [named] : COMMANDS.values()) (await load())(program);
  await program.parseAsync(args, { from: "user" });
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
  await reporting({}, () => main(process.argv.slice(2)));
} catch (error) {
  if (isSystemError(error)) stopOnSystemError(error);
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
}

// A host's open connections and timers must not keep the process alive.
await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
process.exit();
