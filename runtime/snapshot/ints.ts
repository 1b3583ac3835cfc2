import { type Extent, INTS_PER_BLOCK } from "./format.js";
import type { Input } from "./input.js";

/** How many decoded blocks a snapshot keeps. */
const CACHED_BLOCKS = 8192;

/** A stored sequence of integers, none of which is negative or reaches `limit`. */
export class Ints {
  readonly length: number;
  private last: Int32Array = new Int32Array(0);
  private lastStart = 0;

  constructor(
    private readonly input: Input,
    private readonly extent: Extent,
    private readonly limit: number,
  ) {
    this.length = extent[0];
  }

  at(index: number): number {
    if ((index - this.lastStart) >>> 0 >= this.last.length) this.load(index);
    return this.last[index - this.lastStart];
  }

  /** Copies the entries from `from` on, bypassing the cache. */
  copyTo(target: Int32Array, from = 0): Int32Array {
    if (from + target.length > this.length) throw this.input.damaged("a sequence is too short");
    for (let done = 0; done < target.length; ) {
      const skipped = (from + done) % INTS_PER_BLOCK;
      const whole = skipped === 0 ? target.length - done - ((target.length - done) % INTS_PER_BLOCK) : 0;
      const count = whole || Math.min(INTS_PER_BLOCK - skipped, target.length - done);
      if (whole > 0) this.decode((from + done) / INTS_PER_BLOCK, target.subarray(done, done + count));
      else {
        this.load(from + done);
        target.set(this.last.subarray(skipped, skipped + count), done);
      }
      done += count;
    }
    return target;
  }

  slice(from = 0, to = this.length): Int32Array {
    if (to < from || to > this.length) throw this.input.damaged("a sequence is too short");
    return this.copyTo(new Int32Array(to - from), from);
  }

  /** In an ascending sequence, the first position whose entry is not below `value`. */
  seek(value: number): number {
    const { last, lastStart } = this;
    const isNear = last[0] <= value && value <= last[last.length - 1];
    let low = isNear ? lastStart : 0;
    let high = isNear ? lastStart + last.length : this.length;
    // Entries are different, which bounds the search: in a run with no gaps, to one position.
    if (low < high) high = Math.max(low, Math.min(high, low + value - this.at(low)));
    if (low < high && this.at(high - 1) < value) return high;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.at(middle) < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The position of `value` in an ascending sequence, or -1. */
  indexOf(value: number): number {
    const at = this.seek(value);
    return at < this.length && this.at(at) === value ? at : -1;
  }

  private load(index: number): void {
    if (!(index >= 0 && index < this.length)) throw this.input.damaged("a sequence is too short");
    const { cache } = this.input;
    const n = Math.floor(index / INTS_PER_BLOCK);
    // A sequence's blocks come just before its root, and each takes more than a byte, so no other has this key.
    const key = this.extent[1] - n;
    let block = cache.get(key);
    const length = Math.min(INTS_PER_BLOCK, this.length - n * INTS_PER_BLOCK);
    if (block?.length !== length) {
      block = this.decode(n, new Int32Array(length));
      if (cache.size === CACHED_BLOCKS) cache.clear();
      cache.set(key, block);
    }
    this.last = block;
    this.lastStart = n * INTS_PER_BLOCK;
  }

  /** Fills `target` from the blocks from the `first` on. */
  private decode(first: number, target: Int32Array): Int32Array {
    const { input, extent } = this;
    const last = first + Math.floor((target.length - 1) / INTS_PER_BLOCK);
    for (let n = first; n <= last; ) {
      const blocks = input.blocksOf(extent, INTS_PER_BLOCK, n, last);
      blocks.unpackAll(target, 0 - first * INTS_PER_BLOCK, (this.limit - 1) | 0);
      n = blocks.past;
    }
    return target;
  }
}
