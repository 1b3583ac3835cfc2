// The options and the connection of the commands that work on ClickHouse. The back end is loaded only when one does.

import { type Command, Option } from "commander";
import type { Database, RemoteLayer, RemoteQueryOptions } from "../clickhouse/index.js";
import { repeatable } from "./data-options.js";
import type { QueryModule, QueryText } from "./inputs.js";
import { report, reporting } from "./report.js";
import { type RunOptions, wholeNumber } from "./run-options.js";

export interface ServerFlags {
  readonly name?: string;
  readonly cluster?: string;
  readonly shard?: readonly string[];
  readonly database?: string;
  readonly user?: string;
}

export interface RemoteFlags extends ServerFlags {
  readonly on?: string;
  readonly maxRounds?: number;
}

const EXIT_INTERRUPTED = 130;

const NEEDS_ON = {
  name: "--name",
  cluster: "--cluster",
  shard: "--shard",
  database: "--database",
  user: "--user",
  maxRounds: "--max-rounds",
};

export const addServerOptions = (command: Command): Command =>
  command
    .option("--cluster <C>", "a cluster of that server; without it, the server works alone")
    .option("--shard <URL>", "each shard's URL, in order, if they cannot be told (repeatable)", repeatable)
    .option("--database <D>", "the database that holds the layers")
    .option("--user <U>", "the user; the password is read from CLICKHOUSE_PASSWORD");

/** Declares `--on` and its options. `conflicts` are the command's own options that cannot go with it. */
export function addRemoteOptions(command: Command, conflicts: readonly string[] = []): Command {
  const on = new Option("--on <URL>", "use a layer that was pushed to this ClickHouse server");
  command.addOption(on.conflicts([...conflicts, "host"])).option("--name <N>", "the pushed layer's name");
  return addServerOptions(command)
    .option("--max-rounds <N>", "the most rounds of a recursion on ClickHouse (default: 10,000)", wholeNumber(0))
    .hook("preAction", () => {
      const flags = command.opts<RemoteFlags>();
      if (flags.on !== undefined) return;
      for (const [option, flag] of Object.entries(NEEDS_ON)) {
        if (option in flags) command.error(`error: ${flag} needs --on`);
      }
    });
}

/** Stays connected while `work` runs. Ctrl-C aborts the signal, so that the servers stop and clean up too. */
export async function withDatabase(
  url: string,
  { cluster, shard: shards, database, user: username }: ServerFlags,
  work: (database: Database, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const { connect } = await import("../clickhouse/index.js");
  const connected = await connect({ url, cluster, shards, database, username });
  const interrupt = new AbortController();
  const abort = (): void => interrupt.abort();
  process.once("SIGINT", abort).once("SIGTERM", abort);
  try {
    await work(connected, interrupt.signal);
  } catch (error) {
    if (!interrupt.signal.aborted) throw error;
  } finally {
    process.off("SIGINT", abort).off("SIGTERM", abort);
    await connected.close();
  }
  // A push may still be waiting for its input.
  if (interrupt.signal.aborted) process.exit(EXIT_INTERRUPTED);
}

/** For `run --on` and `explain --on`: prints the query's warnings against the pushed layer, and does `work` on it. */
export async function withRemoteLayer(
  url: string,
  { input, data }: { input: QueryText | QueryModule; data: readonly string[] },
  command: Command,
  work: (layer: RemoteLayer, source: string, options: RemoteQueryOptions) => Promise<void>,
): Promise<void> {
  const flags = command.opts<RemoteFlags & RunOptions>();
  const { name, timeout: timeoutMs, maxRows, maxFacts, maxRounds } = flags;
  if (name === undefined) command.error("error: --on needs --name, the name that the layer was pushed under");
  if (data.length > 0) command.error("error: --on takes no DATA; load it with eigenql push");
  if (input.kind === "module") command.error("error: --on needs a query's text, not a compiled module");
  const { source, filename } = input;
  await reporting(input, async () => {
    const { analyse } = await import("../analyse.js");
    // An error in the query is reported before connecting.
    const { warnings } = analyse(source, { filename });
    await withDatabase(url, flags, async (database, signal) => {
      const layer = await database.open(name);
      report([...warnings, ...layer.unknownNames(source, filename)], input);
      await work(layer, source, { filename, signal, timeoutMs, maxRows, maxFacts, maxRounds });
    });
  });
}
