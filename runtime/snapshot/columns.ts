import { Column } from "../store/column.js";
import type { StoredArrays } from "../store/elements.js";
import { filterIds, NO_IDS, unionOf } from "../store/ids.js";
import { Slots } from "../store/slots.js";
import type { Store } from "../store/store.js";
import type { Value } from "../values.js";
import { BulkDecoder } from "./bulk.js";
import type { Ints } from "./ints.js";
import type { StoredProperty, StoredValues } from "./values.js";

/** A single read decodes a block or two, and so costs about as much as this many entries of a whole column. */
const READ_COST = 4096;
const LEAST_READ_LIMIT = 16;
const PIECE_LENGTH = 2 ** 16;
/** A column's size in the heap is guessed from this many of its values. No longer one is decoded whole. */
const SAMPLES = 32;
const LONGEST_DECODED = 2 ** 24;
/** V8 stores a string without such a unit in one byte for each. */
const WIDE_UNIT = /[\u0100-\uffff]/;

const readLimitFor = (size: number): number => LEAST_READ_LIMIT + size / READ_COST;

/** The entries of an ascending sequence up to `last`. */
const upTo = (ints: Ints, last: number): Int32Array => ints.slice(0, ints.seek(last + 1));

/** About what a value takes in an array. */
function heapBytes(value: Value | undefined): number {
  if (typeof value !== "object" && typeof value !== "string") return 8;
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return 40 + text.length * (typeof value === "string" && !WIDE_UNIT.test(text) ? 1 : 2);
}

const merged = (lists: Int32Array[]): Int32Array => (lists.length === 1 ? lists[0] : unionOf(lists));

/** The nodes up to `last`: those in one of the lists, or all. */
export class StoredTable extends Column {
  private reads = 0;

  constructor(
    store: Store,
    private readonly lists: readonly Ints[] | undefined,
    private readonly last: number,
  ) {
    super(store.dictionary, undefined, readLimitFor(lists?.reduce((sum, { length }) => sum + length, 0) ?? last));
  }

  numbered(): this {
    return this;
  }

  override wantsValues(): boolean {
    return false;
  }

  /** The members ascend, so if they have no gaps their ends say all. */
  protected override layOut(): Slots {
    const { subjects } = this;
    const [first, last] = [subjects[0], subjects[subjects.length - 1]];
    return last - first === subjects.length - 1 ? new Slots(Int32Array.of(first, last), Infinity) : super.layOut();
  }

  protected listSubjects(): Int32Array {
    return this.lists
      ? merged(this.lists.map((list) => upTo(list, this.last)))
      : new Int32Array(this.last).map((_, i) => i + 1);
  }

  protected readValue(id: number): Value | undefined {
    if (id === 0 || id > this.last) return undefined;
    if (!this.lists) return true;
    const isMember =
      ++this.reads > this.readLimit
        ? this.has[this.slots.of(id)] === 1
        : this.lists.some((list) => list.indexOf(id) >= 0);
    return isMember || undefined;
  }

  protected readId(id: number): number {
    return this.numberer.intern(this.value(id));
  }

  protected fillIds(ids: Int32Array): void {
    for (const id of this.subjects) ids[this.slots.of(id)] = this.numberer.intern(true);
  }

  protected fillNumbers(): void {}

  protected fillValues(values: (Value | undefined)[]): void {
    for (const id of this.subjects) values[this.slots.of(id)] = true;
  }
}

/** The values of the first of `properties` that a node has: for the members of a table, or for all nodes up to `last`. */
export class StoredColumn extends Column implements StoredArrays {
  override readonly isStored = true;
  private readonly size: number;
  /** Known once it has been read enough to be decoded whole. */
  fitsHeap: boolean | undefined;

  constructor(
    store: Store,
    private readonly stored: StoredValues,
    table: Column | undefined,
    private readonly properties: readonly StoredProperty[],
    private readonly last: number,
  ) {
    const held = properties.reduce((sum, { subjects }) => sum + subjects.length, 0);
    super(store.dictionary, table, Math.min(readLimitFor(held), table?.readLimit ?? Infinity));
    this.size = (this.readLimit - LEAST_READ_LIMIT) * READ_COST;
  }

  numbered(): this {
    return this;
  }

