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
export function grownLog(log: Int32Array, width: number, scratch: { checkFacts(): number }): Int32Array {
  const size = log.length / width;
  const more = Math.max(FIRST_TUPLES, size * LEAST_GROWTH, Math.min(size, scratch.checkFacts() + 1));
  return grown(log, (size + Math.ceil(more)) * width);
}

/**
 * The ids that a table addresses directly: `length` of them from `low`. They are a class's, and so lie close together,
 * even in a large layer. This gives a range with room to spare that also holds `id`.
 */
export function widened(low: number, length: number, id: number): [low: number, length: number] {
  if (length === 0) return [id, FIRST_TUPLES];
  const start = id < low ? Math.max(0, id - length) : low;
  return [start, Math.max(id, low) + length - start];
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

export interface Relation extends Tuples {
  /** Adds a tuple of `width` ids. Each class has a quicker `add` for its own width. */
  addWide(tuple: ArrayLike<number>): unknown;
}
