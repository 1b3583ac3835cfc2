import { type Embedded, isEmbedded, type Value } from "./values.js";

const FIRST_SURROGATE = 0xd800;

/** Compares by code point. JavaScript's `<` compares UTF-16 units, which sorts U+1F600 before U+FF5E. */
export function compareStrings(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x === y) continue;
    if (x < FIRST_SURROGATE && y < FIRST_SURROGATE) return x - y;
    const byPoint = (at: number): number => (a.codePointAt(at) ?? 0) - (b.codePointAt(at) ?? 0);
    // The difference may lie in the second half of a pair.
    return byPoint(i - 1) || byPoint(i);
  }
  return a.length - b.length;
}

function rank(value: Value): number {
  if (typeof value === "number") return 3;
  if (typeof value === "string") return 4;
  if (typeof value === "boolean") return value ? 2 : 1;
  if (value === null) return 0;
  return Array.isArray(value) ? 5 : 6;
}

let lastKeys: readonly string[] = [];
let lastSorted: readonly string[] = [];

/** Objects that are compared mostly have the same keys, so the last ones are not sorted again. */
function sortedKeys(object: Embedded): readonly string[] {
  const keys = Object.keys(object);
  if (keys.length !== lastKeys.length || keys.some((key, i) => key !== lastKeys[i])) {
    lastKeys = keys;
    lastSorted = keys.toSorted(compareStrings);
  }
  return lastSorted;
}

function compareObjects(a: Embedded, b: Embedded): number {
  const [first, second] = [sortedKeys(a), sortedKeys(b)];
  for (let i = 0; i < first.length && i < second.length; i++) {
    const order = first[i] === second[i] ? compare(a[first[i]], b[first[i]]) : compareStrings(first[i], second[i]);
    if (order !== 0) return order;
  }
  return first.length - second.length;
}

/** The language's total order: negative, zero or positive. Zero means equal. */
export function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === "string" && typeof b === "string") return a === b ? 0 : compareStrings(a, b);
  if (isEmbedded(a) && isEmbedded(b)) return compareObjects(a, b);
  if (!Array.isArray(a) || !Array.isArray(b)) return rank(a) - rank(b);
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compare(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export const equal = (a: Value, b: Value): boolean =>
  a === b || (typeof a === "object" && typeof b === "object" && compare(a, b) === 0);
