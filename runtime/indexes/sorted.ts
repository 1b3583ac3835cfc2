import { reserve } from "../memory.js";
import { isValue, type Operand, type Place } from "../operators/operand.js";
import { compare } from "../order.js";
import { bucketSort } from "../output/bucket-sort.js";
import { positionsUpTo, ranksOf } from "../output/ranks.js";
import type { Run } from "../query/run.js";
import type { Column } from "../store/column.js";
import type { Value } from "../values.js";

/** How a value must compare with a bound. `prefix` is for strings that start with it. */
export type Comparison = "<" | "<=" | ">" | ">=" | "prefix";

const typeRank = (value: Value | undefined): number =>
  typeof value === "number"
    ? 3
    : typeof value === "string"
      ? 4
      : typeof value === "boolean"
        ? 2
        : value === null
          ? 1
          : 5;

/** What sorting takes on the heap for each value that is no number. */
const SORTING_BYTES = 48;

/** The rank of each subject's value, and the subjects in that order. Positions are those in the column's `subjects`. */
function rankSubjects(column: Column): { ranks: Float64Array; positions: Int32Array } {
  const { subjects, slots } = column;
  const positions = positionsUpTo(subjects.length);
  let ranks: Float64Array = new Float64Array(subjects.length);
  let count = 0;
  if (subjects.length > 0 && typeof column.value(subjects[0]) === "number") {
    const { numbers } = column;
    while (count < subjects.length && !Number.isNaN(numbers[slots.of(subjects[count])]))
      ranks[count] = numbers[slots.of(subjects[count++])];
  }
  if (count < subjects.length) {
    reserve(SORTING_BYTES * subjects.length);
    const values = new Array<Value | undefined>(subjects.length);
    for (let i = 0; i < subjects.length; i++) values[i] = column.value(subjects[i]);
    ranks = ranksOf(values);
  }
  bucketSort(ranks, positions);
  return { ranks, positions };
}

/**
 * A column's subjects in the order of their values, with ties in the column's own order. Each different value has a
 * **code**, counted from 1 in that order, so that comparing codes compares values.
 */
export class SortedIndex {
  /** For each subject in order, its position in the column's `subjects`, and its id. */
  readonly positions: Int32Array;
  readonly subjects: Int32Array;
  /** Where each code's subjects start. The entry after the last code's is their number. */
  readonly starts: Int32Array;
  /** The codes that `within` and `limit` have left: from `low` up to `high`. */
  low = 1;
  high = 1;
  /** Each code's value, if all are numbers. */
  readonly #numbers: Float64Array | undefined;
  #descending: Int32Array | undefined;

  constructor(readonly column: Column) {
    const { ranks, positions } = rankSubjects(column);
    const { subjects } = column;
    this.positions = positions;
    this.subjects = positions.map((position) => subjects[position]);
    const starts = new Int32Array(ranks.length + 2);
    let code = 1;
    for (let i = 0; i < ranks.length; i++) if (i === 0 || ranks[i] !== ranks[i - 1]) starts[code++] = i;
    starts[code] = ranks.length;
    this.starts = starts.slice(0, code + 1);
    if (!this.holdsOnly("number")) return;
    const numbers = new Float64Array(code);
    for (let each = 1; each < code; each++) numbers[each] = ranks[starts[each]];
    this.#numbers = numbers;
  }

  /** Above every code. */
  get codeCount(): number {
    return this.starts.length - 1;
  }

  /** The subjects from the greatest value down, still with ties in the column's order. */
  get descending(): Int32Array {
    if (this.#descending) return this.#descending;
    const { starts, subjects } = this;
    const descending = new Int32Array(subjects.length);
    for (let code = this.codeCount - 1, at = 0; code >= 1; code--)
      for (let i = starts[code]; i < starts[code + 1]; i++) descending[at++] = subjects[i];
    this.#descending = descending;
    return descending;
  }

  /** Where the subjects of the codes that are left start, and end. */
  get start(): number {
    return this.starts[this.low];
  }

  get end(): number {
    return this.starts[Math.max(this.low, this.high)];
  }

  holdsOnly(type: "number" | "string"): boolean {
    return typeof this.valueAt(1) === type && typeof this.valueAt(this.codeCount - 1) === type;
  }

  /** Starts a range that has all codes. */
  all(): this {
    this.low = 1;
    this.high = this.codeCount;
    return this;
  }

  /** Leaves the codes whose values compare so with the bound. Values of another type than the bound's never do. */
  within(comparison: Comparison, bound: Operand, run?: Run, place?: Place): this {
    if (!isValue(bound) || typeof bound === "object") {
      if (place) run?.drop(bound, place);
      this.high = 0;
    } else if (this.#numbers && typeof bound === "number") this.#withinNumbers(this.#numbers, comparison, bound);
    else {
      const rank = typeRank(bound);
      const isLower = comparison !== "<" && comparison !== "<=";
      const edge = this.#first((value) => compare(value, bound) >= (comparison === ">" || comparison === "<=" ? 1 : 0));
      const isPastPrefix = (value: Value): boolean =>
        compare(value, bound) > 0 && !String(value).startsWith(String(bound));
      const typeEdge = this.#first((value) => typeRank(value) >= (isLower ? rank + 1 : rank));
      [this.low, this.high] = isLower ? [edge, typeEdge] : [typeEdge, edge];
      if (comparison === "prefix") this.high = this.#first(isPastPrefix);
    }
    return this;
  }

  valueAt(code: number): Value | undefined {
    return this.column.value(this.subjects[this.starts[code]] ?? 0);
  }

  #withinNumbers(numbers: Float64Array, comparison: Comparison, bound: number): void {
    const passesEqual = comparison === ">" || comparison === "<=";
    let { low, high } = this;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (numbers[middle] < bound || (passesEqual && numbers[middle] === bound)) low = middle + 1;
      else high = middle;
    }
    if (comparison === "<" || comparison === "<=") this.high = Math.min(this.high, low);
    else this.low = low;
  }

  /** The first code left whose value passes a test that all later ones pass too. */
  #first(test: (value: Value) => boolean): number {
    let { low, high } = this;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (test(this.valueAt(middle) ?? null)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

const makeIndex = (column: Column): SortedIndex => new SortedIndex(column);

export const sortedIndex = (column: Column): SortedIndex => column.derived(makeIndex);

function makeCodes(column: Column): Int32Array {
  const { starts, subjects, codeCount } = sortedIndex(column);
  const { slots } = column;
  const codes = new Int32Array(slots.size);
  for (let code = 1; code < codeCount; code++)
    for (let i = starts[code]; i < starts[code + 1]; i++) codes[slots.of(subjects[i])] = code;
  return codes;
}

/** Each slot's code in the column's sorted index, 0 where absent. */
export const codesOf = (column: Column): Int32Array => column.derived(makeCodes);
