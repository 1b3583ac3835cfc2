import { memo } from "../memo.js";
import { type Embedded, isEmbedded, own, type Value } from "../values.js";
import { IS_A, irisAt } from "../vocabulary.js";
import type { BatchRequest, RowBatch } from "./batch.js";
import type { Column } from "./column.js";
import type { Dictionary } from "./dictionary.js";
import { Schema } from "./schema.js";

/** A set of nodes: those whose `is_a` names one of `classes`, or all; top-level ones, or embedded ones too. */
export interface TableName {
  readonly classes?: readonly string[];
  readonly withEmbedded: boolean;
}

/** A table, or with `keys` its column, in which a node has the value of the first of them that it has. */
export interface ColumnName extends TableName {
  readonly keys?: readonly string[];
  /** Stands for the length of the value, an array, or for its element at a position. */
  readonly part?: "length" | number;
}

/** How often each key occurs as a property, and each IRI in an `is_a`. Nothing in them is 0. */
export interface Census {
  readonly keys: ReadonlyMap<string, number>;
  readonly classes: ReadonlyMap<string, number>;
}

/**
 * A layer as queries see it. A *node* is a resource, top-level or embedded, and equal embedded ones are one node.
 * Values and nodes have ids, and columns are made on demand.
 */
export abstract class Store {
  readonly schema: Schema = new Schema(this);
  readonly #columns = new Map<string, Column>();

  constructor(
    readonly dictionary: Dictionary,
    /** The ids from 1 to this are the IRIs of the resources that were there before any edit, in their order. */
    readonly lastIri: number,
  ) {}

  abstract readonly census: Census;
  /** The store's own object: never change it. */
  abstract node(id: number): Embedded | undefined;
  /** How often other nodes hold this embedded one. */
  abstract references(id: number): number;
  protected abstract makeColumn(name: ColumnName): Column;
  /** Only where values must be decoded. */
  batch?(request: BatchRequest): RowBatch | undefined;

  column(name: ColumnName): Column {
    const key = JSON.stringify([name.classes, name.withEmbedded, name.keys, name.part]);
    return memo(this.#columns, key, () => this.makeColumn(name));
  }

  /** The table whose slots a column shares: its class's. A column of all nodes has its own. */
  tableOf({ classes, withEmbedded, keys }: ColumnName): Column | undefined {
    return classes && keys && this.column({ classes, withEmbedded });
  }

  /** Whether a node is a top-level one. */
  isTopLevel(id: number): boolean {
    return id <= this.lastIri || typeof this.dictionary.value(id) === "string";
  }

  /** Reads a column's value from a node's object. */
  reader({ classes, withEmbedded, keys, part }: ColumnName): (id: number) => Value | undefined {
    const wanted = classes && new Set(classes);
    return (id) => {
      const node = this.node(id);
      if (!node || !(withEmbedded || this.isTopLevel(id))) return undefined;
      if (wanted && !irisAt(node, IS_A).some((iri) => wanted.has(iri))) return undefined;
      if (!keys) return true;
      for (const key of keys) {
        const value = key === "@id" && this.isTopLevel(id) ? undefined : own(node, key);
        if (value !== undefined) return partOf(value, part);
      }
      return undefined;
    };
  }
}

export function partOf(value: Value | undefined, part: ColumnName["part"]): Value | undefined {
  return part === undefined ? value : Array.isArray(value) ? value[part] : undefined;
}

/** Visits the embedded resources that a node holds itself or in its arrays. */
export function forEachEmbedded(holder: Value[] | Embedded, visit: (member: Embedded) => void): void {
  for (const member of Array.isArray(holder) ? holder : Object.values(holder)) {
    if (isEmbedded(member)) visit(member);
    else if (Array.isArray(member)) forEachEmbedded(member, visit);
  }
}
