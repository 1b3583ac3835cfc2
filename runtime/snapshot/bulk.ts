import type { Value } from "../values.js";
import type { StoredValues } from "./values.js";

/** Sorting costs a little for each of the snapshot's ids, so it pays only if at least one in this many is asked for. */
const MOST_IDS_PER_REQUEST = 1024;
const IDS_PER_PIECE = 2 ** 15;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Decodes many values in the order of the file and each once, which is several times quicker than one by one. */
export class BulkDecoder {
  /** No id from this on is taken. */
  private readonly limit: number;
  /** For each 32 ids: a bit for each that is requested, and how many lower ids are. */
  private readonly words: Int32Array;
  private values: (Value | undefined)[] = [];

  constructor(
    private readonly stored: StoredValues,
    expectedRequests: number,
  ) {
    this.limit = stored.size <= MOST_IDS_PER_REQUEST * expectedRequests ? stored.size : 0;
    this.words = new Int32Array(2 * ((this.limit >> 5) + 1));
  }

  /** Returns whether it will decode that value. It takes no array and no embedded resource, and nothing if too few come. */
  request(id: number): boolean {
    if (id === 0 || id >= this.limit || !this.stored.isScalar(id)) return false;
    this.words[2 * (id >> 5)] |= 1 << id;
    return true;
  }

  /** Call it once, after all requests. It calls `poll` now and then. */
  decode(poll?: () => void): void {
    const ids = this.requested(new Int32Array(this.count()));
    this.values = new Array(ids.length);
    for (let from = 0; from < ids.length; from += IDS_PER_PIECE) {
      const to = Math.min(ids.length, from + IDS_PER_PIECE);
      this.stored.fill(this.values, ids, from, to);
      poll?.();
    }
  }

  /** The value of an id that was taken. */
  value(id: number): Value | undefined {
    const at = 2 * (id >> 5);
    return this.values[this.words[at + 1] + bitCount(this.words[at] & ~(-1 << id))];
  }

  private count(): number {
    const { words } = this;
    let count = 0;
    for (let at = 0; at < words.length; at += 2) {
      words[at + 1] = count;
      count += bitCount(words[at]);
    }
    return count;
  }

  private requested(ids: Int32Array): Int32Array {
    const { words } = this;
    for (let at = 0, size = 0; at < words.length; at += 2) {
      for (let word = words[at]; word !== 0; word &= word - 1) ids[size++] = 16 * at + 31 - Math.clz32(word & -word);
    }
    return ids;
  }
}
