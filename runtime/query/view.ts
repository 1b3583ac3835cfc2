import type { Layer } from "../layer.js";
import type { Linked } from "../link/link.js";
import { copyForRow } from "../memory.js";
import type { BatchRequest, RowBatch } from "../store/batch.js";
import type { Column } from "../store/column.js";
import type { Dictionary } from "../store/dictionary.js";
import type { ColumnName, Store, TableName } from "../store/store.js";
import type { Value } from "../values.js";

/** A layer as one query sees it, with the query's names resolved. Generated code calls it `layer`. */
export class View {
  readonly #dictionary: Dictionary;
  readonly #lastIri: number;

  constructor(
    readonly layer: Layer,
    readonly store: Store,
    readonly linked: Linked,
    readonly fingerprint: string,
  ) {
    this.#dictionary = store.dictionary;
    this.#lastIri = store.lastIri;
  }

  /** Names the instances of the query's n-th class, or all resources: the top-level ones, or embedded ones too. */
  table(withEmbedded: boolean, classIndex?: number): TableName {
    const classIri = classIndex === undefined ? undefined : this.linked.classes.patterns[classIndex];
    return this.store.schema.table(classIri, withEmbedded);
  }

  /** The column whose subjects are the table's members. */
  members(table: TableName): Column {
    return this.store.column(table);
  }

  /** The column of an unquoted property. */
  property(table: TableName, name: string, part?: ColumnName["part"]): Column {
    return this.store.column({ ...table, keys: this.store.schema.properties.get(name) ?? [], part });
  }

  /** The column of a quoted property. */
  key(table: TableName, key: string, part?: ColumnName["part"]): Column {
    return this.store.column({ ...table, keys: [key], part });
  }

  /** A value's id. Ask only after taking the columns to compare it with, which may be the first to number it. */
  idOf(value: Value): number {
    return this.#dictionary.idOf(value);
  }

  /** Above every id that the columns taken so far can yield. */
  get idCount(): number {
    return this.#dictionary.size;
  }

  /** An id's value, which must not be changed. */
  value(id: number): Value | undefined {
    return this.#dictionary.value(id);
  }

  /** Some of the IRIs, by id. Loops try this before `take`. */
  get iris(): readonly (Value | undefined)[] {
    return this.#dictionary.iris(this.#lastIri);
  }

  /** What builds this run's rows, if that is not best done in its loops. */
  batch(...request: BatchRequest): RowBatch | undefined {
    return this.store.batch?.(request);
  }

  /** An id's value, for a row. IRIs are strings and need no copy. Testing the id avoids loading the value. */
  take(id: number): Value | undefined {
    const value = this.#dictionary.value(id);
    return id <= this.#lastIri ? value : copyForRow(value);
  }
}
