import { firstEntry } from "./hash.js";
import { NO_IDS } from "./ids.js";

/** Ids that fill at least one part in this many of their range are looked up in an array, and sparser ones hashed. */
const MOST_RANGE_PER_ID = 32;

/**
 * Gives each id of a set a slot, so that arrays about the set are about as long as the set. Ids that lie close together
 * form a window, where the slot is `id - first`. Others are looked up. All that are not in the set share the slot
 * `span`, or have one in the window, and arrays say "absent" there.
 */
export class Slots {
  readonly first: number = 0;
  readonly span: number = 0;
  /** The length of an array by slot. */
  readonly size: number = 1;
  /** The slots outside the window, by `id - #low`. */
  readonly #direct = NO_IDS;
  readonly #low: number = 0;
  /** Or in a hash table of pairs of id and slot. */
  readonly #hashed = NO_IDS;
  readonly #parent: Slots | undefined;

  /**
   * `ids` may repeat. Outside a window their slots ascend in the order given. A window may be `slack` times as long as
   * the list. With a `parent`, its ids keep their slots.
   */
  constructor(ids: Int32Array, slack: number, parent?: Slots) {
    let low = ids[0] ?? 1;
    let high = 0;
    for (let i = 0; i < ids.length; i++) {
      if (ids[i] < low) low = ids[i];
      if (ids[i] > high) high = ids[i];
    }
    const range = high - low + 1;
    if (parent) {
      this.#parent = parent;
      this.first = parent.first;
      this.span = parent.span;
      this.size = parent.size;
    } else if (range <= slack * ids.length + 64) {
      this.first = low;
      this.span = range;
      this.size = range + 1;
      return;
    }
    this.#low = low;
    if (range <= MOST_RANGE_PER_ID * ids.length) this.#direct = new Int32Array(range);
    else this.#hashed = new Int32Array(2 ** (34 - Math.clz32(ids.length)));
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (this.of(id) !== this.span) continue;
      if (this.#hashed === NO_IDS) this.#direct[id - low] = this.size++;
      else {
        const at = this.#entry(id);
        this.#hashed[at] = id;
        this.#hashed[at + 1] = this.size++;
      }
    }
  }

  of(id: number): number {
    return (id - this.first) >>> 0 < this.span ? id - this.first : this.find(id);
  }

  /** The slot of an id that is outside the window. */
  find(id: number): number {
    const at = id - this.#low;
    const slot =
      at >>> 0 < this.#direct.length ? this.#direct[at] : this.#hashed.length && this.#hashed[this.#entry(id) + 1];
    return slot || (this.#parent ? this.#parent.find(id) : this.span);
  }

  /** The first position from `low` up to `high` whose id has a slot that is not below that of `id`. The slots ascend. */
  seek(ids: Int32Array, id: number, low: number, high: number): number {
    const slot = this.of(id);
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.of(ids[middle]) < slot) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Where the id is in the hash table, or belongs. */
  #entry(id: number): number {
    const hashed = this.#hashed;
    let at = firstEntry(id, hashed);
    while (hashed[at] !== id && hashed[at] !== 0) at = (at + 2) & (hashed.length - 1);
    return at;
  }
}
