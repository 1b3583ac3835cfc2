import { memo } from "../memo.js";
import { copyForRow } from "../memory.js";
import { NO_VALUES, type Value } from "../values.js";
import { filterIds } from "./ids.js";
import { Slots } from "./slots.js";

/** How many times longer than its list of subjects a column's arrays may be. */
const SLACK = 2;
/** A loop that starts again will probably repeat its reads, so it counts them this many times. */
const EARLY_VALUES = 16;

/** What gives a column's values their ids. */
export interface Numberer {
  intern(value: Value | undefined): number;
}

/**
 * A value for each of some nodes, its subjects: a property of a table's members, or for the table itself `true`.
 *
 * Loops read its arrays, which are indexed by slot and built on first use. A look-up calls its methods, which take any
 * id and build an array only once they have been called often enough to pay for it.
 */
export abstract class Column {
  /** Whether it is known to hold no array and no embedded resource, so that a row takes its values without a copy. */
  isFlat = false;
  /** Whether it is read from a snapshot, where all values and elements have an id already. */
  readonly isStored: boolean = false;
  #slots: Slots | undefined;
  #subjects: Int32Array | undefined;
  #has: Uint8Array | undefined;
  #ids: Int32Array | undefined;
  #numbers: Float64Array | undefined;
  #values: (Value | undefined)[] | undefined;
  #valueReads = 0;
  #idReads = 0;
  readonly #derived = new Map();

  constructor(
    readonly numberer: Numberer,
    /** The class's table, whose slots all its columns share. */
    readonly table: Column | undefined,
    /** After this many single reads, an array would have been cheaper. */
    readonly readLimit: number,
  ) {}

  protected abstract listSubjects(): Int32Array;
  protected abstract readValue(id: number): Value | undefined;
  protected abstract readId(id: number): number;
  /** These, like `fillHas`, fill an array in which everything is absent. */
  protected abstract fillIds(ids: Int32Array): void;
  protected abstract fillNumbers(numbers: Float64Array): void;
  protected abstract fillValues(values: (Value | undefined)[]): void;

  /** Gives all its values an id. A query that calls `id` does this first, since a constant may be one of them. */
  abstract numbered(): this;

  protected layOut(): Slots {
    return new Slots(this.subjects, SLACK);
  }

  protected fillHas(has: Uint8Array): void {
    const { subjects, slots } = this;
    if (subjects.length === slots.span && slots.size === slots.span + 1) has.fill(1, 0, slots.span);
    else for (let i = 0; i < subjects.length; i++) has[slots.of(subjects[i])] = 1;
  }

  /** Whether to build `values` after so many single reads. */
  wantsValues(reads: number): boolean {
    return reads > this.readLimit;
  }

  get slots(): Slots {
    this.#slots ??= this.table?.slots ?? this.layOut();
    return this.#slots;
  }

  /** The subjects' ids, in the order of their slots. */
  get subjects(): Int32Array {
    this.#subjects ??= this.listSubjects();
    return this.#subjects;
  }

  /** 1 at each subject's slot. */
  get has(): Uint8Array {
    const { table, slots } = this;
    this.#has ??=
      this.subjects === table?.subjects ? table.has : filled(new Uint8Array(slots.size), (has) => this.fillHas(has));
    return this.#has;
  }

  /** The values' ids, 0 where absent. */
  get ids(): Int32Array {
    this.#ids ??= filled(new Int32Array(this.slots.size), (ids) => this.fillIds(ids));
    return this.#ids;
  }

  /** NaN where the value is absent or no number. */
  get numbers(): Float64Array {
    this.#numbers ??= filled(new Float64Array(this.slots.size).fill(NaN), (numbers) => this.fillNumbers(numbers));
    return this.#numbers;
  }

  get values(): readonly (Value | undefined)[] {
    this.#values ??= filled(absentValues(this.slots.size), (values) => this.fillValues(values));
    return this.#values;
  }

  /** `values` if they are built or due, and a row needs no copy of any; else empty. Loops try this before `take`. */
  get flatValues(): readonly (Value | undefined)[] {
    const values = this.#values ?? (this.wantsValues(EARLY_VALUES * this.#valueReads) && this.values);
    return values && this.isFlat ? values : NO_VALUES;
  }

