import { EMPTY, grown, mix, type Tuples } from "./log.js";
import type { Reusable } from "./scratch.js";

const FIRST_BUCKETS = 16;

/**
 * An index on some columns of a relation. Tuples whose keys hash alike form a chain, latest first, so its reader
 * compares the keys. `first` and `next` give positions plus one, and 0 at the end.
 */
export class Lookup implements Reusable {
  size = 0;
  next = EMPTY;
  private buckets = new Int32Array(FIRST_BUCKETS);
  private mask = FIRST_BUCKETS - 1;

  constructor(
    private readonly tuples: Tuples,
    private readonly columns: readonly number[],
  ) {}

  get bytes(): number {
    return 4 * (this.next.length + this.buckets.length);
  }

  first(hash: number): number {
    return this.buckets[hash & this.mask];
  }

  /** Takes in the relation's tuples up to `size`. */
  cover(size: number): void {
    if (size <= this.size) return;
    if (size >= this.next.length) this.next = grown(this.next, 2 * size);
    if (size > this.mask) this.emptyTo(2 ** (33 - Math.clz32(size)));
    const { columns, buckets, next, mask } = this;
    const { log, width } = this.tuples;
    for (let position = this.size; position < size; position++) {
      let hash = 0;
      for (let i = 0; i < columns.length; i++) hash = mix(hash, log[position * width + columns[i]]);
      next[position + 1] = buckets[hash & mask];
      buckets[hash & mask] = position + 1;
    }
    this.size = size;
  }

  clear(): void {
    this.emptyTo(FIRST_BUCKETS);
  }

  release(): void {
    this.next = this.buckets = new Int32Array(0);
    this.clear();
  }

  private emptyTo(bucketCount: number): void {
    if (bucketCount > this.buckets.length) this.buckets = new Int32Array(bucketCount);
    else this.buckets.fill(0, 0, bucketCount);
    this.mask = bucketCount - 1;
    this.size = 0;
  }
}
