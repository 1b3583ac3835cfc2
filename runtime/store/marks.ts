import type { Index } from "./links.js";

/** The partners of one key at a time, spread over an array, so that a cyclic join tests its closing link with one load. */
export class Marks {
  private counts: Int32Array | undefined;
  private key = 0;

  constructor(private readonly idCount: number) {}

  /** Returns how often each id is a partner of `key`. Always pass the same index. */
  of(index: Index, key: number): Int32Array {
    this.counts ??= new Int32Array(this.idCount);
    if (key !== this.key) {
      this.count(this.counts, index, this.key, -1);
      this.count(this.counts, index, key, 1);
      this.key = key;
    }
    return this.counts;
  }

  private count(counts: Int32Array, { start, to, limit }: Index, key: number, change: number): void {
    if (key < limit) for (let i = start[key], end = start[key + 1]; i < end; i++) counts[to[i]] += change;
  }
}
