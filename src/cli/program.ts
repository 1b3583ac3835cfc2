import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { isSystemError } from "../files/faults.js";
import { COMMANDS } from "./commands.js";
import { EXIT_FAULT, EXIT_USAGE, reporting } from "./report.js";
import { printableLines, say } from "./terminal.js";

const MANIFEST = new URL("../../../package.json", import.meta.url);

async function dispatch(args: string[]): Promise<void> {
  const { version, description }: Record<string, string> = JSON.parse(readFileSync(MANIFEST, "utf8"));
  const program = new Command("eigenql")
    .description(description)
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help for usage.")
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) });
  // Loading modules is most of a short run's time, so only the command that is named gets its code.
  const named = args.find((arg) => arg !== "help" && !arg.startsWith("-"));
  for (const { name, description, load } of COMMANDS) {
    const command = program.command(name).description(description);
    if (name === named) (await load()).define(command);
  }
  await program.parseAsync(args, { from: "user" });
}

/** A pipe that its reader has closed, as `head` does, is not an error. */
function stopOnSystemError(error: Error): never {
  if (isSystemError(error) && error.code === "EPIPE") process.exit();
  say(`error: ${error.message}`);
  process.exit(EXIT_FAULT);
}

const flushed = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((done) => stream.write("", done));

/** Runs the command line, and ends the process. */
export async function main(args: string[]): Promise<never> {
  process.stdout.on("error", stopOnSystemError);
  // A closed standard error must not stop the work or change the exit code.
  process.stderr.on("error", () => {});
  // The event loop runs dry before the exit below only if the command awaits a promise that nothing will settle.
  process.once("beforeExit", () => {
    say("error: the host's code returned a promise that can never settle");
    process.exit(EXIT_FAULT);
  });

  try {
    await reporting({}, () => dispatch(args));
  } catch (error) {
    if (isSystemError(error)) stopOnSystemError(error);
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  }

  // A host's open connections and timers must not keep the process alive.
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  process.exit();
}
