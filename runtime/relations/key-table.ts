import type { Reusable, Scratch } from "./scratch.js";
import { TupleTable } from "./tuple-table.js";

const ENTRIES = 4096;
/** About 3 GB. Only a `DISTINCT` aggregate gets this far, since its values are no rows for `maxRows` to count. */
const MOST_KEYS = 2 ** 27;

/** A column's values have neighbouring ids, so the keys of a few small columns never share an entry. */
const entryOf = (a: number, b: number, c: number): number => 4 * (((a << 6) ^ b ^ Math.imul(c, 0x208)) & (ENTRIES - 1));

/** Numbers the keys of two or three ids that tell groups or rows apart. Recent ones are found without hashing. */
export class KeyTable implements Reusable {
  size = 0;
  private readonly all: TupleTable;
  /** For each entry: a key's three ids, and its number plus one. */
  private readonly recent = new Int32Array(4 * ENTRIES);

  constructor(scratch: Scratch) {
    this.all = new TupleTable(scratch, 3);
  }

  get bytes(): number {
    return this.all.bytes;
  }

  /** Returns the key's number, which for a new one is the size before. */
  add(a: number, b: number, c: number): number {
    const { recent } = this;
    const at = entryOf(a, b, c);
    const isRecent = recent[at] === a && recent[at + 1] === b && recent[at + 2] === c && recent[at + 3] !== 0;
    return isRecent ? recent[at + 3] - 1 : this.remember(at, a, b, c);
  }

  clear(): void {
    this.forget();
    this.all.clear();
  }

  release(): void {
    this.forget();
    this.all.release();
  }

  private remember(at: number, a: number, b: number, c: number): number {
    const { recent, all } = this;
    if (all.size === MOST_KEYS) throw new RangeError("there are too many distinct values");
    const number = all.add(a, b, c);
    this.size = all.size;
    recent[at] = a;
    recent[at + 1] = b;
    recent[at + 2] = c;
    recent[at + 3] = number + 1;
    return number;
  }

  private forget(): void {
    const { log } = this.all;
    if (this.size > ENTRIES) this.recent.fill(0);
    else for (let i = 0; i < 3 * this.size; i += 3) this.recent[entryOf(log[i], log[i + 1], log[i + 2]) + 3] = 0;
    this.size = 0;
  }
}
