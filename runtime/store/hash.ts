import type { Value } from "../values.js";

/** The hash of a value with more characters and members than this is kept, so that deep nesting stays linear. */
const REMEMBERED_STEPS = 1024;

const remembered = /* @__PURE__ */ new WeakMap<object, number>();
const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
let steps = 0;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** A 32-bit hash that equal values share. Snapshots depend on it, so it must never change; nor may the value. */
export function hashOf(value: Value): number {
  const before = steps++;
  let hash = 1;
  if (typeof value === "string") {
    for (let i = 0; i < value.length; i++) hash = Math.imul(hash ^ value.charCodeAt(i), 0x01000193);
    steps += value.length;
    return mix(hash, value.length);
  }
  if (typeof value === "number") {
    double.setFloat64(0, value + 0);
    return mix(mix(2, double.getInt32(0)), double.getInt32(4));
  }
  if (typeof value !== "object" || value === null) return hashOf(`${value}`) ^ 1;
  const known = remembered.get(value);
  if (known !== undefined) return known;
  if (Array.isArray(value)) for (const element of value) hash = mix(hash + 3, hashOf(element));
  // A sum, since the order of keys does not matter.
  else for (const key in value) hash = (hash + mix(hashOf(key) + 4, hashOf(value[key]))) | 0;
  if (steps - before > REMEMBERED_STEPS) remembered.set(value, hash);
  return hash;
}

/**
 * Where the search for a key starts in an open-addressed table of pairs of a key and a number above 0. It goes by the top
 * bits, so that growing reads and writes the tables in order.
 */
export const firstEntry = (key: number, table: Int32Array): number =>
  (Math.imul(key, 0x9e3779b1) >>> Math.clz32(table.length - 1)) & ~1;

export function doubledTable(old: Int32Array): Int32Array<ArrayBuffer> {
  const table = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let at = firstEntry(old[from], table);
    while (table[at + 1] !== 0) at = (at + 2) & (table.length - 1);
    table[at] = old[from];
    table[at + 1] = old[from + 1];
  }
  return table;
}
