import { once } from "node:events";
import { basename } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { dataFilesAt } from "../files/data.js";
import { isSystemError } from "../files/faults.js";
import { DATA_FLAGS, quotedIfNeeded } from "../import/flags.js";
import { type Site, serve, siteOf, writeSite } from "../playground/server.js";
import { addDataOptions, type DataFlags } from "./data-options.js";
import { STDIN } from "./inputs.js";
import { report } from "./report.js";
import { say } from "./terminal.js";

/** The same port each time keeps bookmarked queries working. */
const DEFAULT_PORT = 4310;

interface Options extends DataFlags {
  readonly port?: number;
  readonly outDir?: string;
}

function portNumber(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError("Expected a port from 0 to 65535.");
}

async function serveUntilStopped(site: Site, port: number | undefined): Promise<void> {
  const server = await serve(site, port ?? DEFAULT_PORT).catch((error) => {
    if (port === undefined && isSystemError(error) && error.code === "EADDRINUSE") return serve(site, 0);
    throw error;
  });
  const address = server.address();
  if (typeof address === "object") process.stdout.write(`http://127.0.0.1:${address?.port}/\n`);
  say("The playground is at that address. Press Ctrl+C to stop it.");
  await once(server, "close");
}

/** The page reads the data, so it gets the flags as they were typed. The list fills as the arguments are parsed. */
function recordDataFlags(command: Command): string[] {
  const typed: string[] = [];
  for (const name of DATA_FLAGS.map(({ usage }) => usage.split(" ")[0])) {
    command.on(`option:${name.slice(2)}`, (given?: string) => {
      // The page knows a file only by its base name.
      const argument = name === "--context" ? given?.replace(/[^=]+$/, (path) => basename(path)) : given;
      typed.push(argument === undefined ? name : `${name} ${quotedIfNeeded(argument)}`);
    });
  }
  return typed;
}

async function playground(command: Command, flags: readonly string[]): Promise<void> {
  const { port, outDir, context = {} } = command.opts<Options>();
  if (command.args.includes(STDIN)) command.error("error: the playground reads files, not standard input");
  const paths: string[] = [];
  for (const path of command.args)
    paths.push(...(await dataFilesAt(path, { onWarning: (warning) => report([warning]) })));
  const site = await siteOf([...paths, ...Object.values(context)], flags.join("\n"));
  if (outDir === undefined) return serveUntilStopped(site, port);
  await writeSite(site, outDir);
  say(`Wrote the playground${command.args.length > 0 ? " and copies of the data" : ""} to ${outDir}.`);
}

export function define(command: Command): void {
  command
    .argument("[DATA...]", "the files or folders to open with; with none, a sample")
    .option("--port <N>", `the port; 0 is any free one (default: ${DEFAULT_PORT} if it is free)`, portNumber)
    .option("-o, --out-dir <DIR>", "write the page and the data into a new folder for a static host, and exit");
  const flags = recordDataFlags(addDataOptions(command));
  command.action(() => playground(command, flags));
}
