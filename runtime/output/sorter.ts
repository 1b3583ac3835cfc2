import { compare } from "../order.js";
import type { Run } from "../query/run.js";
import type { Row, Value } from "../values.js";

type Key = Value | undefined;

interface Entry {
  readonly first: Key;
  readonly rest: readonly Key[];
  readonly row: Row;
  /** Breaks ties, so that pages of one order fit together. */
  readonly arrival: number;
  readonly identity: number | undefined;
}

/** An entry's fields and list of keys take about as much memory as this many values of a row. */
const ENTRY_WIDTH = 4;

/** Absent keys go last in both directions. */
function compareKeys(a: Key, b: Key, sign: number): number {
  if (a === undefined || b === undefined) return a === b ? 0 : a === undefined ? 1 : -1;
  return sign * compare(a, b);
}

/** Sorts rows by their keys, keeping only the first `capacity`: in a heap, with the last of them on top. */
export class Sorter {
  /** The first key of the last row kept, once a row must beat it, if it is a number. Else NaN. */
  cutoff = NaN;
  private readonly entries: Entry[] = [];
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
    this.room = capacity > run.maxRows ? run.room(columnCount + signs.length + ENTRY_WIDTH) : run.maxRows;
  }

  /** Whether a row with this first key is sure not to be kept. */
  excludes(first: Key): boolean {
    return this.entries.length >= this.capacity && compareKeys(first, this.entries[0].first, this.signs[0]) > 0;
  }

  /** Of the rows kept, only the first of each `identity` is returned. */
  add(first: Key, rest: readonly Key[], row: Row, identity?: number): void {
    const { entries, capacity } = this;
    const entry = { first, rest, row, arrival: this.arrivals++, identity };
    if (entries.length < capacity) {
      if (entries.push(entry) > this.room) this.room = this.run.spill(entries);
      if (entries.length < capacity) return;
      for (let at = (capacity >> 1) - 1; at >= 0; at--) this.sink(entries[at], at);
    } else if (this.order(entry, entries[0]) < 0) this.sink(entry, 0);
    const last = entries[0].first;
    this.cutoff = typeof last === "number" ? last : NaN;
  }

  rows(offset: number): Row[] {
    if (this.run.dropped > 0) return this.entries.map(({ row }) => row);
    const seen = new Set<number>();
    const rows: Row[] = [];
    for (const { row, identity } of this.entries.sort((a, b) => this.order(a, b))) {
      if (identity === undefined || seen.size < seen.add(identity).size) rows.push(row);
    }
    return offset > 0 ? rows.slice(offset) : rows;
  }

  private order(a: Entry, b: Entry): number {
    if (--this.fuel < 0) this.fuel = this.run.poll();
    let order = compareKeys(a.first, b.first, this.signs[0]);
    for (let i = 0; order === 0 && i < a.rest.length; i++) order = compareKeys(a.rest[i], b.rest[i], this.signs[i + 1]);
    return order || a.arrival - b.arrival;
  }

  private sink(entry: Entry, from: number): void {
    const { entries } = this;
    let at = from;
    for (let child = 2 * at + 1; child < entries.length; child = 2 * at + 1) {
      if (child + 1 < entries.length && this.order(entries[child + 1], entries[child]) > 0) child++;
      if (this.order(entries[child], entry) < 0) break;
      entries[at] = entries[child];
      at = child;
    }
    entries[at] = entry;
  }
}
