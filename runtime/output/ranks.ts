import { compare } from "../order.js";
import type { Value } from "../values.js";
import { bucketSort } from "./bucket-sort.js";

/** Up to this many strings are sorted by comparing them. */
const FEW = 6;
const SAMPLES = 1024;
const FIRST_SURROGATE = 0xd800;

/** Sets the ranks of the values at `items`, from `first` on, by comparing them. */
function rankByComparing(values: readonly Value[], items: Int32Array, first: number, ranks: Float64Array): void {
  items.sort((a, b) => compare(values[a], values[b]));
  for (let i = 0; i < items.length; i++)
    ranks[items[i]] = i > 0 && compare(values[items[i - 1]], values[items[i]]) === 0 ? ranks[items[i - 1]] : first + i;
}

/**
 * Writes `count` UTF-16 units of each text, from `depth` on, as the digits of its key. The digit 0 is past its end.
 * Returns the greatest unit.
 */
function fillKeys(
  texts: readonly string[],
  items: Int32Array,
  keys: Float64Array,
  depth: number,
  count: number,
): number {
  const base = baseFor(count);
  let greatest = 0;
  for (let i = 0; i < items.length; i++) {
    const text = texts[items[i]];
    let key = 0;
    for (let at = depth; at < depth + count; at++) {
      const unit = at < text.length ? text.charCodeAt(at) : -1;
      if (unit > greatest) greatest = unit;
      key = key * base + unit + 1;
    }
    keys[i] = key;
  }
  return greatest;
}

/** A double holds six units of Latin-1, or any three. */
const baseFor = (count: number): number => (count === 6 ? 257 : 65537);

/** A radix sort, most significant units first. It reads each string a few times, where comparing reads it log n times. */
function rankStrings(texts: readonly string[]): Float64Array {
  const ranks = new Float64Array(texts.length);
  const allKeys = new Float64Array(texts.length);
  const allItems = positionsUpTo(texts.length);
  // Each is a range of items whose texts agree up to a depth.
  const waiting = [0, texts.length, 0];
  while (waiting.length > 0) {
    const [from, to, depth] = waiting.splice(-3);
    const items = allItems.subarray(from, to);
    const keys = allKeys.subarray(from, to);
    let count = 6;
    const greatest = items.length > FEW ? fillKeys(texts, items, keys, depth, count) : Infinity;
    // From the surrogates on, the order of units is not that of code points.
    if (greatest >= FIRST_SURROGATE) {
      rankByComparing(texts, items, from + 1, ranks);
      continue;
    }
    if (greatest > 255) {
      count = 3;
      fillKeys(texts, items, keys, depth, count);
    }
    bucketSort(keys, items);
    for (let start = 0, i = 1; i <= keys.length; i++) {
      if (i < keys.length && keys[i] === keys[start]) continue;
      if (i - start > 1 && texts[items[start]].length >= depth + count)
        waiting.push(from + start, from + i, depth + count);
      else for (let at = start; at < i; at++) ranks[items[at]] = from + start + 1;
      start = i;
    }
  }
  return ranks;
}

export function positionsUpTo(length: number): Int32Array {
  const positions = new Int32Array(length);
  for (let i = 0; i < length; i++) positions[i] = i;
  return positions;
}

const isString = (value: Value | undefined): value is string => typeof value === "string";

function seldomRepeat(values: readonly unknown[]): boolean {
  const sample = new Set();
  const count = Math.min(SAMPLES, values.length);
  for (let i = 0; i < count; i++) sample.add(values[Math.floor((i * values.length) / count)]);
  return sample.size >= 0.97 * count;
}

/** Numbers from 1 up to the values' count that are in their order, and equal where they are. Absent is `Infinity`. */
export function ranksOf(values: readonly (Value | undefined)[]): Float64Array {
  if (seldomRepeat(values) && values.every(isString)) return rankStrings(values);
  const ranks = new Float64Array(values.length);
  const positions = new Map<Value, number>();
  const distinct: Value[] = [];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const position = value === undefined ? -1 : positions.get(value);
    ranks[i] = position ?? distinct.length;
    if (position === undefined && value !== undefined) positions.set(value, distinct.push(value) - 1);
  }
  const areStrings = distinct.every(isString);
  const ofDistinct = areStrings ? rankStrings(distinct) : new Float64Array(distinct.length);
  if (!areStrings) rankByComparing(distinct, positionsUpTo(distinct.length), 1, ofDistinct);
  for (let i = 0; i < ranks.length; i++) ranks[i] = ranks[i] < 0 ? Infinity : ofDistinct[ranks[i]];
  return ranks;
}
