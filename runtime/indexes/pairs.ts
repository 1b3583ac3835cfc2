import { memo } from "../memo.js";
import { bucketSort } from "../output/bucket-sort.js";
import type { Column } from "../store/column.js";
import { filterIds } from "../store/ids.js";
import { Index, wholeLinks } from "../store/links.js";

/** What `make` gives for two columns. It is kept as long as both are. */
function ofBoth<T>(first: Column, second: Column, kept: (column: Column) => WeakMap<Column, T>, make: () => T): T {
  return memo(first.derived(kept), second, make);
}

/** The subjects that have both properties, in the first column's order, and their values' ids. */
function pairsOf(first: Column, second: Column): { subjects: Int32Array; firsts: Int32Array; seconds: Int32Array } {
  const links = wholeLinks(first);
  const { ids, slots } = second;
  const subjects = filterIds(links.subjects, (subject) => ids[slots.of(subject)] !== 0);
  const firsts = subjects === links.subjects ? links.targets : subjects.map((subject) => first.id(subject));
  return { subjects, firsts, seconds: subjects.map((subject) => ids[slots.of(subject)]) };
}

/**
 * An index on two properties at once. The subjects with one first value lie together, sorted by the id of their second.
 * Those that have both are `to[i]` from `i = seek(a, b)` up to `end`.
 */
export class PairIndex {
  readonly to: Int32Array;
  end = 0;
  readonly #byFirst: Index;
  readonly #seconds: Int32Array;

  constructor(first: Column, second: Column) {
    const { subjects, firsts, seconds } = pairsOf(first, second);
    this.#byFirst = new Index(
      firsts,
      subjects.map((_, i) => i),
    );
    const { start, to } = this.#byFirst;
    const keys = new Float64Array(to.length);
    for (let i = 0; i < to.length; i++) keys[i] = seconds[to[i]];
    for (let slot = 0; slot + 1 < start.length; slot++)
      if (start[slot + 1] - start[slot] > 1) bucketSort(keys, to, start[slot], start[slot + 1]);
    for (let i = 0; i < to.length; i++) to[i] = subjects[to[i]];
    this.to = to;
    this.#seconds = new Int32Array(keys);
  }

  seek(a: number, b: number): number {
    const { start, slots } = this.#byFirst;
    const slot = slots.of(a);
    const last = start[slot + 1];
    const first = this.#lowerBound(b, start[slot], last);
    this.end = first === last || this.#seconds[first] !== b ? first : this.#lowerBound(b + 1, first + 1, last);
    return first;
  }

  #lowerBound(id: number, from: number, to: number): number {
    const seconds = this.#seconds;
    let low = from;
    if (low < to && seconds[low] >= id) return low;
    for (let high = to; low < high; ) {
      const middle = (low + high) >>> 1;
      if (seconds[middle] < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const pairIndexes = (): WeakMap<Column, PairIndex> => new WeakMap();

export const pairIndex = (first: Column, second: Column): PairIndex =>
  ofBoth(first, second, pairIndexes, () => new PairIndex(first, second));

/** Edges that are stored as resources, as links from the one property's value to the other's. */
export class EdgeLinks {
  readonly subjects: Int32Array;
  readonly targets: Int32Array;
  #forward: Index | undefined;
  #backward: Index | undefined;
  #pairs: PairIndex | undefined;

  constructor(
    private readonly first: Column,
    private readonly second: Column,
  ) {
    ({ firsts: this.subjects, seconds: this.targets } = pairsOf(first, second));
  }

  get forward(): Index {
    this.#forward ??= new Index(this.subjects, this.targets);
    return this.#forward;
  }

  get backward(): Index {
    this.#backward ??= new Index(this.targets, this.subjects);
    return this.#backward;
  }

  /** How many edges lead from the one value to the other. */
  count(from: number, to: number): number {
    this.#pairs ??= pairIndex(this.first, this.second);
    const start = this.#pairs.seek(from, to);
    return this.#pairs.end - start;
  }
}

const allEdges = (): WeakMap<Column, EdgeLinks> => new WeakMap();

export const edgeLinks = (first: Column, second: Column): EdgeLinks =>
  ofBoth(first, second, allEdges, () => new EdgeLinks(first, second));
