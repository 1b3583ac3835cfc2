import type { Index } from "./links.js";
import type { Slots } from "./slots.js";

/** The partners of one key at a time, spread over an array, so that a cyclic join tests its closing link with one load. */
export class Marks {
  #counts: Int32Array | undefined;
  #key = 0;

  /** Returns how often each id is a partner of `key`, by the partners' slots. Always pass the same index. */
  of(index: Index, slots: Slots, key: number): Int32Array {
    this.#counts ??= new Int32Array(slots.size);
    if (key !== this.#key) {
      count(this.#counts, index, slots, this.#key, -1);
      count(this.#counts, index, slots, key, 1);
      this.#key = key;
    }
    return this.#counts;
  }
}

function count(counts: Int32Array, index: Index, slots: Slots, key: number, change: number): void {
  const { start, to } = index;
  const slot = index.slots.of(key);
  for (let i = start[slot], end = start[slot + 1]; i < end; i++) counts[slots.of(to[i])] += change;
}
