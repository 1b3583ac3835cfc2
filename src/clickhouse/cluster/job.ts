import { randomBytes } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { failure } from "../../../runtime/errors.js";
import type { Run } from "../../../runtime/query/run.js";
import { tableOf } from "../layout/tables.js";
import { utf8 } from "../sql/expressions.js";
import { type Printable, sql, type Template } from "../sql/print.js";
import type { Table } from "../sql/statements.js";
import type { Request, Server } from "./server.js";

const HEARTBEAT_MS = 10_000;
/** How long a job that has failed waits for its statements to stop. */
const CLEAN_UP_MS = 5000;
const KILL_INTERVAL_MS = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const newJobId = (): string => randomBytes(8).toString("hex");

export const dropTable = (table: Table): Template => sql`DROP TABLE IF EXISTS ${table}`;

/** Also stops the reads that the job's statements have started on other shards. */
export function killJob(id: string): Template {
  const prefix = utf8(`eigenql_${id}_`);
  return sql`KILL QUERY WHERE startsWith(query_id, ${prefix}) OR startsWith(initial_query_id, ${prefix}) ASYNC`;
}

const ignore = (): void => {};

/** One query or push. It owns its statements and tables, which its random id sets apart from all others. */
export class Job {
  readonly id = newJobId();
  private readonly tables = new Map<string, Table>();
  private readonly markers = [0, 1].map((which) => tableOf(this.id, `alive${which}`));
  private readonly running = new Set<Promise<unknown>>();
  /** Aborted, with the error as its reason, when the job must stop. */
  private readonly stop = new AbortController();
  private readonly connections = new AbortController();
  private statements = 0;
  private isCommitted = false;

  private constructor(
    readonly shards: readonly Server[],
    private readonly run: Run,
  ) {
    setMaxListeners(0, this.stop.signal, this.connections.signal);
  }

  /** Whatever `work` does, its statements have been stopped and its tables dropped when this ends. */
  static async perform<T>(
    shards: readonly Server[],
    run: Run,
    closing: AbortSignal,
    work: (job: Job) => Promise<T>,
  ): Promise<T> {
    run.poll();
    const job = new Job(shards, run);
    const unwatch = job.watch(closing);
    try {
      return await job.unlessStopped(work(job));
    } catch (error) {
      job.stop.abort(error);
      throw job.stop.signal.reason;
    } finally {
      unwatch();
      await job.cleanUp();
    }
  }

  /** Throws if the job must stop. */
  check(): void {
    this.stop.signal.throwIfAborted();
    this.run.poll();
  }

  async send(server: Server, statement: Printable, request?: Request): Promise<void> {
    this.check();
    const { deadline } = this.run;
    // The server gets the time limit too, in case this client is killed.
    const seconds = Math.ceil((deadline - performance.now()) / 1000) + 1;
    await this.track(
      server.send(statement, {
        id: `eigenql_${this.id}_${++this.statements}`,
        signal: this.connections.signal,
        settings: seconds < LONGEST_TIMER_MS / 1000 ? { max_execution_time: seconds } : undefined,
        ...request,
      }),
    );
  }

  async everywhere(statement: Printable): Promise<void> {
    await Promise.all(this.shards.map((server) => this.send(server, statement)));
  }

  /** The rows that all shards give for a `SELECT` of `width` strings. */
  async gather(statement: Printable, width: number): Promise<string[][]> {
    const chunks: string[][][] = [];
    const request = { width, onRows: (rows: string[][]) => chunks.push(rows) };
    await Promise.all(this.shards.map((server) => this.send(server, statement, request)));
    return chunks.flat();
  }

  /** The sum of the number that each shard gives. */
  async total(statement: Printable): Promise<number> {
    return (await this.gather(statement, 1)).reduce((sum, [count]) => sum + Number(count), 0);
  }

  /** Drops the table at the end. Call it before the table is made. */
  own(table: Table): void {
    this.tables.set(String(table.name), table);
  }

  /** Runs the step that cannot be undone. From now on the `kept` tables outlive the job, and it is not interrupted. */
  async commit(kept: readonly Table[], step: () => Promise<void>): Promise<void> {
    this.check();
    this.isCommitted = true;
    for (const { name } of kept) this.tables.delete(String(name));
    await step();
  }

  private track<T>(request: Promise<T>): Promise<T> {
    const settled: Promise<unknown> = request.then(ignore, ignore).then(() => this.running.delete(settled));
    this.running.add(settled);
    return request;
  }

  private unlessStopped<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.stop;
    return new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => {
        if (!this.isCommitted) reject(signal.reason);
      });
      work.then(resolve, reject);
    });
  }

  /** Stops the job on an abort, a close, a time-out or a failed heartbeat. Returns the function that ends this. */
  private watch(closing: AbortSignal): () => void {
    const { run, stop } = this;
    const abort = (): void => stop.abort(run.aborted());
    run.options.signal?.addEventListener("abort", abort);
    const close = (): void => stop.abort(failure("evaluation", "aborted", "The database was closed."));
    closing.addEventListener("abort", close);
    const left = run.deadline - performance.now();
    const timeout = left < LONGEST_TIMER_MS ? setTimeout(() => stop.abort(run.timedOut()), left) : undefined;
    let beats = 0;
    let beating: Promise<void> | undefined;
    const beat = (): void => {
      beating ??= this.track(this.heartbeat(beats++ % 2))
        .catch((error) => stop.abort(error))
        .finally(() => (beating = undefined));
    };
    const heartbeats = setInterval(beat, Math.min(HEARTBEAT_MS, this.shards[0].responseTimeoutMs / 2));
    return () => {
      run.options.signal?.removeEventListener("abort", abort);
      closing.removeEventListener("abort", close);
      clearTimeout(timeout);
      clearInterval(heartbeats);
    };
  }

  /**
   * Recreates one of two empty tables, so that the other always exists. Their age tells a sweep that the client is
   * alive, and the answer tells the client that the server is.
   */
  private async heartbeat(which: number): Promise<void> {
    const table = this.markers[which];
    this.own(table);
    await Promise.all(
      this.shards.map(async (server) => {
        await server.send(dropTable(table));
        await server.send(sql`CREATE TABLE ${table} (unused UInt8) ENGINE = Memory`);
      }),
    );
  }

  /** Tables on a shard that is down are left for a later sweep. */
  private async cleanUp(): Promise<void> {
    const signal = AbortSignal.timeout(Math.min(CLEAN_UP_MS, this.shards[0].responseTimeoutMs));
    // A statement may reach its server after a KILL, so that is repeated until each has ended.
    let mustKill = this.stop.signal.aborted || this.running.size > 0;
    while (mustKill && !signal.aborted) {
      await Promise.all(this.shards.map((server) => server.send(killJob(this.id), { signal }).catch(ignore)));
      await Promise.race([Promise.all(this.running), delay(KILL_INTERVAL_MS, undefined, { ref: false })]);
      mustKill = this.running.size > 0;
    }
    this.connections.abort();
    const dropAll = async (server: Server): Promise<void> => {
      for (const table of this.tables.values()) await server.send(dropTable(table));
    };
    await Promise.all(this.shards.map((server) => dropAll(server).catch(ignore)));
  }
}