  /** Decoding pays once queries have read as many values as there are. Until then, or if they do not fit, they are cached. */
  override wantsValues(reads: number): boolean {
    if (reads <= this.size + LEAST_READ_LIMIT) return false;
    this.fitsHeap ??= this.size <= LONGEST_DECODED && this.stored.claim(this.decodedBytes());
    return this.fitsHeap;
  }

  isArray(id: number): boolean {
    return this.stored.isArray(id);
  }

  forEachElement(id: number, visit: (element: number) => void): void {
    this.stored.forEachElement(id, visit);
  }

  protected listSubjects(): Int32Array {
    const { table, properties, last } = this;
    if (!table) return merged(properties.map(({ subjects }) => upTo(subjects, last)));
    if (this.fullRun() !== undefined) return table.subjects;
    const { ids, slots } = this;
    return filterIds(table.subjects, (id) => ids[slots.of(id)] !== 0);
  }

  protected readValue(id: number): Value | undefined {
    return this.stored.value(this.id(id));
  }

  protected readId(id: number): number {
    return id === 0 || id > this.last || this.table?.contains(id) === false ? 0 : this.search(id);
  }

  protected fillIds(ids: Int32Array): void {
    const { slots, table } = this;
    const run = this.fullRun();
    if (run !== undefined) {
      this.properties[0].values.copyTo(ids.subarray(0, slots.span), run);
      return;
    }
    const members = table?.subjects ?? this.subjects;
    const has = table?.has;
    for (const property of members.length > 0 ? this.properties.toReversed() : []) {
      const from = property.subjects.seek(members[0]);
      const to = property.subjects.seek(members[members.length - 1] + 1);
      if (members.length * READ_COST < to - from) {
        for (const id of members) ids[slots.of(id)] = property.valueIdOf(id) || ids[slots.of(id)];
        continue;
      }
      const subjects = property.subjects.slice(from, to);
      const values = property.values.slice(from, to);
      for (let i = 0; i < subjects.length; i++) {
        const slot = slots.of(subjects[i]);
        if (has === undefined || has[slot] === 1) ids[slot] = values[i];
      }
    }
  }

  protected fillNumbers(numbers: Float64Array): void {
    const { stored, slots } = this;
    const run = this.fullRun();
    if (run === undefined) {
      stored.numbers.fill(numbers, this.ids);
      return;
    }
    // In pieces, since most columns that are read as numbers need no array of ids.
    const piece = new Int32Array(Math.min(PIECE_LENGTH, slots.span));
    for (let done = 0; done < slots.span; done += piece.length) {
      const ids = this.properties[0].values.copyTo(piece.subarray(0, slots.span - done), run + done);
      stored.numbers.fill(numbers.subarray(done), ids);
    }
  }

  protected fillValues(values: (Value | undefined)[]): void {
    const { ids, stored } = this;
    const decoder = new BulkDecoder(stored, ids.length);
    let isFlat = true;
    for (let slot = 0; slot < ids.length; slot++) {
      if (decoder.request(ids[slot])) continue;
      values[slot] = stored.value(ids[slot]);
      isFlat &&= stored.isScalar(ids[slot]);
    }
    decoder.decode();
    for (let slot = 0; slot < ids.length; slot++) {
      if (ids[slot] !== 0 && values[slot] === undefined) values[slot] = decoder.value(ids[slot]);
    }
    this.isFlat = isFlat;
  }

  private decodedBytes(): number {
    const { ids } = this;
    let bytes = 0;
    for (let i = 0; i < SAMPLES; i++)
      bytes += heapBytes(this.stored.value(ids[Math.floor((i * ids.length) / SAMPLES)]));
    return (bytes / SAMPLES) * ids.length;
  }

  private search(node: number): number {
    for (const property of this.properties) {
      const id = property.valueIdOf(node);
      if (id !== 0) return id;
    }
    return 0;
  }

  /** If the table's ids have no gaps and all have the one key: where their values start, in the order of their slots. */
  private fullRun(): number | undefined {
    const { table, properties } = this;
    const { length } = table?.subjects ?? NO_IDS;
    if (!table || length === 0 || length !== table.slots.span || properties.length !== 1) return undefined;
    const { subjects } = properties[0];
    const from = subjects.seek(table.slots.first);
    return subjects.seek(table.slots.first + length) - from === length ? from : undefined;
  }
}
