import type { Index } from "../store/links.js";
import { IdTable } from "./id-table.js";
import type { Reusable, Scratch } from "./scratch.js";

/** For one run, the number of matches that a part of a join has for each id that it was tried with. */
export class Counts implements Reusable {
  readonly size = 0;
  private readonly ids: IdTable;
  private counts = new Float64Array(0);

  constructor(scratch: Scratch) {
    this.ids = scratch.keep(new IdTable(scratch));
  }

  get bytes(): number {
    return 8 * this.counts.length;
  }

  /** The count, or -1 if it is not known. */
  get(id: number): number {
    const ordinal = this.ids.ordinal(id);
    return ordinal === 0 ? -1 : this.counts[ordinal - 1];
  }

  set(id: number, count: number): void {
    const position = this.ids.add(id);
    if (position >= this.counts.length) {
      const larger = new Float64Array(2 * position + 16);
      larger.set(this.counts);
      this.counts = larger;
    }
    this.counts[position] = count;
  }

  clear(): void {}

  release(): void {
    this.ids.release();
    this.counts = new Float64Array(0);
  }
}

/** Adds a key's partners to a set, for an `OR` that is run as a union. */
export function addPartners(set: IdTable, { start, to, slots }: Index, key: number): void {
  const slot = slots.of(key);
  for (let i = start[slot]; i < start[slot + 1]; i++) set.add(to[i]);
}
