import { memo } from "../memo.js";
import type { Value } from "../values.js";
import type { Column } from "./column.js";
import { filterIds } from "./ids.js";
import { PatchedColumn, valueAfterEdits } from "./patched.js";
import { Slots } from "./slots.js";

/** How many times more keys than pairs an index may have room for. */
const SLACK = 8;
/** Searching the pairs for one key costs far less than indexing them, so this many searches come first. */
const SEARCHES = 4;
/** A power of two. */
const MARKS = 2 ** 15;

/**
 * Pairs of ids, grouped by one side: the partners of the key with the slot `s` are `to[start[s]]` up to
 * `to[start[s + 1]]`. They keep the order of the pairs.
 */
export class Index {
  readonly start: Int32Array;
  /** The number of keys that have a partner. */
  readonly keyCount: number = 0;
  readonly #keys: Int32Array;
  readonly #partners: Int32Array;
  #to: Int32Array | undefined;

  /** `isGrouped` says that the keys are in the order of their slots already. */
  constructor(
    keys: Int32Array,
    partners: Int32Array,
    isGrouped = false,
    readonly slots = new Slots(keys, SLACK),
  ) {
    const start = new Int32Array(slots.size + 1);
    for (let i = 0; i < keys.length; i++) if (start[slots.of(keys[i]) + 1]++ === 0) this.keyCount++;
    for (let slot = 0; slot < slots.size; slot++) start[slot + 1] += start[slot];
    this.start = start;
    this.#keys = keys;
    this.#partners = partners;
    if (isGrouped) this.#to = partners;
  }

