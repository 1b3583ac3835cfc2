import { grown } from "../relations/log.js";
import type { Value } from "../values.js";
import type { Column } from "./column.js";
import { Dictionary } from "./dictionary.js";
import { concatIds, filterIds } from "./ids.js";
import { type LinkKind, Links, type Pairs } from "./links.js";
import { PatchedColumn } from "./patched.js";
import { Slots } from "./slots.js";

// The links that go through arrays.

/** A column that knows its arrays' elements by id, and so need not decode them. */
export interface StoredArrays {
  isArray(id: number): boolean;
  /** Passes on the ids of the elements of the array with this id. */
  forEachElement(id: number, visit: (element: number) => void): void;
}

const hasStoredArrays = (column: Column): column is Column & StoredArrays => "forEachElement" in column;

class PairList {
  #subjects: Int32Array = new Int32Array(16);
  #targets: Int32Array = new Int32Array(16);
  #size = 0;

  add(subject: number, target: number): void {
    if (this.#size === this.#subjects.length) {
      this.#subjects = grown(this.#subjects, 2 * this.#size);
      this.#targets = grown(this.#targets, 2 * this.#size);
    }
    this.#subjects[this.#size] = subject;
    this.#targets[this.#size++] = target;
  }

  finish(): Pairs {
    return [this.#subjects.slice(0, this.#size), this.#targets.slice(0, this.#size)];
  }
}

/** Each subject with each element of its array, and with `orWhole` with a value that is no array. */
function elementPairs(column: Column, orWhole: boolean): Pairs {
  const { subjects, slots, numberer } = column;
  const pairs = new PairList();
  if (hasStoredArrays(column)) {
    const { ids } = column;
    let subject = 0;
    const link = (target: number): void => pairs.add(subject, target);
    for (let i = 0; i < subjects.length; i++) {
      subject = subjects[i];
      const id = ids[slots.of(subject)];
      if (column.isArray(id)) column.forEachElement(id, link);
      else if (orWhole) link(id);
    }
    return pairs.finish();
  }
  const { values } = column;
  for (let i = 0; i < subjects.length; i++) {
    const value = values[slots.of(subjects[i])];
    if (Array.isArray(value)) for (let j = 0; j < value.length; j++) pairs.add(subjects[i], numberer.intern(value[j]));
    else if (orWhole) pairs.add(subjects[i], numberer.intern(value));
  }
  return pairs.finish();
}

/** The same arrays if no pair repeats. */
export function withoutRepeats([subjects, targets]: Pairs): Pairs {
  const slots = new Slots(targets, 8);
  const lastSubject = new Int32Array(slots.size);
  const kept: Pairs = [subjects.slice(), targets.slice()];
  let size = 0;
  for (let i = 0; i < subjects.length; i++) {
    const slot = slots.of(targets[i]);
    if (lastSubject[slot] === subjects[i]) continue;
    lastSubject[slot] = subjects[i];
    kept[0][size] = subjects[i];
    kept[1][size++] = targets[i];
  }
  return size === subjects.length ? [subjects, targets] : [kept[0].slice(0, size), kept[1].slice(0, size)];
}

function distinctValues(values: readonly Value[]): Value[] {
  const seen = new Dictionary();
  return values.filter((value) => seen.size === seen.intern(value));
}

/** The pairs after edits: those from before any, with the changed subjects' replaced. */
function patchedPairs(column: PatchedColumn, kind: LinkKind): Pairs {
  const { slots, numberer } = column;
  const { subjects, targets } = column.base.derived(kind.make);
  const pieces: [subjects: ArrayLike<number>, targets: ArrayLike<number>][] = [];
  let done = 0;
  for (const [id, value] of [...column.allChanges()].sort(([a], [b]) => slots.of(a) - slots.of(b))) {
    let at = slots.seek(subjects, id, done, subjects.length);
    if (at > done) pieces.push([subjects.subarray(done, at), targets.subarray(done, at)]);
    const added = value === undefined ? [] : kind.targets(value).map((target) => numberer.intern(target));
    pieces.push([added.map(() => id), added]);
    while (at < subjects.length && subjects[at] === id) at++;
    done = at;
  }
  pieces.push([subjects.subarray(done), targets.subarray(done)]);
  return [concatIds(pieces.map((piece) => piece[0])), concatIds(pieces.map((piece) => piece[1]))];
}

/** `pairs` is asked only about columns that are not edited. */
function linkKind(targets: LinkKind["targets"], pairs: LinkKind["pairs"]): LinkKind {
  const kind: LinkKind = {
    targets,
    pairs: (column) => (column instanceof PatchedColumn ? patchedPairs(column, kind) : pairs(column)),
    make: (column) => new Links(column, kind),
  };
  return kind;
}

const ELEMENTS = /* @__PURE__ */ linkKind(
  (value) => (Array.isArray(value) ? value : []),
  (column) => elementPairs(column, false),
);

const DISTINCT = /* @__PURE__ */ linkKind(
  (value) => (Array.isArray(value) ? distinctValues(value) : []),
  (column) => withoutRepeats([elementLinks(column).subjects, elementLinks(column).targets]),
);

const HOPS = /* @__PURE__ */ linkKind(
  (value) => (Array.isArray(value) ? distinctValues(value) : [value]),
  (column) => withoutRepeats(elementPairs(column, true)),
);

/** Links each subject to each element of its array. */
export const elementLinks = (column: Column): Links => column.derived(ELEMENTS.make);

/** Links each subject to each different element of its array. */
export const distinctLinks = (column: Column): Links => column.derived(DISTINCT.make);

/** Links each subject to its value, or if that is an array to each different element. */
export const hopLinks = (column: Column): Links => column.derived(HOPS.make);

/** How many of a column's values are no array, and one of them. */
export interface NonArrays {
  readonly count: number;
  readonly value?: Value;
}

function findNonArrays(column: Column): NonArrays {
  if (column instanceof PatchedColumn && nonArrays(column.parent).count === 0) {
    const values = [...column.changes.values()].filter((value) => value !== undefined && !Array.isArray(value));
    return { count: values.length, value: values[0] };
  }
  const { subjects, slots } = column;
  const found = filterIds(subjects, (id) =>
    hasStoredArrays(column) ? !column.isArray(column.ids[slots.of(id)]) : !Array.isArray(column.value(id)),
  );
  return { count: found.length, value: found.length > 0 ? column.value(found[0]) : undefined };
}

export const nonArrays = (column: Column): NonArrays => column.derived(findNonArrays);
