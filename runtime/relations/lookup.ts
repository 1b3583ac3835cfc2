import { IdTable } from "./id-table.js";
import { EMPTY, grown, mix, type Tuples } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";
import { TupleTable } from "./tuple-table.js";

/** A relation of up to this size is not worth measuring. */
const TINY = 8;

/**
 * An index on up to three columns of a relation. The other columns of a key's tuples lie side by side in `cells`,
 * from `runs[at]` up to `runs[at + 1]`, where `at` is what a `find` method returns. A full run moves to the end.
 */
export class Lookup implements Reusable {
  size = 0;
  /** For each key: its run's start and end, and the end of its room. The first is the empty run of a missing key. */
  runs: Int32Array = new Int32Array(3);
  cells = EMPTY;
  private used = 0;
  private keyCount = 0;
  private readonly ids: IdTable;
  private readonly keys: TupleTable;
  private readonly others: readonly number[];
  private measuredSize = TINY;
  private measured = 1;

  constructor(
    scratch: Scratch,
    private readonly tuples: Tuples,
    private readonly columns: readonly number[],
  ) {
    this.ids = scratch.keep(new IdTable(scratch));
    this.keys = scratch.keep(new TupleTable(scratch, 3));
    this.others = Array.from({ length: tuples.width }, (_, i) => i).filter((column) => !columns.includes(column));
  }

  get bytes(): number {
    return 4 * (this.runs.length + this.cells.length);
  }

  /** For a key of one column. */
  findId(id: number): number {
    return 3 * this.ids.ordinal(id);
  }

  /** For a key of three columns, or of two and a 0. Most missing keys show by their first id, without hashing. */
  find(a: number, b: number, c: number): number {
    return this.ids.has(a) ? 3 * this.keys.ordinal(a, b, c) : 0;
  }

  /** Takes in the relation's tuples up to `size`. Only this replaces `runs` and `cells`. */
  cover(size: number): void {
    if (this.size === 0 && size > TINY) this.reserveRuns(size);
    const { others } = this;
    const { log, width } = this.tuples;
    for (let tuple = this.size; tuple < size; tuple++) {
      const start = tuple * width;
      const at = this.runOf(log, start);
      if (this.runs[at + 1] === this.runs[at + 2]) this.move(at);
      const { runs, cells } = this;
      for (let i = 0; i < others.length; i++) cells[runs[at + 1]++] = log[start + others[i]];
    }
    if (size > this.size) this.size = size;
  }

  /** About how many tuples share a tuple's key. It needs no index, and is measured anew when the relation has doubled. */
  fanout(): number {
    const { size } = this.tuples;
    if (size > 2 * this.measuredSize) {
      this.measuredSize = size;
      this.measured = sampledFanout(this.tuples, this.columns);
    }
    return this.measured;
  }

  clear(): void {
    this.size = this.used = this.keyCount = 0;
    this.measuredSize = TINY;
    this.measured = 1;
  }

  release(): void {
    this.runs = new Int32Array(3);
    this.cells = EMPTY;
    this.clear();
  }

  /** Where the run of a tuple's key is in `runs`. A new key gets an empty one. */
  private runOf(log: Int32Array, start: number): number {
    const { columns, ids, keys } = this;
    const first = log[start + columns[0]];
    let key = ids.add(first);
    if (columns.length > 1)
      key = keys.add(first, log[start + columns[1]], columns.length > 2 ? log[start + columns[2]] : 0);
    const at = 3 * key + 3;
    if (key === this.keyCount) {
      this.keyCount++;
      if (at >= this.runs.length) this.runs = grown(this.runs, 2 * at);
      this.runs[at] = this.runs[at + 1] = this.runs[at + 2] = 0;
    }
    return at;
  }

  /** Gives each key just the room that the first `size` tuples need, so that no run moves while they are taken in. */
  private reserveRuns(size: number): void {
    const { log, width } = this.tuples;
    const stride = this.others.length;
    if (size * stride >= 2 ** 31) throw new RangeError("a relation is too large");
    for (let start = 0; start < size * width; start += width) {
      const at = this.runOf(log, start);
      this.runs[at + 2] += stride;
    }
    const { runs } = this;
    let used = 0;
    for (let at = 3; at <= 3 * this.keyCount; at += 3) {
      runs[at] = runs[at + 1] = used;
      used += runs[at + 2];
      runs[at + 2] = used;
    }
    this.used = used;
    if (used > this.cells.length) this.cells = new Int32Array(used);
  }

  private move(at: number): void {
    const { runs, used } = this;
    const start = runs[at];
    const length = runs[at + 1] - start;
    const end = used + (2 * length || this.others.length);
    if (end >= 2 ** 31) throw new RangeError("a relation is too large");
    if (end > this.cells.length) this.cells = grown(this.cells, 2 * end);
    const { cells } = this;
    for (let i = 0; i < length; i++) cells[used + i] = cells[start + i];
    runs[at] = used;
    runs[at + 1] = used + length;
    runs[at + 2] = this.used = end;
  }
}

/**
 * Estimates how many tuples agree with a given one in some columns, from how often two drawn at random agree.
 * The draws are the same each time, so that a query picks the same joins and gives its rows in the same order.
 */
function sampledFanout({ log, width, size }: Tuples, columns: readonly number[]): number {
  const draws = Math.ceil(4 * Math.sqrt(size));
  const counts = new Map<number, number>();
  let agreeing = 0;
  for (let draw = 0; draw < draws; draw++) {
    const start = ((mix(mix(0, draw), size) >>> 0) % size) * width;
    const key = columns.reduce((hash, column) => mix(hash, log[start + column]), 0);
    const count = counts.get(key) ?? 0;
    agreeing += count;
    counts.set(key, count + 1);
  }
  return Math.max(1, (size * agreeing) / ((draws * (draws - 1)) / 2));
}
