import { diagnostic, EigenQLError, failure } from "../errors.js";
import { DEFAULT_MAX_FACTS, DEFAULT_MAX_ROWS } from "../limits.js";
import type { Resource } from "../values.js";
import type { QueryOptions } from "./options.js";

/** Loop turns between two looks at the clock. */
const WATCHED_FUEL = 1024;
const FREE_FUEL = 2 ** 30 - 1;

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

  constructor(readonly options: QueryOptions) {
    this.maxRows = limit(options.maxRows, "maxRows", DEFAULT_MAX_ROWS);
    this.maxFacts = limit(options.maxFacts, "maxFacts", DEFAULT_MAX_FACTS);
    this.concurrency = limit(options.concurrency, "concurrency", 1, 1);
    const timeout = limit(options.timeoutMs, "timeoutMs", Infinity);
    this.deadline = timeout === Infinity ? timeout : performance.now() + timeout;
  }

  /** Stops the run if it is aborted or out of time. Returns how many loop turns may pass before the next call. */
  poll(): number {
    if (this.options.signal?.aborted) throw this.aborted();
    if (this.deadline === Infinity) return FREE_FUEL;
    if (performance.now() > this.deadline) throw this.timedOut();
    return WATCHED_FUEL;
  }

  /** Stops the run if `count` rows are too many to hold. */
  hold(count: number): void {
    if (count > this.maxRows) throw tooManyRows(this.maxRows);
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
