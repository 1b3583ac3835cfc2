import type { Value } from "../../runtime/values.js";
import type { Aggregate } from "../syntax/ast.js";
import type { Budget } from "./budget.js";
import { Failure, finite, mismatch, type Outcome } from "./failure.js";
import { compare, keyOf, type Maybe } from "./values.js";

/** Fractions of this grain add up exactly, in any order, while their sum is small. */
const GRAIN = 2 ** -10;

/** One aggregate of one group. */
export class Accumulator {
  private count = 0;
  private sum = 0;
  private magnitude = 0;
  private isCoarse = true;
  private best: Maybe;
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
    if (name === "SUM" || name === "AVG") {
      const sum = finite(this.sum, name, at);
      if (this.failed || sum instanceof Failure) return Failure.among([this.failed, sum]);
      return name === "SUM" ? sum : this.count > 0 ? sum / this.count + 0 : undefined;
    }
    return this.failed ?? (name === "COUNT" ? this.count : this.best);
  }

  /** How far, relative to the sum, another order of additions could move it. */
  rounding(): number {
    const isExact = this.count <= 2 || (this.isCoarse && this.magnitude < 2 ** 53 * GRAIN);
    if (isExact) return 0;
    return Number.isFinite(this.magnitude)
      ? (this.count * Number.EPSILON * this.magnitude) / Math.abs(this.sum)
      : Infinity;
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
    if (name === "MIN" || name === "MAX") {
      if (this.best === undefined || compare(value, this.best) * (name === "MAX" ? 1 : -1) > 0) this.best = value;
    } else if (name !== "COUNT") {
      if (typeof value !== "number") this.add(mismatch(name, "numbers", at));
      else {
        this.sum += value;
        this.magnitude += Math.abs(value);
        this.isCoarse &&= Number.isInteger(value / GRAIN);
      }
    }
  }
}
