import type { BatchRequest, RowBatch } from "../store/batch.js";
import { Column, ScannedColumn } from "../store/column.js";
import { Dictionary } from "../store/dictionary.js";
import type { StoredArrays } from "../store/elements.js";
import { filterIds, NO_IDS, unionOf } from "../store/ids.js";
import { type Census, type ColumnName, partOf, Store } from "../store/store.js";
import { Version } from "../store/versions.js";
import { type Embedded, isEmbedded, type Resource, type Value } from "../values.js";
import { isUndecoded, StoredRowBatch } from "./batch.js";
import { BulkDecoder } from "./bulk.js";
import type { Storage } from "./input.js";
import type { Ints } from "./ints.js";
import { type StoredProperty, StoredValues } from "./values.js";

/** A single read decodes a block or two, and so costs about as much as this many entries of a whole column. */
const READ_COST = 4096;
const LEAST_READ_LIMIT = 16;
const PIECE_LENGTH = 2 ** 16;
/** The columns of a larger file are never decoded whole, since their values may not fit in the heap. */
const MOST_DECODED_BYTES = 2 ** 27;

const readLimitFor = (size: number): number => LEAST_READ_LIMIT + size / READ_COST;

/** The entries of an ascending sequence up to `last`. */
const upTo = (ints: Ints, last: number): Int32Array => ints.slice(0, ints.seek(last + 1));

const merged = (lists: Int32Array[]): Int32Array => (lists.length === 1 ? lists[0] : unionOf(lists));

/** The nodes up to `last`: those in one of the lists, or all. */
class StoredTable extends Column {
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
class StoredColumn extends Column implements StoredArrays {
  override readonly isStored = true;
  private readonly size: number;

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

  /** Decoding pays once queries have read as many values as there are. */
  override wantsValues(reads: number): boolean {
    return reads > this.size + LEAST_READ_LIMIT && this.stored.input.storage.size <= MOST_DECODED_BYTES;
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
      stored.fillNumbers(numbers, this.ids);
      return;
    }
    // In pieces, since most columns that are read as numbers need no array of ids.
    const piece = new Int32Array(Math.min(PIECE_LENGTH, slots.span));
    for (let done = 0; done < slots.span; done += piece.length) {
      const ids = this.properties[0].values.copyTo(piece.subarray(0, slots.span - done), run + done);
      stored.fillNumbers(numbers.subarray(done), ids);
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

/** The store of a snapshot. It makes no object for a resource, and reads only the parts that a query needs. */
class SnapshotStore extends Store {
  readonly census: Census;

  constructor(private readonly stored: StoredValues) {
    super(new Dictionary(stored), stored.iriCount);
    this.census = {
      keys: new Map([...stored.properties].map(([key, { subjects }]) => [key, subjects.length])),
      classes: new Map([...stored.classes].map(([iri, { mentions }]) => [iri, mentions])),
    };
  }

  node(id: number): Embedded | undefined {
    if (id === 0 || id > this.stored.nodeCount) return undefined;
    const node = id <= this.lastIri ? this.stored.resource(id) : this.stored.value(id);
    return isEmbedded(node) ? node : undefined;
  }

  references(id: number): number {
    return id > this.lastIri && id <= this.stored.nodeCount ? this.stored.references.at(id - this.lastIri - 1) : 0;
  }

  override batch(request: BatchRequest): RowBatch | undefined {
    const [sources] = request;
    const pays = sources.some((source) => source && isUndecoded(source, this.stored));
    return pays ? new StoredRowBatch(this.stored, request) : undefined;
  }

  protected makeColumn(name: ColumnName): Column {
    const { classes, withEmbedded, keys, part } = name;
    const { stored } = this;
    if (withEmbedded && stored.nodeCount === stored.iriCount) return this.column({ ...name, withEmbedded: false });
    const last = withEmbedded ? stored.nodeCount : stored.iriCount;
    const table = this.tableOf(name);
    if (!keys)
      return new StoredTable(
        this,
        classes?.flatMap((iri) => stored.classes.get(iri)?.instances ?? []),
        last,
      );
    if (part === undefined) {
      return new StoredColumn(
        this,
        stored,
        table,
        keys.flatMap((key) => stored.properties.get(key) ?? []),
        last,
      );
    }
    const whole = this.column({ ...name, part: undefined });
    const read = (id: number): Value | undefined => partOf(whole.value(id), part);
    return new ScannedColumn(this.dictionary, table, whole.readLimit, () => whole.subjects, read);
  }
}

/** The resources of a snapshot. */
export class Snapshot extends Version {
  private readonly stored: StoredValues;

  constructor(storage: Storage) {
    const stored = new StoredValues(storage);
    super(stored.iriCount);
    this.stored = stored;
  }

  get(iri: string): Resource | undefined {
    const id = this.stored.idOf(iri);
    return id <= this.size ? this.stored.resource(id) : undefined;
  }

  *resources(): Iterable<Resource> {
    for (let id = 1; id <= this.size; id++) yield this.stored.resource(id);
  }

  protected makeStore(): Store {
    return new SnapshotStore(this.stored);
  }
}
