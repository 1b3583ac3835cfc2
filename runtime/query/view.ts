import type { Layer } from "../layer.js";
import type { Linked } from "../link/link.js";
import type { Store } from "../store/store.js";
import type { Table } from "../store/table.js";
import { copy, type Value } from "../values.js";

/** A layer as one query sees it, with the query's names resolved. Generated code calls it `layer`. */
export class View {
  /** Each id's value. */
  readonly values: readonly (Value | undefined)[];
  /** Every node's id is below this. */
  readonly nodeCount: number;
  /** The ids up to this are IRIs. */
  private readonly lastIri: number;

  constructor(
    readonly layer: Layer,
    readonly store: Store,
    readonly linked: Linked,
    readonly fingerprint: string,
  ) {
    this.values = store.graph.dictionary.values;
    this.nodeCount = store.graph.nodes.length;
    this.lastIri = layer.size;
  }

  /** The top-level instances of the query's n-th class, or all top-level resources. */
  topLevel(classIndex?: number): Table {
    return this.table(classIndex, false);
  }

  /** The same with the embedded ones. */
  nodes(classIndex?: number): Table {
    return this.table(classIndex, true);
  }

  /** A value's id. Ask only after taking the columns to compare it with, which may be the first to number it. */
  idOf(value: Value): number {
    return this.store.graph.dictionary.idOf(value);
  }

  /** Above every id that the columns taken so far can yield. */
  get idCount(): number {
    return this.values.length;
  }

  /** An id's value, which must not be changed. */
  value(id: number): Value | undefined {
    return this.values[id];
  }

  /** An id's value, for a row. IRIs are strings and need no copy. Testing the id avoids loading the value. */
  take(id: number): Value | undefined {
    return id <= this.lastIri ? this.values[id] : copy(this.values[id]);
  }

  private table(classIndex: number | undefined, withEmbedded: boolean): Table {
    const classIri = classIndex === undefined ? undefined : this.linked.classes.patterns[classIndex];
    return this.store.table(classIri, withEmbedded);
  }
}
