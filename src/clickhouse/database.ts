import { setMaxListeners } from "node:events";
import { Run } from "../../runtime/query/run.js";
import { type ConnectOptions, discover } from "./cluster/discovery.js";
import { Job } from "./cluster/job.js";
import type { Server } from "./cluster/server.js";
import { wrongArgument } from "./errors.js";
import { Catalogue, checkName, currentOf } from "./layout/catalogue.js";
import { ABANDONED_AFTER_MS, sweep } from "./layout/sweep.js";
import { checkResources, push, type Resources } from "./push.js";
import { type Connection, RemoteLayer, readDirectory } from "./remote-layer.js";

export interface PushOptions {
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
  /** Called now and then with the number of resources that have been read. */
  readonly onProgress?: (resources: number) => void;
}

/** A ClickHouse server or cluster, and the layers that were pushed to it. */
export class Database {
  readonly #connection: Connection;
  readonly #jobs = new Set<Promise<unknown>>();
  readonly #closing = new AbortController();

  /** @internal */
  constructor(shards: readonly Server[]) {
    setMaxListeners(0, this.#closing.signal);
    this.#connection = { shards, catalogue: new Catalogue(shards), perform: (run, work) => this.#perform(run, work) };
  }

  /** Makes the resources the layer of that name, all at once, in place of any earlier one. */
  async push(name: string, resources: Resources, options?: PushOptions): Promise<RemoteLayer> {
    checkName(name);
    checkResources(resources);
    const { signal, timeoutMs, onProgress } = options ?? {};
    const { catalogue } = this.#connection;
    const directory = await this.#perform(new Run({ signal, timeoutMs }), (job) =>
      push(name, resources, { job, catalogue, onProgress }),
    );
    // The push has taken effect, so what cannot be dropped now is left to a later sweep.
    await this.sweep().catch(() => {});
    return new RemoteLayer(name, directory, this.#connection);
  }

  async open(name: string): Promise<RemoteLayer> {
    checkName(name);
    const { catalogue, shards } = this.#openConnection();
    let { job } = await catalogue.find(name);
    for (;;) {
      try {
        return new RemoteLayer(name, await readDirectory(job, shards), this.#connection);
      } catch (error) {
        // A push may have replaced it in between.
        const latest = await catalogue.find(name);
        if (latest.job === job) throw error;
        job = latest.job;
      }
    }
  }

  /** The layers' names. */
  async list(): Promise<string[]> {
    return currentOf(await this.#openConnection().catalogue.entries())
      .map(({ name }) => name)
      .sort();
  }

  /** Removes the layer. Returns false if there was none. */
  async drop(name: string): Promise<boolean> {
    checkName(name);
    const { catalogue } = this.#openConnection();
    if (currentOf(await catalogue.entries(name)).length === 0) return false;
    await catalogue.record(name, "dropped");
    await this.sweep();
    return true;
  }

  /**
   * Drops what killed clients have left: the tables of jobs with no sign of life for so long, 10 minutes by default.
   * `connect`, `push` and `drop` do this too. Returns the number of tables.
   */
  async sweep({ olderThanMs = ABANDONED_AFTER_MS }: { readonly olderThanMs?: number } = {}): Promise<number> {
    if (!(typeof olderThanMs === "number" && olderThanMs >= 0))
      throw wrongArgument("The option `olderThanMs` must be a number from 0.");
    const { shards, catalogue } = this.#openConnection();
    return sweep(shards, catalogue, olderThanMs);
  }

  /** Stops the queries and pushes that are under way, and closes the connections. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.allSettled(this.#jobs);
    await Promise.all(this.#connection.shards.map((server) => server.close()));
  }

  #openConnection(): Connection {
    if (this.#closing.signal.aborted) throw wrongArgument("The database is closed.");
    return this.#connection;
  }

  async #perform<T>(run: Run, work: (job: Job) => Promise<T>): Promise<T> {
    const job = Job.perform(this.#openConnection().shards, run, this.#closing.signal, work);
    this.#jobs.add(job);
    return job.finally(() => this.#jobs.delete(job));
  }
}

/** Connects to every shard, and checks that each is the one that the cluster lists. */
export async function connect(options: ConnectOptions): Promise<Database> {
  const shards = await discover(options);
  const database = new Database(shards);
  try {
    await new Catalogue(shards).create();
    // A failure to drop another client's tables must not fail the connection.
    await database.sweep().catch(() => {});
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
