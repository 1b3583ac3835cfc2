import { diagnostic, EigenQLError, failure } from "../errors.js";
import { DEFAULT_MAX_FACTS, DEFAULT_MAX_ROWS } from "../limits.js";
import type { Resource } from "../values.js";
import type { QueryOptions } from "./options.js";

/** The most loop turns between two looks at the clock. */
const WATCHED_FUEL = 4096;
const FREE_FUEL = 2 ** 30 - 1;
const REHEARSAL_BYTES = 300e6;
const SPILLED_ROOM = 1024;

function limit(value: number | undefined, name: string, fallback: number, least = 0): number {
  if (value === undefined) return fallback;
  if (typeof value === "number" && value >= least) return value;
  throw failure("evaluation", "invalid_argument", `The option \`${name}\` must be a number from ${least}.`);
}

export const tooManyRows = (maxRows: number): EigenQLError =>
  failure("evaluation", "limit_exceeded", `The query holds more than ${maxRows} rows, the limit \`maxRows\`.`);

/** One call of a query: its options and its limits. */
export class Run {
  readonly maxRows: number;
  readonly maxFacts: number;
  readonly concurrency: number;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  /** The responses that `INTO` hands to the caller. */
  readonly commits: Resource[] = [];
  /** The rows that a rehearsal has counted and dropped. */
  dropped = 0;
  /** A huge result is counted first, and built by running the query again. */
  private mayRehearse = true;
  private fuel = 1;
  private lastPoll = 0;

  constructor(readonly options: QueryOptions) {
    this.maxRows = limit(options.maxRows, "maxRows", DEFAULT_MAX_ROWS);
    this.maxFacts = limit(options.maxFacts, "maxFacts", DEFAULT_MAX_FACTS);
    this.concurrency = limit(options.concurrency, "concurrency", 1, 1);
    if (options.signal && typeof options.signal.aborted !== "boolean") {
      throw failure("evaluation", "invalid_argument", "The option `signal` must be an AbortSignal.");
    }
    const timeout = limit(options.timeoutMs, "timeoutMs", Infinity);
    this.deadline = timeout === Infinity ? timeout : performance.now() + timeout;
  }

  /** Stops the run if it is aborted or out of time. Returns how many loop turns may pass before the next call. */
  poll(): number {
    if (this.options.signal?.aborted) throw this.aborted();
    if (this.deadline === Infinity) return FREE_FUEL;
    const now = performance.now();
    if (now > this.deadline) throw this.timedOut();
    // Slow turns get a look at the clock each, and quick ones ever fewer.
    this.fuel = now - this.lastPoll > 1 ? 1 : Math.min(2 * this.fuel, WATCHED_FUEL);
    this.lastPoll = now;
    return this.fuel;
  }

  /** Stops the run if `count` rows are too many to hold. */
  hold(count: number): void {
    if (count > this.maxRows) throw tooManyRows(this.maxRows);
  }

  /** How many rows of `width` values to collect before calling `spill`. */
  room(width: number): number {
    return this.mayRehearse ? Math.min(this.maxRows, Math.ceil(REHEARSAL_BYTES / (32 + 24 * width))) : this.maxRows;
  }

  /** Goes on by only counting rows, since `maxRows` of them may not fit in the heap. Returns the new room. */
  spill(rows: unknown[]): number {
    this.dropped += rows.length;
    this.hold(this.dropped);
    rows.length = 0;
    return SPILLED_ROOM;
  }

  /** Whether rows were only counted, and the query must run again. `outcome` is what was left of them. */
  mustRepeat(outcome: readonly unknown[] | number): boolean {
    if (this.dropped === 0) return false;
    this.hold(this.dropped + (typeof outcome === "number" ? outcome : outcome.length));
    this.mayRehearse = false;
    this.dropped = 0;
    return true;
  }

  /** Stops the run if `count` derived tuples are too many. */
  derive(count: number): void {
    if (count <= this.maxFacts) return;
    const message = `The rules derive more than ${this.maxFacts} tuples, the limit \`maxFacts\`.`;
    throw failure("evaluation", "limit_exceeded", message);
  }

  timedOut(): EigenQLError {
    const message = `The query ran longer than ${this.options.timeoutMs} ms, the limit \`timeoutMs\`.`;
    return failure("evaluation", "limit_exceeded", message);
  }

  aborted(): EigenQLError {
    const cause: unknown = this.options.signal?.reason;
    return new EigenQLError([diagnostic("evaluation", "aborted", "The query was aborted.")], { cause });
  }
}
