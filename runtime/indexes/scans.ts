import { isLess } from "../operators/logic.js";
import type { Operand } from "../operators/operand.js";
import { ranksOf } from "../output/ranks.js";
import type { Run } from "../query/run.js";
import type { Column } from "../store/column.js";
import type { Value } from "../values.js";
import { type Comparison, codesOf, type SortedIndex, sortedIndex } from "./sorted.js";

// Sorting a column costs more than scanning it once, so a scan uses a sorted index only from its third time on. It
// then gives the same rows in the same order, since it only leaves out subjects that its filters would drop.

export type Bound = readonly [Comparison, Operand];

/** A column that a scan's filters compare with bounds, or that its rows are sorted by. */
export type Range = readonly [Column, readonly Bound[]];

export const SCANS_BEFORE_INDEXING = 2;
const SAMPLES = 128;
/** A range that keeps more than this share is no quicker than a scan. */
const WIDEST_RANGE = 0.3;
/** A column has few values if its subjects are at least this many times more. */
const REPEATS = 4;

interface Usage {
  scans: number;
  index?: SortedIndex;
  hasFewValues?: boolean;
}

const makeUsage = (): Usage => ({ scans: 0 });

const sampleOf = (column: Column, size: number): (Value | undefined)[] => {
  const { subjects } = column;
  const length = Math.min(size, subjects.length);
  return Array.from({ length }, (_, i) => column.value(subjects[Math.floor((i * subjects.length) / length)]));
};

function passes(value: Value | undefined, [comparison, bound]: Bound): boolean {
  if (comparison === "prefix") return typeof value === "string" && value.startsWith(String(bound));
  const [less, greater] = comparison[0] === "<" ? [value, bound] : [bound, value];
  return isLess(less, greater, comparison.length === 2) === true;
}

/** The column's index with the range selected, if it has one by now. With `isForOrder`, any range is worth one. */
function selected([column, bounds]: Range, isForOrder: boolean): SortedIndex | undefined {
  const usage = column.derived(makeUsage);
  if (usage.index === undefined) {
    if (++usage.scans <= SCANS_BEFORE_INDEXING) return undefined;
    const sample = isForOrder ? [] : sampleOf(column, SAMPLES);
    const kept = sample.filter((value) => bounds.every((bound) => passes(value, bound)));
    if (kept.length > WIDEST_RANGE * sample.length) return undefined;
    usage.index = sortedIndex(column);
  }
  const index = usage.index.all();
  // A prefix's test fails on any other value than a string, which is worth a warning.
  for (const [comparison, bound] of bounds)
    if (comparison !== "prefix" || index.holdsOnly("string")) index.within(comparison, bound);
  return index;
}

/** The selected subjects, in the column's own order. */
function inColumnOrder({ column, positions, start, end }: SortedIndex): Int32Array {
  const { subjects } = column;
  const found = positions.slice(start, end);
  if (1024 * found.length < subjects.length) found.sort();
  else {
    const bits = new Int32Array((subjects.length + 31) >> 5);
    for (let i = 0; i < found.length; i++) bits[found[i] >> 5] |= 1 << found[i];
    for (let word = 0, at = 0; word < bits.length; word++)
      for (let left = bits[word]; left !== 0; left &= left - 1) found[at++] = 32 * word + 31 - Math.clz32(left & -left);
  }
  for (let i = 0; i < found.length; i++) found[i] = subjects[found[i]];
  return found;
}

/**
 * The subjects to scan in place of `smallest`. With a `sign`, the rows are sorted by the first range's column, in that
 * direction, and `isOrdered` tells whether the subjects are. `wanted` is how many rows are.
 */
