import { diagnostic, EigenQLError, failure } from "../errors.js";
import { DEFAULT_MAX_FACTS, DEFAULT_MAX_ROWS } from "../limits.js";
import { reserve, startMetering } from "../memory.js";
import { Fault, type Operand, type Place } from "../operators/operand.js";
import type { Resource, Value } from "../values.js";
import type { QueryOptions } from "./options.js";
import { Failures } from "./warnings.js";

/** The most loop turns between two looks at the clock. */
const MOST_FUEL = 4096;
const UNTIMED_FUEL = 2 ** 30 - 1;
/** A larger result is counted before it is built. */
const COUNT_FIRST_BYTES = 300e6;
/** How many rows are collected between two checks of the limits. A power of two. */
const ROWS_PER_CHECK = 2 ** 16;
const ROWS_PER_DISCARD = 1024;
const GROUP_BYTES = 64;

/** Empty, but of V8's kind for objects. */
const NO_ROWS = /* @__PURE__ */ [{}].slice(1);

let runCount = 0;

function limit(value: number | undefined, name: string, fallback: number, least = 0): number {
  if (value === undefined) return fallback;
  if (typeof value === "number" && value >= least) return value;
  throw failure("evaluation", "invalid_argument", `The option \`${name}\` must be a number from ${least}.`);
}

export const tooManyRows = (maxRows: number): EigenQLError =>
  failure("evaluation", "limit_exceeded", `The query holds more than ${maxRows} rows, the limit \`maxRows\`.`);

/** One call of a query: its options and its limits. */
export class Run {
  /** Tells this run from all others. */
  readonly serial = runCount++;
  readonly maxRows: number;
  readonly maxFacts: number;
  readonly concurrency: number;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  /** The responses that `INTO` hands to the caller. */
  readonly commits: Resource[] = [];
  /** The rows that were only counted. A huge result is counted first, and built by running the query again. */
  discarded = 0;
  /** The conditions that have dropped bindings by failing, once there is one. */
  failures: Failures | undefined;
  /** Set when a part of a condition may have failed. If the condition then drops its binding, it is evaluated exactly. */
  suspect = false;
  /** The relation whose rules are running, for a limit's message. */
  deriving: string | undefined;
  #isCounted = false;
  #rowBudget = 0;
  #rowBytes = 0;
  #fuel = 1;
  #lastPoll = 0;

  constructor(readonly options: QueryOptions) {
    this.maxRows = limit(options.maxRows, "maxRows", DEFAULT_MAX_ROWS);
    this.maxFacts = limit(options.maxFacts, "maxFacts", DEFAULT_MAX_FACTS);
    this.concurrency = limit(options.concurrency, "concurrency", 1, 1);
    if (options.signal && typeof options.signal.aborted !== "boolean") {
      throw failure("evaluation", "invalid_argument", "The option `signal` must be an AbortSignal.");
    }
    const timeout = limit(options.timeoutMs, "timeoutMs", Infinity);
    this.deadline = timeout === Infinity ? timeout : performance.now() + timeout;
    startMetering();
  }

  /** Stops the run if it is aborted or out of time. Returns how many loop turns may pass before the next call. */
  poll(): number {
    if (this.options.signal?.aborted) throw this.aborted();
    if (this.deadline === Infinity) return UNTIMED_FUEL;
    const now = performance.now();
    if (now > this.deadline) throw this.timedOut();
    // Slow turns get a look at the clock each, and quick ones ever fewer.
    this.#fuel = now - this.#lastPoll > 1 ? 1 : Math.min(2 * this.#fuel, MOST_FUEL);
    this.#lastPoll = now;
    return this.#fuel;
  }

  /** Stops the run if `count` rows or groups are too many to hold. */
  hold(count: number): void {
    if (count > this.maxRows) throw tooManyRows(this.maxRows);
    if ((count & (ROWS_PER_CHECK - 1)) === 0) reserve(ROWS_PER_CHECK * GROUP_BYTES);
  }

  /** A literal would change its kind in the second run, which makes V8 discard the query's machine code for long. */
  emptyRows(): object[] {
    return NO_ROWS.slice();
  }

  /** How many rows of `width` values to collect before calling `checkRows`. */
  rowsUntilCheck(width: number): number {
    this.#rowBytes = 32 + 24 * width;
    this.#rowBudget = Math.min(
      this.maxRows,
      this.#isCounted ? Infinity : Math.ceil(COUNT_FIRST_BYTES / this.#rowBytes),
    );
    return Math.min(this.#rowBudget, ROWS_PER_CHECK);
  }

  /** Past the budget, empties `rows` and goes on by only counting. Returns the length at which to call again. */
  checkRows(rows: unknown[]): number {
    if (this.discarded === 0 && rows.length <= this.#rowBudget) {
      reserve(ROWS_PER_CHECK * this.#rowBytes);
      return Math.min(this.#rowBudget, rows.length + ROWS_PER_CHECK);
    }
    this.discarded += rows.length;
    if (this.discarded > this.maxRows) throw tooManyRows(this.maxRows);
    rows.length = 0;
    startMetering();
    return ROWS_PER_DISCARD;
  }

  /** The name of `rowsUntilCheck` in `abi/1`. */
  room(width: number): number {
    return this.rowsUntilCheck(width);
  }

  /** The name of `checkRows` in `abi/1`. */
  spill(rows: unknown[]): number {
    return this.checkRows(rows);
  }

  /** Whether rows were only counted, and the query must run again. `outcome` is what was left of them. */
  mustRepeat(outcome: readonly unknown[] | number): boolean {
    if (this.discarded === 0) return false;
    this.hold(this.discarded + (typeof outcome === "number" ? outcome : outcome.length));
    this.#isCounted = true;
    this.discarded = 0;
    this.failures = undefined;
    return true;
  }

  /** Whether a part of a condition gives `wanted`. */
  is(wanted: boolean, operand: Operand): boolean {
    if (operand === wanted) return true;
    if (operand !== !wanted && operand !== undefined) this.suspect = true;
    return false;
  }

  /** Passes on a condition's arithmetic, where NaN may stand for a failure. */
  number(number: number): number {
    if (Number.isNaN(number)) this.suspect = true;
    return number;
  }

  /** Called with what the condition or definition at `place` gave for `count` bindings that it dropped. */
  drop(operand: Operand, place: Place, count = 1): void {
    this.suspect = false;
    if (!(operand instanceof Fault)) return;
    this.failures ??= new Failures();
    this.failures.add(place, operand, count);
  }

  /** In a rule, an aggregate's argument that fails counts as absent. */
  orAbsent(operand: Operand, place: Place): Value | undefined {
    if (!(operand instanceof Fault)) return operand;
    this.drop(operand, place);
    return undefined;
  }

  /** Stops the run if `count` derived tuples are too many. */
  derive(count: number): void {
    if (count <= this.maxFacts) return;
    const message = `The rules derive more than ${this.maxFacts} tuples, the limit \`maxFacts\`.`;
    throw failure("evaluation", "limit_exceeded", message);
  }

  /** The error, with the relation that was being derived if it is about a limit. */
  explain(error: unknown): unknown {
    const isLimit = error instanceof RangeError || (error instanceof EigenQLError && error.rule === "limit_exceeded");
    if (!isLimit || this.deriving === undefined) return error;
    const where = `It was deriving \`${this.deriving}\`.`;
    if (error instanceof RangeError) return new RangeError(`${error.message}. ${where.slice(0, -1)}`, { cause: error });
    return new EigenQLError(error.diagnostics.map((found) => ({ ...found, message: `${found.message} ${where}` })));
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
