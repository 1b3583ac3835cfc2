// The list of layers: an append-only table on the first shard. A row is written whole or not at all, so a push
// takes effect atomically.

import { failure, quote } from "../../../runtime/errors.js";
import { newJobId } from "../cluster/job.js";
import type { Server } from "../cluster/server.js";
import { notSupported, wrongArgument } from "../errors.js";
import { bytes, column, int, Name, type Text, TRUE } from "../sql/expressions.js";
import { equals } from "../sql/functions.js";
import { sql } from "../sql/print.js";
import { fromWtf8, toWtf8 } from "./encoding.js";
import { LAYOUT_VERSION } from "./tables.js";

export interface Entry {
  readonly name: string;
  /** The id of the push, which its tables are named after. */
  readonly job: string;
  readonly state: string;
  /** Of a name's entries that are not `started`, the highest counts, and among equals the highest `job`. */
  readonly sequence: number;
  readonly layout: number;
  /** Empty for a single server. */
  readonly cluster: string;
  readonly shards: number;
}

const LONGEST_NAME = 1000;

export function checkName(name: string): void {
  if (typeof name === "string" && name !== "" && name.length <= LONGEST_NAME) return;
  throw wrongArgument(`A layer's name must be a string of 1 to ${LONGEST_NAME} characters.`);
}

/** The entry that counts for each name, unless that layer is dropped. */
export function currentOf(entries: readonly Entry[]): Entry[] {
  const latest = new Map<string, Entry>();
  for (const entry of entries) if (entry.state !== "started") latest.set(entry.name, entry);
  return [...latest.values()].filter(({ state }) => state === "published");
}

const describeServers = (cluster: string, shards: number): string =>
  cluster === "" ? "a single server" : `the ${shards} shards of the cluster ${quote(cluster)}`;

const literal = (text: string): Text => bytes(toWtf8(text));

export class Catalogue {
  private readonly server: Server;
  private readonly cluster: string;
  private readonly shards: number;

  constructor(shards: readonly Server[]) {
    [this.server] = shards;
    this.cluster = this.server.site.cluster ?? "";
    this.shards = shards.length;
  }

  create(): Promise<void> {
    return this.server.send(
      sql`CREATE TABLE IF NOT EXISTS eigenql_layers (name String, job String, state String, sequence UInt64, layout UInt32, cluster String, shards UInt32) ENGINE = MergeTree ORDER BY name`,
    );
  }

  /** Oldest first. */
  async entries(name?: string, signal?: AbortSignal): Promise<Entry[]> {
    const isWanted = name === undefined ? TRUE : equals(column(new Name("name"), "String"), literal(name));
    const rows = await this.server.rows(
      sql`SELECT name, job, state, toString(sequence), toString(layout), cluster, toString(shards) FROM eigenql_layers WHERE ${isWanted} ORDER BY sequence, job`,
      7,
      { signal },
    );
    return rows.map(([name, job, state, sequence, layout, cluster, shards]) => ({
      name: fromWtf8(name),
      job,
      state,
      sequence: Number(sequence),
      layout: Number(layout),
      cluster: fromWtf8(cluster),
      shards: Number(shards),
    }));
  }

  /** The layer of that name, checked to be one that this connection can read. */
  async find(name: string): Promise<Entry> {
    const [entry] = currentOf(await this.entries(name));
    if (entry === undefined)
      throw failure("load", "unknown_layer", `${this.server.label} has no layer ${quote(name)}.`);
    if (entry.layout > LAYOUT_VERSION) {
      throw notSupported(
        `A query on ${quote(name)}`,
        `It has layout ${entry.layout}, which only a later eigenql reads.`,
      );
    }
    if (entry.cluster !== this.cluster || entry.shards !== this.shards) {
      throw wrongArgument(
        `${quote(name)} was pushed to ${describeServers(entry.cluster, entry.shards)}, not to ${describeServers(this.cluster, this.shards)}.`,
        "Connect in the same way, or push it again.",
      );
    }
    return entry;
  }

  /** A push is noted when it starts, so that a sweep knows whose tables it leaves if it is killed. */
  async record(name: string, state: "started" | "published" | "dropped", job = newJobId()): Promise<void> {
    const sequence = ((await this.entries(name)).at(-1)?.sequence ?? 0) + 1;
    await this.server.send(
      sql`INSERT INTO eigenql_layers SELECT ${literal(name)}, ${literal(job)}, ${literal(state)}, ${int(sequence)}, ${int(LAYOUT_VERSION)}, ${literal(this.cluster)}, ${int(this.shards)}`,
    );
  }
}
