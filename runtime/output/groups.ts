import { ELEMENT_BYTES, LONGEST_ARRAY, outOfMemory, reserve } from "../memory.js";
import { Fault, type Operand, type Place } from "../operators/operand.js";
import { compare, compareStrings } from "../order.js";
import type { Run } from "../query/run.js";
import type { Reusable } from "../relations/scratch.js";
import type { Value } from "../values.js";

/** The counts, sums and ids of a query's groups: `width` doubles for each. */
export class GroupState implements Reusable {
  size = 0;
  numbers: Float64Array;

  constructor(private readonly width: number) {
    this.numbers = new Float64Array(16 * width);
  }

  get bytes(): number {
    return 8 * this.numbers.length;
  }

  /** Adds a group whose numbers are 0. Returns `numbers`, which it may replace. */
  open(run: Run): Float64Array {
    run.hold(this.size + 1);
    if (this.size++ * this.width === this.numbers.length) {
      const larger = new Float64Array(2 * this.numbers.length);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    return this.numbers;
  }

  clear(): void {
    this.numbers.fill(0, 0, this.size * this.width);
    this.size = 0;
  }

  release(): void {
    this.numbers = new Float64Array(16 * this.width);
    this.size = 0;
  }
}

/** Adds a value to those of a `COLLECT`, a `MEDIAN` or a subquery, and returns them. */
export function collect(values: Value[] | undefined, value: Value): Value[] {
  reserve(ELEMENT_BYTES + (typeof value === "string" ? value.length : 0));
  if (values === undefined) return [value];
  if (values.push(value) > LONGEST_ARRAY) throw outOfMemory("A computed array is");
  return values;
}

/** The better of a group's best other value and, if it has one, its best number. `sign` is 1 for `MIN`. */
export const extremeOf = (
  sign: number,
  other: Value | undefined,
  hasNumber: number,
  number: number,
): Value | undefined =>
  hasNumber === 0 || (other !== undefined && sign * compare(other, number) < 0) ? other : number + 0;

const WIDE = /[\ud800-\uffff]/;

/** Sorts in place by the language's total order. */
function sortValues(values: Value[]): Value[] {
  if (!values.every((value) => typeof value === "string")) return values.sort(compare);
  // Below the surrogates, the engine's own order of strings is that of code points, and is much quicker.
  return values.some((value) => WIDE.test(value)) ? values.sort(compareStrings) : values.sort();
}

export const collected = (values: Value[] | undefined): Value[] => sortValues(values ?? []);

export function median(values: readonly number[] | undefined): number | undefined {
  if (values === undefined) return undefined;
  const sorted = Float64Array.from(values).sort();
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] + 0 : sorted[middle - 1] / 2 + sorted[middle] / 2 + 0;
}

/** The result of `(MATCH …)`, given its first value and its number of values. */
export const single = (first: Value | undefined, count: number, place: Place): Operand =>
  count > 1 ? new Fault("several_values", "The subquery has more than one value.", place, first) : first;
