import { compare } from "../order.js";
import type { Run } from "../query/run.js";
import type { Row, Value } from "../values.js";

type Key = Value | undefined;

/** Absent keys go last in both directions. */
function compareKeys(a: Key, b: Key, sign: number): number {
  if (a === undefined || b === undefined) return a === b ? 0 : a === undefined ? 1 : -1;
  return sign * compare(a, b);
}

/**
 * Sorts rows by their keys, keeping only the first `capacity`: in a heap, with the last of them on top.
 * Each row has a slot, and all keys lie in one array, so that a comparison follows no pointers.
 */
export class Sorter {
  /** The first key of the last row kept, once a row must beat it, if it is a number. Else NaN. */
  cutoff = NaN;
  private readonly kept: Row[] = [];
  private readonly identities: number[] = [];
  /** For each slot, its keys and then its arrival, which breaks ties so that pages of one order fit together. */
  private readonly keys: Key[] = [];
  private readonly slots: number[] = [];
  /** Where the next row goes. */
  private spare = 0;
  private arrivals = 0;
  private room: number;
  private fuel = 0;

  /** `signs` has 1 for each ascending key and -1 for each descending one. */
  constructor(
    private readonly signs: readonly number[],
    private readonly capacity: number,
    columnCount: number,
    private readonly run: Run,
  ) {
    this.room = capacity > run.maxRows ? run.rowsUntilCheck(columnCount + signs.length + 1) : run.maxRows;
  }

  /** Whether a row with this first key is sure not to be kept. */
  excludes(first: Key): boolean {
    return this.slots.length >= this.capacity && compareKeys(first, this.lastKey(), this.signs[0]) > 0;
  }

  /** Of the rows kept, only the first of each `identity` is returned. */
  add(first: Key, rest: readonly Key[], row: Row, identity?: number): void {
    const { keys, slots, capacity, spare } = this;
    let at = spare * (this.signs.length + 1);
    keys[at++] = first;
    for (let i = 0; i < rest.length; i++) keys[at++] = rest[i];
    keys[at] = this.arrivals++;
    this.kept[spare] = row;
    if (identity !== undefined) this.identities[spare] = identity;
    if (slots.length < capacity) {
      if (slots.push(spare) > this.room) this.room = this.run.checkRows(slots);
      this.spare = slots.length;
      if (slots.length < capacity) return;
      for (let i = (capacity >> 1) - 1; i >= 0; i--) this.sink(slots[i], i);
    } else if (this.order(spare, slots[0]) < 0) {
      this.spare = slots[0];
      this.sink(spare, 0);
    }
    const last = this.lastKey();
    this.cutoff = typeof last === "number" ? last : NaN;
  }

  rows(offset: number): Row[] {
    const { slots, kept, identities } = this;
    if (this.run.discarded > 0) return slots.map((slot) => kept[slot]);
    slots.sort((a, b) => this.order(a, b));
    const seen = new Set<number>();
    const firsts = identities.length > 0 ? slots.filter((slot) => seen.size < seen.add(identities[slot]).size) : slots;
    return (offset > 0 ? firsts.slice(offset) : firsts).map((slot) => kept[slot]);
  }

  private lastKey(): Key {
    return this.keys[this.slots[0] * (this.signs.length + 1)];
  }

  private order(a: number, b: number): number {
    if (--this.fuel < 0) this.fuel = this.run.poll();
    const { keys, signs } = this;
    const width = signs.length + 1;
    for (let i = 0; i < width; i++) {
      const x = keys[a * width + i];
      const y = keys[b * width + i];
      const sign = i < signs.length ? signs[i] : 1;
      if (typeof x !== "number" || typeof y !== "number") {
        const order = compareKeys(x, y, sign);
        if (order !== 0) return order;
      } else if (x !== y) return x < y ? -sign : sign;
    }
    return 0;
  }

  private sink(slot: number, from: number): void {
    const { slots } = this;
    let at = from;
    for (let child = 2 * at + 1; child < slots.length; child = 2 * at + 1) {
      if (child + 1 < slots.length && this.order(slots[child + 1], slots[child]) > 0) child++;
      if (this.order(slots[child], slot) < 0) break;
      slots[at] = slots[child];
      at = child;
    }
    slots[at] = slot;
  }
}