  /** Built apart from `start`, which is all that choosing a plan needs. */
  get to(): Int32Array {
    if (this.#to) return this.#to;
    const [keys, partners, slots, next] = [this.#keys, this.#partners, this.slots, this.start.slice()];
    const to = new Int32Array(keys.length);
    for (let i = 0; i < keys.length; i++) to[next[slots.of(keys[i])]++] = partners[i];
    this.#to = to;
    return to;
  }

  partners(key: number): Int32Array {
    const slot = this.slots.of(key);
    return this.to.subarray(this.start[slot], this.start[slot + 1]);
  }

  /** The number of partners of `key`. */
  degree(key: number): number {
    const slot = this.slots.of(key);
    return this.start[slot + 1] - this.start[slot];
  }

  /** The mean number of partners of the keys that have one. */
  fanout(): number {
    return this.#keys.length / (this.keyCount || 1);
  }
}

function indexOfOne(key: number, partners: ArrayLike<number>): Index {
  const index = new Index(Int32Array.of(key), new Int32Array(partners), true);
  index.start.fill(partners.length, 1);
  return index;
}

/** The positions of marked ids. Of every `stride` ids, a power of two, it looks at one that is picked by a hash. */
function marked(ids: Int32Array, marks: Uint8Array, stride: number): Int32Array {
  const found = new Int32Array(ids.length / stride);
  let size = 0;
  for (let i = 0; i < found.length; i++) {
    found[size] = i * stride + ((Math.imul(i, 0x9e3779b1) >>> 24) & (stride - 1));
    size += marks[ids[found[size]] & (MARKS - 1)];
  }
  return found.subarray(0, size);
}

/** Subjects, and at the same positions their targets. */
export type Pairs = readonly [subjects: Int32Array, targets: Int32Array];

/** What a column's values link its subjects to. */
export interface LinkKind {
  /** The targets of a subject with this value. */
  targets(value: Value): readonly Value[];
  pairs(column: Column): Pairs;
  /** Makes a column's links of this kind. */
  make(column: Column): Links;
}

/** Pairs of a subject and a target, in the order of the column's subjects, indexed both ways on demand. */
export class Links {
  readonly #kind: LinkKind;
  #pairs: Pairs | undefined;
  #forward: Index | undefined;
  #backward: Index | undefined;
  #searches = 0;
  #reads = 0;
  /** After an edit: each target that gained or lost a subject, with the subjects that it gained, or later its index. */
  readonly #changed = new Map<number, number[] | Index>();

  /** Gives all targets an id, since a constant may be one of them. */
  constructor(
    readonly column: Column,
    kind: LinkKind,
  ) {
    this.#kind = kind;
    if (column instanceof PatchedColumn) {
      column.parent.derived(kind.make);
      const gained = new Map<number, number[]>();
      const gainsOf = (target: number): number[] => memo(gained, target, () => []);
      for (const [id, value] of column.changes) {
        for (const target of this.#targetIds(valueAfterEdits(column.parent, id))) gainsOf(target);
        for (const target of this.#targetIds(value)) gainsOf(target).push(id);
      }
      this.#changed = gained;
    } else if (!column.isStored) this.#pairs = kind.pairs(column);
  }

  get subjects(): Int32Array {
    return this.#allPairs()[0];
  }

  get targets(): Int32Array {
    return this.#allPairs()[1];
  }

  get forward(): Index {
    this.#forward ??= new Index(this.subjects, this.targets, true, this.column.slots);
    return this.#forward;
  }

  get backward(): Index {
    this.#backward ??= new Index(this.targets, this.subjects);
    return this.#backward;
  }

  /** An index that is right for this subject. For a look-up it is cheaper than `forward`. */
  from(subject: number): Index {
    const { column } = this;
    if (this.#forward || ++this.#reads > column.readLimit) return this.forward;
    return indexOfOne(subject, this.#targetIds(column.value(subject)));
  }

  /** An index that is right for this target. For a look-up it is cheaper than `backward`. */
  into(target: number): Index {
    const { column } = this;
    if (!(column instanceof PatchedColumn)) {
      if (this.#backward || ++this.#searches > SEARCHES) return this.backward;
      const { subjects, targets } = this;
      const found: number[] = [];
      for (let at = targets.indexOf(target); at >= 0; at = targets.indexOf(target, at + 1)) found.push(subjects[at]);
      return indexOfOne(target, found);
    }
    const gained = this.#changed.get(target);
    if (gained instanceof Index) return gained;
    const before = column.parent.derived(this.#kind.make).into(target);
    if (gained === undefined) return before;
    const index = indexOfOne(target, [
      ...filterIds(before.partners(target), (id) => !column.changes.has(id)),
      ...gained,
    ]);
    this.#changed.set(target, index);
    return index;
  }

  /** An index that is right for these few targets. Unless they have most of the subjects, it is cheaper than `backward`. */
  intoEach(wanted: Int32Array): Index {
    const isFirst = !this.#backward && this.targets.length >= MARKS && ++this.#searches <= SEARCHES / 2;
    return isFirst ? this.someInto(wanted, 1) : this.backward;
  }

  /** An index of these targets' pairs among one in every `stride`. */
  someInto(wanted: Int32Array, stride: number): Index {
    // Other targets may share a mark, and then get their subjects too.
    const marks = new Uint8Array(MARKS);
    for (const target of wanted) marks[target & (MARKS - 1)] = 1;
    const { subjects, targets } = this;
    const found = marked(targets, marks, stride);
    if (stride === 1 && SEARCHES * found.length > targets.length) return this.backward;
    return new Index(
      found.map((at) => targets[at]),
      found.map((at) => subjects[at]),
    );
  }

  /** How often the pair is there. */
  count(subject: number, target: number): number {
    const { slots, start, to } = this.backward;
    const slot = slots.of(target);
    const end = start[slot + 1];
    const first = this.column.slots.seek(to, subject, start[slot], end);
    let past = first;
    while (past < end && to[past] === subject) past++;
    return past - first;
  }

  /** The same for a look-up, which should not build `backward`. */
  countOnce(subject: number, target: number): number {
    if (this.#backward || ++this.#reads > this.column.readLimit) return this.count(subject, target);
    return this.#targetIds(this.column.value(subject)).filter((id) => id === target).length;
  }

  #targetIds(value: Value | undefined): number[] {
    return value === undefined ? [] : this.#kind.targets(value).map((target) => this.column.numberer.intern(target));
  }

  #allPairs(): Pairs {
    this.#pairs ??= this.#kind.pairs(this.column);
    return this.#pairs;
  }
}

const WHOLE: LinkKind = {
  targets: (value) => [value],
  pairs({ subjects, slots, ids }) {
    // Where every slot is a subject's, the column is the list of targets.
    if (subjects.length === slots.span && slots.size === slots.span + 1) return [subjects, ids.subarray(0, slots.span)];
    const targets = new Int32Array(subjects.length);
    for (let i = 0; i < subjects.length; i++) targets[i] = ids[slots.of(subjects[i])];
    return [subjects, targets];
  },
  make: (column) => new Links(column, WHOLE),
};

/** Links each subject to its whole value. */
export const wholeLinks = (column: Column): Links => column.derived(WHOLE.make);
