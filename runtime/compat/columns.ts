// The tables and columns that modules of `abi/1` read: the store's, spread over arrays that are indexed by id.

import { memo } from "../memo.js";
import { copyForRow } from "../memory.js";
import type { Column } from "../store/column.js";
import { elementLinks } from "../store/elements.js";
import { PatchedColumn } from "../store/patched.js";
import type { ColumnName, Store } from "../store/store.js";
import type { Value } from "../values.js";
import { Links } from "./links.js";

/** A snapshot with more values than this is not decoded whole. */
const MOST_DECODED = 2 ** 24;

type Values = (Value | undefined)[];

/** What the modules that run on one store share. */
export class WideStore {
  /** Every node's id is below this. */
  readonly nodeCount: number;
  private readonly columns = new Map<Column, WideColumn>();
  private decoded: Values | undefined;

  constructor(readonly store: Store) {
    this.nodeCount = store.column({ withEmbedded: true }).subjects.reduce((a, b) => Math.max(a, b), 0) + 1;
  }

  /** Each id's value. It grows as columns add values to the dictionary. */
  get values(): Readonly<Values> {
    const { dictionary } = this.store;
    if (dictionary.first === 0) return dictionary.values;
    if (dictionary.first > MOST_DECODED) {
      return new Proxy([], { get: (_, key) => (key === "length" ? dictionary.size : dictionary.value(Number(key))) });
    }
    this.decoded ??= [];
    this.catchUp();
    return this.decoded;
  }

  column(name: ColumnName): WideColumn {
    const column = this.store.column(name);
    return memo(this.columns, column, () => new WideColumn(this, name, column));
  }

  /** Decodes the values that the dictionary has gained. Call it after anything that may add some. */
  catchUp(): void {
    const { decoded, store } = this;
    while (decoded && decoded.length < store.dictionary.size) decoded.push(store.dictionary.value(decoded.length));
  }
}

/** A table or a column. Every array says "absent" at the id 0, and is built on first use. */
export class WideColumn {
  /** Ascending. */
  readonly subjects: Int32Array;
  private byId: Values | undefined;
  private isFlat = false;
  private readonly forms: {
    has?: Uint8Array;
    numbers?: Float64Array;
    ids?: Int32Array;
    nodes?: Int32Array;
    whole?: Links;
    elements?: Links;
  } = {};

  constructor(
    private readonly wide: WideStore,
    private readonly name: ColumnName,
    private readonly column: Column,
  ) {
    this.subjects = column instanceof PatchedColumn ? column.subjects.toSorted() : column.subjects;
  }

  /** A table's column of an unquoted property. */
  property(name: string): WideColumn {
    return this.wide.column({ ...this.name, keys: this.wide.store.schema.properties.get(name) ?? [] });
  }

  /** A table's column of a quoted property. */
  key(key: string): WideColumn {
    return this.wide.column({ ...this.name, keys: [key] });
  }

  get length(): WideColumn {
    return this.wide.column({ ...this.name, part: "length" });
  }

  item(position: number): WideColumn {
    return this.wide.column({ ...this.name, part: position });
  }

  take(id: number): Value | undefined {
    const value = (this.byId ?? this.values)[id];
    return this.isFlat ? value : copyForRow(value);
  }

  get values(): Readonly<Values> {
    if (this.byId) return this.byId;
    this.byId = this.spread<Value | undefined, Values>(
      this.column.values,
      new Array(this.wide.nodeCount).fill(undefined),
    );
    this.isFlat = this.column.isFlat;
    return this.byId;
  }

  get has(): Uint8Array {
    this.forms.has ??= this.spread(this.column.has, new Uint8Array(this.wide.nodeCount));
    return this.forms.has;
  }

  get numbers(): Float64Array {
    this.forms.numbers ??= this.spread(this.column.numbers, new Float64Array(this.wide.nodeCount).fill(NaN));
    return this.forms.numbers;
  }

  get ids(): Int32Array {
    this.forms.ids ??= this.spread(this.column.ids, new Int32Array(this.wide.nodeCount));
    this.wide.catchUp();
    return this.forms.ids;
  }

  /** The node that each value is or refers to, else 0. */
  get nodes(): Int32Array {
    if (this.forms.nodes) return this.forms.nodes;
    const { has } = this.wide.column({ withEmbedded: true });
    const isNode = (id: number): boolean => id < has.length && has[id] === 1;
    const { ids } = this;
    this.forms.nodes = this.subjects.every((subject) => isNode(ids[subject]))
      ? ids
      : ids.map((id) => (isNode(id) ? id : 0));
    return this.forms.nodes;
  }

  get whole(): Links {
    const { subjects, ids } = this;
    this.forms.whole ??= new Links(
      subjects,
      subjects.map((subject) => ids[subject]),
      ids.length,
    );
    return this.forms.whole;
  }

  get elements(): Links {
    if (this.forms.elements) return this.forms.elements;
    const links = elementLinks(this.column);
    this.wide.catchUp();
    let { subjects, targets } = links;
    if (this.column instanceof PatchedColumn) {
      subjects = subjects.toSorted();
      targets = new Int32Array(subjects.length);
      for (let at = 0; at < subjects.length; at += links.forward.degree(subjects[at])) {
        targets.set(links.forward.partners(subjects[at]), at);
      }
    }
    this.forms.elements = new Links(subjects, targets, this.wide.nodeCount);
    return this.forms.elements;
  }

  private spread<T, A extends Record<number, T>>(bySlot: ArrayLike<T>, byId: A): A {
    const { subjects, slots } = this.column;
    const target: Record<number, T> = byId;
    for (let i = 0; i < subjects.length; i++) target[subjects[i]] = bySlot[slots.of(subjects[i])];
    return byId;
  }
}
