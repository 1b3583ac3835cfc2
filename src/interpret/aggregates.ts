import type { Value } from "../../runtime/values.js";
import type { Aggregate, AggregateName } from "../syntax/ast.js";
import type { Budget } from "./budget.js";
import { Failure, finite, mismatch, type Outcome } from "./failure.js";
import { compare, keyOf, type Maybe } from "./values.js";

/** Multiples of this add up exactly, in any order, while their sum is small. */
const EXACT_UNIT = 2 ** -10;

const TAKES_NUMBERS: readonly AggregateName[] = ["SUM", "AVG", "MEDIAN"];

/** Whether `MIN` or `MAX` prefers the value to the best so far. */
export const improves = (name: AggregateName, value: Value, best: Value): boolean =>
  name === "MAX" ? compare(value, best) > 0 : compare(value, best) < 0;

function medianOf(sorted: readonly Value[]): Maybe {
  const [a, b] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return sorted.length % 2 === 0 && typeof a === "number" && typeof b === "number" ? a / 2 + b / 2 + 0 : a;
}

/** One aggregate of one group. */
export class Accumulator {
  private count = 0;
  private sum = 0;
  /** The sum of the absolute values. */
  private magnitude = 0;
  /** Whether every number so far is a multiple of `EXACT_UNIT`. */
  private allAreMultiples = true;
  private best: Maybe;
  private readonly values: Value[] = [];
  private failed: Failure | undefined;
  private seen: Set<string> | undefined;

  constructor(
    readonly node: Aggregate,
    private readonly budget: Budget,
  ) {}

  add(outcome: Outcome): void {
    if (outcome instanceof Failure) this.failed = Failure.among([this.failed, outcome]);
    else if (outcome !== undefined && this.isCounted(outcome)) this.take(outcome);
  }

  result(): Outcome {
    const { name, at } = this.node;
    const sum = finite(this.sum, name, undefined, at);
    if (this.failed || sum instanceof Failure) return Failure.among([this.failed, sum]);
    switch (name) {
      case "COUNT":
        return this.count;
      case "SUM":
        return sum;
      case "AVG":
        return this.count > 0 ? sum / this.count + 0 : undefined;
      case "MIN":
      case "MAX":
        return this.best;
      case "MEDIAN":
        return medianOf(this.sorted());
      case "COLLECT":
        return this.budget.admit(this.sorted());
    }
  }

  /** How far, relative to the sum, another order of additions could move it. */
  rounding(): number {
    const isExact =
      this.magnitude === 0 || this.count <= 2 || (this.allAreMultiples && this.magnitude < 2 ** 53 * EXACT_UNIT);
    if (isExact) return 0;
    return Number.isFinite(this.magnitude)
      ? (this.count * Number.EPSILON * this.magnitude) / Math.abs(this.sum)
      : Infinity;
  }

  private sorted(): Value[] {
    return this.values.sort((a, b) => {
      this.budget.step();
      return compare(a, b);
    });
  }

  private isCounted(value: Value): boolean {
    if (!this.node.distinct) return true;
    this.seen ??= new Set();
    const key = keyOf(value);
    if (this.seen.has(key)) return false;
    this.budget.store(this.seen.add(key).size, key.length);
    return true;
  }

  private take(value: Value): void {
    const { name, at } = this.node;
    this.count++;
    if (TAKES_NUMBERS.includes(name) && typeof value !== "number") this.add(mismatch(name, "numbers", value, at));
    else if (name === "MEDIAN" || name === "COLLECT") this.budget.store(this.values.push(value), 0);
    else if (name === "MIN" || name === "MAX") {
      if (this.best === undefined || improves(name, value, this.best)) this.best = value;
    } else if (name !== "COUNT" && typeof value === "number") {
      this.sum += value;
      this.magnitude += Math.abs(value);
      this.allAreMultiples &&= Number.isInteger(value / EXACT_UNIT);
    }
  }
}

/** The most that the order of additions could move any of the aggregates. */
export const roundingOf = (accumulators: readonly Accumulator[]): number =>
  accumulators.reduce((most, each) => Math.max(most, each.rounding()), 0);
