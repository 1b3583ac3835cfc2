import { equal } from "../order.js";
import type { Value } from "../values.js";
import { doubledTable, firstEntry, hashOf } from "./hash.js";

/** The id of a value that the dictionary lacks. It is in no column and no index. */
export const UNKNOWN = 2 ** 30 - 1;

/** Values with the ids from 1 up to `size`. */
export interface NumberedValues {
  readonly size: number;
  idOf(value: Value): number;
  value(id: number): Value | undefined;
  /** Some of the first `count` values, which are IRIs, by id. */
  iris(count: number): readonly (Value | undefined)[];
}

/**
 * Numbers values, so that equal ones have one id. The id 0 stands for "absent". A `Map` would take several times the
 * memory, compare objects by identity, and hash a long string by its length alone.
 */
export class Dictionary implements NumberedValues {
  /** The values from the id `first` on. */
  readonly values: (Value | undefined)[];
  /** Above 0 only if the lower ids' values are read from a snapshot. */
  readonly first: number;
  /** In a store's, which its edits share: about how much memory their values take. Those stay when an edit is dropped. */
  editBytes = 0;
  /** Set when too much of that is garbage. Layers then move to new stores. */
  isRetired = false;
  readonly #stored: NumberedValues | undefined;
  #iris: readonly (Value | undefined)[] | undefined;
  /** An open-addressed table of hashes and ids. */
  #table = new Int32Array(16);

  constructor(stored?: NumberedValues) {
    this.values = stored ? [] : [undefined];
    this.first = stored?.size ?? 0;
    this.#stored = stored;
  }

  /** Above every id. */
  get size(): number {
    return this.first + this.values.length;
  }

  value(id: number): Value | undefined {
    return id < this.first ? this.#stored?.value(id) : this.values[id - this.first];
  }

  iris(count: number): readonly (Value | undefined)[] {
    if (this.#stored) return this.#stored.iris(count);
    this.#iris ??= this.values.slice(0, count + 1);
    return this.#iris;
  }

  idOf(value: Value): number {
    const stored = this.#stored?.idOf(value) ?? UNKNOWN;
    return stored !== UNKNOWN ? stored : this.#table[this.#entry(hashOf(value), value) + 1] || UNKNOWN;
  }

  intern(value: Value | undefined): number {
    if (value === undefined) return 0;
    const stored = this.#stored?.idOf(value) ?? UNKNOWN;
    if (stored !== UNKNOWN) return stored;
    const hash = hashOf(value);
    const table = this.#table;
    const at = this.#entry(hash, value);
    if (table[at + 1] !== 0) return table[at + 1];
    table[at] = hash;
    table[at + 1] = this.size;
    if (3 * this.values.push(value) > table.length) this.#table = doubledTable(table);
    return table[at + 1];
  }

  /** Where the value is in the table, or belongs. */
  #entry(hash: number, value: Value): number {
    const table = this.#table;
    let at = firstEntry(hash, table);
    while (
      table[at + 1] !== 0 &&
      (table[at] !== hash || !equal(this.values[table[at + 1] - this.first] ?? null, value))
    ) {
      at = (at + 2) & (table.length - 1);
    }
    return at;
  }
}
