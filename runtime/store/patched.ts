import type { Value } from "../values.js";
import { Column, type Numberer, numberOrNaN } from "./column.js";
import { concatIds } from "./ids.js";
import { Slots } from "./slots.js";

/** Reading through the changes is cheap, so a copy of `values` pays only after this many times more reads. */
const COPY_COST = 4;

/** Nodes' new values, undefined where one is gone. */
export type Changes = ReadonlyMap<number, Value | undefined>;

/** A column after an edit. Single reads look through the changes, and an array is a patched copy of the base's. */
export class PatchedColumn extends Column {
  /** The column before any edit. */
  readonly base: Column;
  #isNumbered = false;
  #allChanges: Changes | undefined;

  constructor(
    numberer: Numberer,
    table: Column | undefined,
    readonly parent: Column,
    readonly changes: Changes,
  ) {
    super(numberer, table, parent.readLimit);
    this.base = parent instanceof PatchedColumn ? parent.base : parent;
  }

  numbered(): this {
    if (!this.#isNumbered) {
      this.parent.numbered();
      for (const value of this.changes.values()) this.numberer.intern(value);
    }
    this.#isNumbered = true;
    return this;
  }

  /** The changes since the base. Arrays are patched with these, so that the layers between need none. */
  allChanges(): Changes {
    const { parent, changes } = this;
    this.#allChanges ??= parent instanceof PatchedColumn ? new Map([...parent.allChanges(), ...changes]) : changes;
    return this.#allChanges;
  }

  protected override layOut(): Slots {
    const { slots } = this.base;
    const added = [...this.allChanges().keys()].filter((id) => slots.of(id) === slots.span);
    return added.length > 0 ? new Slots(Int32Array.from(added), 0, slots) : slots;
  }

  override wantsValues(reads: number): boolean {
    return this.base.wantsValues(reads / COPY_COST);
  }

  protected listSubjects(): Int32Array {
    const { base, slots, table } = this;
    const { subjects } = base;
    const changes = this.allChanges();
    const flipped = [...changes.keys()].filter((id) => base.contains(id) === (changes.get(id) === undefined));
    const pieces: ArrayLike<number>[] = [];
    let done = 0;
    let size = subjects.length;
    for (const id of flipped.sort((a, b) => slots.of(a) - slots.of(b))) {
      const at = slots.seek(subjects, id, done, subjects.length);
      const isGone = subjects[at] === id;
      if (at > done) pieces.push(subjects.subarray(done, at));
      if (!isGone) pieces.push([id]);
      done = isGone ? at + 1 : at;
      size += isGone ? -1 : 1;
    }
    if (size === table?.subjects.length) return table.subjects;
    return flipped.length === 0 ? subjects : concatIds([...pieces, subjects.subarray(done)]);
  }

  protected override fillHas(has: Uint8Array): void {
    has.set(this.base.has);
    this.#overwrite(has, (value) => Number(value !== undefined));
  }

  readValue(id: number): Value | undefined {
    const changes = this.#changesOf(id);
    return changes ? changes.get(id) : this.base.value(id);
  }

  protected readId(id: number): number {
    const changes = this.#changesOf(id);
    return changes ? this.numberer.intern(changes.get(id)) : this.base.id(id);
  }

  protected fillIds(ids: Int32Array): void {
    ids.set(this.numbered().base.ids);
    this.#overwrite(ids, (value) => this.numberer.intern(value));
  }

  protected fillNumbers(numbers: Float64Array): void {
    numbers.set(this.base.numbers);
    this.#overwrite(numbers, numberOrNaN);
  }

  protected fillValues(values: (Value | undefined)[]): void {
    const before = this.base.values;
    for (let slot = 0; slot < before.length; slot++) values[slot] = before[slot];
    this.isFlat = this.base.isFlat;
    this.#overwrite(values, (value) => {
      if (typeof value === "object") this.isFlat = false;
      return value;
    });
  }

  #overwrite<T>(array: Record<number, T>, convert: (value: Value | undefined) => T): void {
    for (const [id, value] of this.allChanges()) array[this.slots.of(id)] = convert(value);
  }

  /** The latest changes that have the node. */
  #changesOf(id: number): Changes | undefined {
    const { parent } = this;
    const changes = this.#allChanges ?? this.changes;
    if (changes.has(id)) return changes;
    return changes === this.changes && parent instanceof PatchedColumn ? parent.#changesOf(id) : undefined;
  }
}

/** The same as `column.value(id)`, but it never makes an edited column build an array. */
export const valueAfterEdits = (column: Column, id: number): Value | undefined =>
  column instanceof PatchedColumn ? column.readValue(id) : column.value(id);
