import { memo } from "../memo.js";
import { mix } from "../relations/log.js";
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

/** A hash index on two properties at once. The subjects that have both values are `to[i]` from `i = seek(a, b)` up to `end`. */
export class PairIndex {
  readonly to: Int32Array;
  end = 0;
  /** Each holds the position of a pair in `pairs`, or 0. */
  readonly #slots: Int32Array;
  /** From the second on, three numbers for each different pair: its two ids, and where its subjects end. */
  readonly #pairs: Int32Array;

  constructor(first: Column, second: Column) {
    const { subjects, firsts, seconds } = pairsOf(first, second);
    const slots = new Int32Array(2 ** (33 - Math.clz32(subjects.length)));
    const pairs = new Int32Array(3 * subjects.length + 3);
    const positions = new Int32Array(subjects.length);
    this.#slots = slots;
    this.#pairs = pairs;
    let used = 3;
    for (let i = 0; i < subjects.length; i++) {
      const slot = this.#slotOf(firsts[i], seconds[i]);
      if (slots[slot] === 0) {
        slots[slot] = used;
        pairs[used] = firsts[i];
        pairs[used + 1] = seconds[i];
        used += 3;
      }
      positions[i] = slots[slot];
      pairs[slots[slot] + 2]++;
    }
    // Each count becomes its start, which the filling below moves to its end.
    for (let at = 5, start = 0; at < used; at += 3) {
      const count = pairs[at];
      pairs[at] = start;
      start += count;
    }
    this.to = new Int32Array(subjects.length);
    for (let i = 0; i < subjects.length; i++) this.to[pairs[positions[i] + 2]++] = subjects[i];
    this.#pairs = pairs.slice(0, used);
  }

  seek(a: number, b: number): number {
    const at = this.#slots[this.#slotOf(a, b)];
    this.end = this.#pairs[at + 2];
    return at === 0 ? 0 : this.#pairs[at - 1];
  }

  #slotOf(a: number, b: number): number {
    const slots = this.#slots;
    const pairs = this.#pairs;
    const mask = slots.length - 1;
    let slot = mix(Math.imul(a, 0x85ebca6b), b) & mask;
    while (slots[slot] !== 0 && (pairs[slots[slot]] !== a || pairs[slots[slot] + 1] !== b)) slot = (slot + 1) & mask;
    return slot;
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
