import type { Run } from "../query/run.js";
import type { Row, Value } from "../values.js";
import { Sorter } from "./sorter.js";

type Key = Value | undefined;

/** The `Sorter` of `abi/1`, whose modules build a row before they sort it. */
export class RowSorter {
  cutoff = NaN;
  private readonly sorter: Sorter;

  constructor(signs: readonly number[], capacity: number, _columnCount: number, run: Run) {
    this.sorter = new Sorter(signs, 2);
    this.sorter.begin(capacity, run);
  }

  excludes(first: Key): boolean {
    this.sorter.key(0, first);
    return this.sorter.isExcluded;
  }

  /** Of the rows kept, only the first of each `identity` is returned. */
  add(first: Key, rest: readonly Key[], row: Row, identity?: number): void {
    const { sorter } = this;
    sorter.key(0, first);
    for (let i = 0; i < rest.length; i++) sorter.key(i + 1, rest[i]);
    sorter.carry(0, row);
    sorter.carry(1, identity);
    sorter.add();
    this.cutoff = sorter.cutoff;
  }

  rows(offset: number): Key[] {
    const { sorter } = this;
    const end = sorter.sort(0);
    const seen = new Set<Key>();
    const rows: Key[] = [];
    for (let i = 0; i < end; i++) {
      const identity = sorter.carried(i, 1);
      if (identity === undefined || seen.size < seen.add(identity).size) rows.push(sorter.carried(i, 0));
    }
    return offset > 0 ? rows.slice(offset) : rows;
  }
}
