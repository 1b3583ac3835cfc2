import type { Scratch } from "./scratch.js";

const FIRST_TUPLES = 16;
/** A log near `maxFacts` grows by no less than this share, so that growing stays linear. */
const LEAST_GROWTH = 1 / 8;

export function grown(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

export const EMPTY: Int32Array = /* @__PURE__ */ new Int32Array(0);

/** A longer copy of a full log. Growing is rare, so it is also where `maxFacts` is watched. */
export function grownLog(log: Int32Array, width: number, scratch: Scratch): Int32Array {
  const size = log.length / width;
  const more = Math.max(FIRST_TUPLES, size * LEAST_GROWTH, Math.min(size, scratch.checkFacts() + 1));
  return grown(log, (size + Math.ceil(more)) * width);
}

/** Folds one more id into a hash. */
export function mix(hash: number, id: number): number {
  const product = Math.imul(hash + id, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * A set of tuples of ids. They lie in `log` in the order of their arrival, `width` numbers each, so the tuples
 * that a rule has not seen yet are a range of it. The classes share no base, which keeps their methods monomorphic.
 */
export interface Tuples {
  readonly log: Int32Array;
  readonly width: number;
  readonly size: number;
}