export function narrowScan(
  smallest: Int32Array,
  ranges: readonly Range[],
  sign?: 1 | -1,
  wanted = Infinity,
): { subjects: Int32Array; isOrdered: boolean } {
  const all = ranges[0][0].subjects;
  if (all.length > REPEATS * smallest.length) return { subjects: smallest, isOrdered: false };
  // Subjects in order scatter all later reads. For many rows, that pays only if it saves comparing strings.
  const isWorthOrdering = !!sign && (32 * wanted <= all.length || typeof ranges[0][0].value(all[0] ?? 0) === "string");
  // Only columns with the very same subjects are sure to have them in the same order.
  const indexes = ranges.map((range, i) =>
    range[0].subjects === all ? selected(range, i === 0 && isWorthOrdering) : undefined,
  );
  const sizes = indexes.map((index) => (index ? index.end - index.start : Infinity));
  const narrowest = indexes[sizes.indexOf(Math.min(...sizes))];
  const [first] = indexes;
  const isNarrow = narrowest !== undefined && narrowest.end - narrowest.start <= WIDEST_RANGE * all.length;
  if (isWorthOrdering && first && (narrowest === first || !isNarrow)) {
    const { start, end } = first;
    const subjects =
      sign > 0 ? first.subjects.subarray(start, end) : first.descending.subarray(all.length - end, all.length - start);
    return { subjects, isOrdered: true };
  }
  return { subjects: isNarrow ? inColumnOrder(narrowest) : all, isOrdered: false };
}

/** Whether the column's strings repeat so often that a test is better done once for each. */
export function hasFewValues(column: Column): boolean {
  const sample = sampleOf(column, 8 * SAMPLES);
  if (sample.length < SAMPLES || typeof sample[0] !== "string") return false;
  const { size } = new Set(sample);
  // Among n draws from far more values d, about n² / 2d repeat an earlier one.
  const estimate = 2 * size < sample.length ? size : sample.length ** 2 / (2 * (sample.length - size));
  return REPEATS * estimate <= column.subjects.length;
}

const UNKNOWN = 0;
const TRUE = 1;
const FALSE = 2;

/** Remembers for one run what a condition on one column gave for each value, by the values' codes. */
export class Verdicts {
  /** Each slot's code, if the column has codes. */
  codes: Int32Array | undefined;
  verdicts = new Uint8Array(0);
  #lastRun = -1;

  constructor(private readonly column: Column) {}

  /** `bounds` are given if the condition is just those. Its verdicts then follow from the order of the codes. */
  begin(run: Run, bounds?: readonly Bound[]): this {
    if (run.serial === this.#lastRun) return this;
    this.#lastRun = run.serial;
    const usage = this.column.derived(makeUsage);
    usage.hasFewValues ??= hasFewValues(this.column);
    if (usage.hasFewValues) usage.index ??= sortedIndex(this.column);
    const { index } = usage;
    if (!index || index.holdsOnly("number") || !(usage.hasFewValues || bounds)) return this;
    this.codes = codesOf(this.column);
    if (this.verdicts.length === 0) this.verdicts = new Uint8Array(index.codeCount);
    this.verdicts.fill(bounds ? FALSE : UNKNOWN);
    if (bounds) {
      index.all();
      for (const [comparison, bound] of bounds) index.within(comparison, bound);
      this.verdicts.fill(TRUE, index.low, index.high);
    }
    return this;
  }

  /** Keeps a verdict, unless the condition may have failed: each failure is counted. */
  note(code: number, holds: boolean, run: Run): boolean {
    if (code !== 0 && !run.suspect) this.verdicts[code] = holds ? TRUE : FALSE;
    return holds;
  }
}

/** Compares the strings of two columns by their ranks among both, if both have few. */
export class JointRanks {
  /** By slot. Absent is above every rank on the left, and below every one on the right. */
  left: Int32Array | undefined;
  right: Int32Array | undefined;
  #isTried = false;

  constructor(private readonly columns: readonly [Column, Column]) {}

  begin(): this {
    if (this.#isTried) return this;
    this.#isTried = true;
    if (!this.columns.every(hasFewValues)) return this;
    const indexes = this.columns.map(sortedIndex);
    if (!indexes.every((index) => index.holdsOnly("string"))) return this;
    const values = indexes.map((index) => Array.from({ length: index.codeCount - 1 }, (_, i) => index.valueAt(i + 1)));
    const ranks = ranksOf(values.flat());
    this.left = codesOf(this.columns[0]).map((code) => (code === 0 ? ranks.length + 1 : ranks[code - 1]));
    this.right = codesOf(this.columns[1]).map((code) => (code === 0 ? 0 : ranks[values[0].length + code - 1]));
    return this;
  }
}
