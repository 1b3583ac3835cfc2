import { failure } from "../errors.js";
import { heapLimit } from "../heap.js";
import { MAX_DATA_NESTING } from "../limits.js";
import { copyForRow, outOfMemory } from "../memory.js";
import type { View } from "../query/view.js";
import type { Store } from "../store/store.js";
import type { Value } from "../values.js";
import type { Reusable, Scratch } from "./scratch.js";
import { ValueTable } from "./value-table.js";

/** Stops a rule that counts for ever within seconds, long before `maxFacts` would. */
const MOST_VALUES = 2 ** 24;

const SMALL_NUMBERS = 256;

/** A run's dictionary: the layer's ids, and after them those of the values that the run computes and the layer lacks. */
export class Computed implements Reusable {
  /** The first id that is not the layer's. */
  readonly base: number;
  private readonly table = new ValueTable();
  /** The ids of the whole numbers that counts and depths mostly are, or 0. */
  private readonly smallIds = new Int32Array(SMALL_NUMBERS);

  /** Make it after taking the query's columns. */
  constructor(private readonly layer: View) {
    this.base = layer.idCount;
  }

  get size(): number {
    return this.table.size;
  }

  get store(): Store {
    return this.layer.store;
  }

  get bytes(): number {
    return this.table.bytes;
  }

  /** The value's id. A value that has none gets one. */
  idOf(value: Value): number {
    if (typeof value !== "number" || (value & (SMALL_NUMBERS - 1)) !== value) return this.number(value);
    this.smallIds[value] ||= this.number(value);
    return this.smallIds[value];
  }

  private number(value: Value): number {
    const { table, base } = this;
    // Looking here first also weighs a string or an array before the layer reads all of it.
    const known = typeof value === "number" ? 0 : table.find(value);
    if (known !== 0) return base + known - 1;
    const stored = this.layer.idOf(value);
    if (stored < base) return stored;
    const number = table.add(value);
    if (table.depth > MAX_DATA_NESTING) {
      throw failure("evaluation", "limit_exceeded", `A computed value is nested more than ${MAX_DATA_NESTING} deep.`);
    }
    if (number > MOST_VALUES || 2 * table.weight > heapLimit()) throw outOfMemory("The set of computed values is");
    return base + number - 1;
  }

  /** An id's value, which must not be changed. */
  value(id: number): Value | undefined {
    return id < this.base ? this.layer.value(id) : this.table.values[id - this.base + 1];
  }

  /** An id's value, for a row. */
  take(id: number): Value | undefined {
    return id < this.base ? this.layer.take(id) : copyForRow(this.table.values[id - this.base + 1]);
  }

  clear(): void {
    this.smallIds.fill(0);
    this.table.clear();
  }

  release(): void {
    this.smallIds.fill(0);
    this.table.release();
  }
}

/**
 * A `FIBER`'s responses take ids that computed values had. This gives those values new ids, in the relations and in
 * the bindings that it returns. A binding's last id is its response's.
 */
export function renumber(from: Computed, to: Computed, bindings: readonly number[][], scratch: Scratch): number[][] {
  const moved = (id: number): number => (id < from.base ? id : to.idOf(from.value(id) ?? null));
  const logs = scratch.relations.map(({ log, size, width }) => log.slice(0, size * width).map(moved));
  const renumbered = bindings.map((binding) => binding.map((id, i) => (i + 1 < binding.length ? moved(id) : id)));
  for (const table of scratch.tables) table.clear();
  scratch.relations.forEach((relation, i) => {
    const { width } = relation;
    for (let at = 0; at < logs[i].length; at += width) relation.addWide(logs[i].subarray(at, at + width));
  });
  return renumbered;
}
