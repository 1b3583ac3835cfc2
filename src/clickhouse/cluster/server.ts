import { addAbortSignal, Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { type ClickHouseClient, ClickHouseLogLevel, createClient } from "@clickhouse/client";
import { EigenQLError, failure } from "../../../runtime/errors.js";
import type { Rule } from "../../../runtime/rules.js";
import { type Printable, print, type Site } from "../sql/print.js";
import { readRows } from "./row-binary.js";

export type Settings = Record<string, string | number>;

export interface Credentials {
  readonly username?: string;
  readonly password?: string;
  readonly database?: string;
}

export interface Request {
  /** The statement's id on the server. */
  readonly id?: string;
  /** Drops the connection, which does not stop the statement. Without it, `responseTimeoutMs` applies. */
  readonly signal?: AbortSignal;
  readonly settings?: Settings;
  /** The rows of an `INSERT`. */
  readonly body?: Uint8Array;
  /** Called with the rows of a `SELECT`, whose cells must all be strings. Reading waits for a promise that it returns. */
  readonly onRows?: (rows: string[][]) => unknown;
  /** The number of cells in each row. */
  readonly width?: number;
}

/** The codes with which a server says that it cannot reach another. */
const NETWORK_CODES = [32, 209, 210, 279, 519];
/** The codes for running out of time, memory or disk space. */
const LIMIT_CODES = [159, 241, 243];
const LONGEST_MESSAGE = 600;
/** The most that a timer can wait. A job watches its servers itself. */
const NO_TIMEOUT_MS = 2 ** 31 - 1;

const codeOf = (error: Error): string | undefined =>
  "code" in error && typeof error.code === "string" ? error.code : /^Code: (\d+)/.exec(error.message)?.[1];

/** One ClickHouse server, over HTTP. */
export class Server {
  site: Site = { database: "" };
  /** Sent with every statement. */
  settings: Settings = { wait_end_of_query: 1 };
  private readonly client: ClickHouseClient;

  constructor(
    readonly url: URL,
    private readonly credentials: Credentials,
    readonly responseTimeoutMs: number,
  ) {
    this.client = createClient({
      ...credentials,
      url: url.origin,
      pathname: url.pathname === "/" ? undefined : url.pathname,
      application: "eigenql",
      request_timeout: NO_TIMEOUT_MS,
      // A KILL must never wait for a connection.
      max_open_connections: Infinity,
      keep_alive: { eagerly_destroy_stale_sockets: true },
      log: { level: ClickHouseLogLevel.OFF },
    });
  }

  get label(): string {
    const { cluster, shard } = this.site;
    return `${cluster === undefined || shard === undefined ? "The server" : `Shard ${shard + 1}`} at ${this.url.origin}`;
  }

  async send(statement: Printable, { id, signal, settings, body, onRows, width = 1 }: Request = {}): Promise<void> {
    const stop = signal ?? AbortSignal.timeout(this.responseTimeoutMs);
    const text = print(statement, this.site);
    try {
      stop.throwIfAborted();
      const { stream } = await this.client.exec({
        query: onRows || body ? `${text} FORMAT RowBinary` : text,
        query_id: id,
        abort_signal: stop,
        clickhouse_settings: { ...this.settings, ...settings },
        ...(body && { values: Readable.from([body]) }),
      });
      const rows = addAbortSignal(stop, stream);
      if (!onRows) await finished(rows.resume());
      else if (!(await readRows(rows, width, onRows))) throw new Error("The answer is cut short.");
    } catch (error) {
      if (error instanceof EigenQLError || error instanceof RangeError || !(error instanceof Error)) throw error;
      if (stop.aborted) throw this.fault("shard_unavailable", `has not answered in ${this.responseTimeoutMs} ms.`);
      throw this.explain(error);
    }
  }

  /** The whole answer of a `SELECT` of `width` strings, as bytes. */
  async rows(statement: Printable, width: number, request?: Request): Promise<string[][]> {
    const chunks: string[][][] = [];
    await this.send(statement, { ...request, width, onRows: (rows) => chunks.push(rows) });
    return chunks.flat();
  }

  close(): Promise<void> {
    return this.client.close();
  }

  fault(rule: Rule, predicate: string, help?: string): EigenQLError {
    return failure("evaluation", rule, `${this.label} ${predicate}`, undefined, help);
  }

  /** The client's own error is not kept as a cause, so that nothing of the request can reach a log. */
  private explain(error: Error): EigenQLError {
    const { password } = this.credentials;
    const code = codeOf(error);
    const whole = (password ? error.message.replaceAll(password, "***") : error.message).trim() || String(code);
    const message = whole.length > LONGEST_MESSAGE ? `${whole.slice(0, LONGEST_MESSAGE)}…` : whole;
    if (code !== undefined && !/^\d+$/.test(code))
      return this.fault("shard_unavailable", `cannot be reached: ${message}`);
    if (NETWORK_CODES.includes(Number(code)))
      return this.fault("shard_unavailable", `cannot reach another shard: ${message}`);
    if (LIMIT_CODES.includes(Number(code))) {
      return this.fault("limit_exceeded", `is past a limit: ${message}`, "Raise it on the server, or add shards.");
    }
    return this.fault("server_error", `answers: ${message}`);
  }
}
