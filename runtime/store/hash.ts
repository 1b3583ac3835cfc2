import type { Value } from "../values.js";

// Snapshots store these hashes, so they must never change.

/** The hash of a value with more characters and members than this is kept, so that deep nesting stays linear. */
const REMEMBERED_STEPS = 1024;

const remembered = /* @__PURE__ */ new WeakMap<object, number>();
const double = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
let steps = 0;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** A 32-bit hash that equal values share. The value must never change afterwards. */
export function hashOf(value: Value): number {
  const before = steps++;
  let hash = 1;
  if (typeof value === "string") {
    for (let i = 0; i < value.length; i++) hash = mix(hash, value.charCodeAt(i));
    steps += value.length;
    return hash;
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
