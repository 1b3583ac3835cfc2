import type { Value } from "../values.js";
import { Column, type Numberer, numberOrNaN } from "./column.js";
import { concatIds } from "./ids.js";
import { Slots } from "./slots.js";

/** Nodes' new values, undefined where one is gone. */
export type Changes = ReadonlyMap<number, Value | undefined>;

/** A column after an edit. Single reads look through the changes, and an array is a patched copy of the base's. */
export class PatchedColumn extends Column {
  /** The column before any edit. */
  readonly base: Column;
  #isNumbered = false;

  constructor(
    numberer: Numberer,
    table: Column | undefined,
    readonly parent: Column,
    readonly changes: Changes,
  ) {
    super(numberer, table, parent.patience);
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
    return parent instanceof PatchedColumn ? new Map([...parent.allChanges(), ...changes]) : changes;
  }

  /**
   * A list with entries for the base's `subjects`, in their order, made into one for this column.
   * `entries` gives those of a changed node.
   */
  patch(
    subjects: Int32Array,
    list: Int32Array,
    entries: (id: number, value: Value | undefined) => readonly number[],
  ): Int32Array {
    const { slots } = this;
    const pieces: ArrayLike<number>[] = [];
    let done = 0;
    for (const [id, value] of [...this.allChanges()].sort(([a], [b]) => slots.of(a) - slots.of(b))) {
      let at = slots.seek(subjects, id, done, subjects.length);
      if (at > done) pieces.push(list.subarray(done, at));
      pieces.push(entries(id, value));
      while (at < subjects.length && subjects[at] === id) at++;
      done = at;
    }
    return concatIds([...pieces, list.subarray(done)]);
  }

  protected override layOut(): Slots {
    const { slots } = this.base;
    const added = [...this.allChanges().keys()].filter((id) => slots.of(id) === slots.span);
    return added.length > 0 ? new Slots(Int32Array.from(added), 0, slots) : slots;
  }

  override wantsValues(reads: number): boolean {
    return this.base.wantsValues(reads);
  }

  protected listSubjects(): Int32Array {
    const { base } = this;
    const isSame = [...this.allChanges()].every(([id, value]) => base.contains(id) === (value !== undefined));
    return isSame
      ? base.subjects
      : this.patch(base.subjects, base.subjects, (id, value) => (value === undefined ? [] : [id]));
  }

  protected readValue(id: number): Value | undefined {
    return valueAfterEdits(this, id);
  }

  protected readId(id: number): number {
    const column = lastToChange(this, id);
    return column instanceof PatchedColumn ? this.numberer.intern(column.changes.get(id)) : column.id(id);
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
}

function lastToChange(column: Column, id: number): Column {
  return column instanceof PatchedColumn && !column.changes.has(id) ? lastToChange(column.parent, id) : column;
}

/** The same as `column.value(id)`, but it never makes an edited column build an array. */
export function valueAfterEdits(column: Column, id: number): Value | undefined {
  const last = lastToChange(column, id);
  return last instanceof PatchedColumn ? last.changes.get(id) : last.value(id);
}