  /** Counts reads that went past it, so that `values` are built as soon as they would have been. */
  countReads(count: number): void {
    this.#valueReads += count;
  }

  contains(id: number): boolean {
    return this.#has && this.#slots ? this.#has[this.#slots.of(id)] === 1 : this.value(id) !== undefined;
  }

  /** A node's value, which must not be changed. Pass its slot if that is at hand. */
  value(id: number, slot?: number): Value | undefined {
    const values = this.#values;
    return values ? values[slot ?? this.slots.of(id)] : this.#valueWithoutArray(id);
  }

  /** A node's value, for a row. */
  take(id: number, slot?: number): Value | undefined {
    const value = this.value(id, slot);
    return this.isFlat ? value : copyForRow(value);
  }

  /** The id of a node's value, or 0. */
  id(id: number): number {
    if (this.#ids && this.#slots) return this.#ids[this.#slots.of(id)];
    return ++this.#idReads > this.readLimit ? this.ids[this.slots.of(id)] : this.readId(id);
  }

  /** What `make` gives for this column, such as an index. It is kept, and shared by all layers that share the column. */
  derived<T>(make: (column: Column) => T): T {
    return memo(this.#derived, make, () => make(this));
  }

  #valueWithoutArray(id: number): Value | undefined {
    return this.wantsValues(++this.#valueReads) ? this.values[this.slots.of(id)] : this.readValue(id);
  }
}

function filled<T>(array: T, fill: (array: T) => void): T {
  fill(array);
  return array;
}

const absentValues = (length: number): (Value | undefined)[] => new Array(length).fill(undefined);

export const numberOrNaN = (value: Value | undefined): number => (typeof value === "number" ? value : NaN);

/** A column that is found by asking each of some nodes for its value. */
export class ScannedColumn extends Column {
  readonly #candidates: () => Int32Array;
  readonly #read: ((id: number) => Value | undefined) | undefined;
  /** The subjects' values, from when they are listed until they have their slots. */
  #found: (Value | undefined)[] | undefined;

  /** The candidates ascend. `read` is given only members of `table`. Without it, this is the table of the candidates. */
  constructor(
    numberer: Numberer,
    table: Column | undefined,
    readLimit: number,
    candidates: () => Int32Array,
    read?: (id: number) => Value | undefined,
  ) {
    super(numberer, table, readLimit);
    this.#candidates = candidates;
    this.#read = read;
  }

  override wantsValues(reads: number): boolean {
    return this.#found !== undefined || (this.#read !== undefined && super.wantsValues(reads));
  }

  numbered(): this {
    return this.ids && this;
  }

  protected listSubjects(): Int32Array {
    const candidates = this.#candidates();
    const read = this.#read;
    if (!read) return candidates;
    const found = absentValues(candidates.length);
    let size = 0;
    let isFlat = true;
    const subjects = filterIds(candidates, (id) => {
      const value = read(id);
      if (value === undefined) return false;
      if (typeof value === "object") isFlat = false;
      found[size++] = value;
      return true;
    });
    found.length = size;
    this.#found = found;
    this.isFlat = isFlat;
    return subjects;
  }

  protected readValue(id: number): Value | undefined {
    if (!this.#read) return this.has[this.slots.of(id)] === 1 || undefined;
    return this.table?.contains(id) === false ? undefined : this.#read(id);
  }

  protected readId(id: number): number {
    return this.numberer.intern(this.value(id));
  }

  protected fillValues(values: (Value | undefined)[]): void {
    const { subjects, slots } = this;
    const found = this.#found;
    for (let i = 0; i < subjects.length; i++) values[slots.of(subjects[i])] = found ? found[i] : true;
    this.#found = undefined;
  }

  protected fillIds(ids: Int32Array): void {
    const { values, numberer } = this;
    for (let slot = 0; slot < ids.length; slot++) ids[slot] = numberer.intern(values[slot]);
  }

  protected fillNumbers(numbers: Float64Array): void {
    const { values } = this;
    for (let slot = 0; slot < numbers.length; slot++) numbers[slot] = numberOrNaN(values[slot]);
  }
}

/** The node at the end of a dot-path too long to write as nested look-ups. */
export const follow = (node: number, columns: readonly Column[]): number =>
  columns.reduce((at, column) => column.id(at), node);
