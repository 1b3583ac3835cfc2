import { meteredApart } from "../memory.js";
import type { BatchRequest, RowBatch } from "../store/batch.js";
import { type Column, ScannedColumn } from "../store/column.js";
import { Dictionary } from "../store/dictionary.js";
import { type Census, type ColumnName, partOf, Store } from "../store/store.js";
import { Version } from "../store/versions.js";
import { type Embedded, isEmbedded, type Resource, type Value } from "../values.js";
import { StoredRowBatch } from "./batch.js";
import { StoredColumn, StoredTable } from "./columns.js";
import type { Storage } from "./input.js";
import { StoredValues } from "./values.js";

/** The store of a snapshot. It makes no object for a resource, and reads only the parts that a query needs. */
class SnapshotStore extends Store {
  readonly census: Census;
  /** The queries that have run, each by the function that makes its rows. */
  private readonly known = new WeakSet<object>();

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
    const makeRow = request[2];
    const isFirstRun = !this.known.has(makeRow);
    if (isFirstRun) this.known.add(makeRow);
    return StoredRowBatch.for(this.stored, request, isFirstRun);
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
    return meteredApart(() => {
      const id = this.stored.idOf(iri);
      return id <= this.size ? this.stored.resource(id) : undefined;
    });
  }

  *resources(): Iterable<Resource> {
    for (let id = 1; id <= this.size; id++) yield meteredApart(() => this.stored.resource(id));
  }

  protected makeStore(): Store {
    return new SnapshotStore(this.stored);
  }
}
