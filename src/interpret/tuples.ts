import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import { keyOf, type Maybe } from "./values.js";

export type Tuple = readonly Value[];

interface Index {
  readonly columns: readonly number[];
  readonly tuples: Map<string, Tuple[]>;
}

function addTo({ columns, tuples }: Index, tuple: Tuple): void {
  memo(tuples, keyOf(columns.map((column) => tuple[column])), () => []).push(tuple);
}

/** A set of tuples. */
export class Tuples {
  readonly all: Tuple[] = [];
  private readonly byKey = new Map<string, Value[]>();
  private readonly indexes = new Map<string, Index>();
  private projection: Tuples | undefined;

  /**
   * `valueColumn` is for a `MIN` or `MAX` that is still improving.
   * It is no part of a tuple's key, nor of any index.
   */
  constructor(private readonly valueColumn = -1) {}

  /** Adds the tuple unless one with its key is there, and returns the one that is there now. */
  add(tuple: Value[]): Value[] {
    const key = keyOf(this.valueColumn < 0 ? tuple : tuple.toSpliced(this.valueColumn, 1));
    const known = this.byKey.get(key);
    if (known) return known;
    this.byKey.set(key, tuple);
    this.all.push(tuple);
    for (const index of this.indexes.values()) addTo(index, tuple);
    this.projection?.add([tuple[0]]);
    return tuple;
  }

  /** A superset of the tuples that have these values. An absent value matches any. */
  having(values: readonly Maybe[]): readonly Tuple[] {
    const columns = [...values.keys()].filter((column) => values[column] !== undefined && column !== this.valueColumn);
    if (columns.length === 0) return this.all;
    const { tuples } = memo(this.indexes, columns.join(), () => {
      const index: Index = { columns, tuples: new Map() };
      for (const tuple of this.all) addTo(index, tuple);
      return index;
    });
    return tuples.get(keyOf(columns.map((column) => values[column]))) ?? [];
  }

  /** The set of the first column's values, which grows with this one. */
  firstColumn(): Tuples {
    if (this.projection) return this.projection;
    this.projection = new Tuples();
    for (const [first] of this.all) this.projection.add([first]);
    return this.projection;
  }
}
