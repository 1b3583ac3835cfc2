import { setImmediate } from "node:timers/promises";
import { failure } from "../../../runtime/errors.js";
import type { Job } from "../cluster/job.js";
import type { RowWriter } from "../cluster/row-binary.js";
import { sql } from "../sql/print.js";
import type { Table } from "../sql/statements.js";
import type { Manifest } from "./manifest.js";
import { RowEncoder } from "./rows.js";
import { createResources, createStaging, resourcesOf, tableOf } from "./tables.js";

/** The buffer for all shards together. It is large because each insert makes a part that the server must merge. */
const BUFFERED_BYTES = 2 ** 27;
const LEAST_BATCH_BYTES = 2 ** 23;
/** Inserts advance only while the event loop runs. */
const RESOURCES_PER_TURN = 1024;

/** The rows for one table on one shard. One insert of them is under way while the next rows are written. */
interface Channel {
  readonly table: Table;
  readonly shard: number;
  readonly writer: RowWriter;
  sending?: Promise<void>;
}

/** Fills a job's table of resources. Embedded resources go through a staging table, which drops their repeats. */
export class Upload {
  private readonly encoder: RowEncoder;
  private readonly table: Table;
  private readonly staging: Table;
  private readonly channels: readonly Channel[];
  private readonly batchBytes: number;

  constructor(
    private readonly job: Job,
    private readonly onProgress?: (resources: number) => void,
  ) {
    this.encoder = new RowEncoder(job.shards.length);
    this.table = resourcesOf(job.id);
    this.staging = tableOf(job.id, "staging");
    this.channels = [
      ...this.encoder.topLevel.map((writer, shard) => ({ table: this.table, shard, writer })),
      ...this.encoder.embedded.map((writer, shard) => ({ table: this.staging, shard, writer })),
    ];
    this.batchBytes = Math.max(LEAST_BATCH_BYTES, BUFFERED_BYTES / job.shards.length);
  }

  async start(): Promise<void> {
    const { job, table, staging } = this;
    job.own(table);
    job.own(staging);
    await job.everywhere(createResources(table));
    await job.everywhere(createStaging(staging));
  }

  /** Returns true if the caller must now await `pause`. */
  add(resource: unknown, level: number): boolean {
    this.encoder.add(resource, level);
    for (const { writer } of this.channels) if (writer.length >= this.batchBytes) return true;
    return this.encoder.count % RESOURCES_PER_TURN === 0;
  }

  async pause(): Promise<void> {
    await this.flush(this.batchBytes);
    await setImmediate();
    this.job.check();
    this.onProgress?.(this.encoder.count);
  }

  /** Sends the rest. The table then holds the top-level resources as they came, repeats included. */
  async end(): Promise<Manifest> {
    await this.flush(1);
    await Promise.all(this.channels.map(({ sending }) => sending));
    const { manifest } = this.encoder;
    this.onProgress?.(manifest.size);
    const stored = await this.job.total(sql`SELECT toString(count()) FROM ${this.table}`);
    if (stored === manifest.size) return manifest;
    throw failure("load", "server_error", `The servers hold ${stored} of the ${manifest.size} resources.`);
  }

  addEmbedded(): Promise<void> {
    return this.job.everywhere(sql`INSERT INTO ${this.table} SELECT * FROM ${this.staging} FINAL`);
  }

  /** Renames the table, so that another upload can start. */
  async setAside(draft: Table): Promise<void> {
    this.job.own(draft);
    await this.job.everywhere(sql`RENAME TABLE ${this.table} TO ${draft}`);
    await this.job.everywhere(sql`DROP TABLE ${this.staging}`);
  }

  private async flush(leastBytes: number): Promise<void> {
    for (const channel of this.channels) {
      const { table, shard, writer } = channel;
      if (writer.length < leastBytes) continue;
      await channel.sending;
      channel.sending = this.job.send(this.job.shards[shard], sql`INSERT INTO ${table}`, { body: writer.take() });
      // Its failure is thrown where it is next awaited.
      channel.sending.catch(() => {});
    }
  }
}
