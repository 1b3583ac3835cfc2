import { sampledFanout } from "./fanout.js";
import { IdTable } from "./id-table.js";
import { EMPTY, grown, type Tuples } from "./log.js";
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
    const { columns, others, ids, keys } = this;
    const { log, width } = this.tuples;
    for (; this.size < size; this.size++) {
      const start = this.size * width;
      const first = log[start + columns[0]];
      const known = columns.length === 1 ? ids.size : keys.size;
      let key = ids.add(first);
      if (columns.length > 1)
        key = keys.add(first, log[start + columns[1]], columns.length > 2 ? log[start + columns[2]] : 0);
      const at = 3 * key + 3;
      if (key === known) this.open(at);
      if (this.runs[at + 1] === this.runs[at + 2]) this.move(at);
      const { runs, cells } = this;
      for (let i = 0; i < others.length; i++) cells[runs[at + 1]++] = log[start + others[i]];
    }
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
    this.size = this.used = 0;
    this.measuredSize = TINY;
    this.measured = 1;
  }

  release(): void {
    this.runs = new Int32Array(3);
    this.cells = EMPTY;
    this.clear();
  }

  private open(at: number): void {
    if (at >= this.runs.length) this.runs = grown(this.runs, 2 * at);
    this.runs[at] = this.runs[at + 1] = this.runs[at + 2] = 0;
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
