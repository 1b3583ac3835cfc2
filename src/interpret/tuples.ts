import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import { keyOf } from "./values.js";

export type Tuple = readonly Value[];

/** A set of tuples. */
export class Tuples {
  readonly all: Tuple[] = [];
  private readonly keys = new Set<string>();
  private readonly byColumn = new Map<number, Map<string, Tuple[]>>();
  private projection: Tuples | undefined;

  /** Returns whether the tuple is new. */
  add(tuple: Tuple): boolean {
    const key = keyOf(tuple);
    if (this.keys.has(key)) return false;
    this.keys.add(key);
    this.all.push(tuple);
    for (const [column, index] of this.byColumn) file(index, column, tuple);
    this.projection?.add([tuple[0]]);
    return true;
  }

  having(column: number, value: Value): readonly Tuple[] {
    const index = memo(this.byColumn, column, () => {
      const made = new Map<string, Tuple[]>();
      for (const tuple of this.all) file(made, column, tuple);
      return made;
    });
    return index.get(keyOf(value)) ?? [];
  }

  /** The set of the first column's values, which grows with this one. */
  firstColumn(): Tuples {
    if (this.projection) return this.projection;
    this.projection = new Tuples();
    for (const [first] of this.all) this.projection.add([first]);
    return this.projection;
  }
}

function file(index: Map<string, Tuple[]>, column: number, tuple: Tuple): void {
  const key = keyOf(tuple[column]);
  const tuples = index.get(key);
  if (tuples) tuples.push(tuple);
  else index.set(key, [tuple]);
}
