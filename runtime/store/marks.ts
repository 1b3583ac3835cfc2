import { NO_IDS } from "./ids.js";
import type { Index } from "./links.js";
import type { Slots } from "./slots.js";

/** The partners of one key at a time, spread over an array, so that a cyclic join tests its closing link with one load. */
export class Marks {
  #counts = NO_IDS;
  #key = 0;

  /** Returns how often each id is a partner of `key`, by the partners' slots. Always pass the same index. */
  of(index: Index, slots: Slots, key: number): Int32Array {
    if (this.#counts === NO_IDS) this.#counts = new Int32Array(slots.size);
    if (key !== this.#key) {
      count(this.#counts, index, slots, this.#key, -1);
      count(this.#counts, index, slots, key, 1);
      this.#key = key;
    }
    return this.#counts;
  }

  /** The sum of the marks of `ids[start]` up to `ids[end]`. */
  total(slots: Slots, ids: Int32Array, start: number, end: number): number {
    const counts = this.#counts;
    const { first, span } = slots;
    let total = 0;
    for (let i = start; i < end; i++) {
      const slot = (ids[i] - first) | 0;
      total += counts[slot >>> 0 < span ? slot : slots.find(ids[i])];
    }
    return total;
  }
}

function count(counts: Int32Array, index: Index, slots: Slots, key: number, change: number): void {
  const { start, to } = index;
  const slot = index.slots.of(key);
  for (let i = start[slot], end = start[slot + 1]; i < end; i++) counts[slots.of(to[i])] += change;
}
