function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Ids below a limit, as bits. It sorts them, and drops repeats, in time proportional to their number and the limit. */
export class IdSet {
  /** For each 32 ids, their bits and how many members come before them. */
  private readonly words: Int32Array;

  constructor(limit: number) {
    this.words = new Int32Array(2 * ((limit >> 5) + 1));
  }

  add(id: number): void {
    this.words[2 * (id >> 5)] |= 1 << id;
  }

  /** The members, ascending. None may be added after this. */
  list(): Int32Array {
    const { words } = this;
    const ids = new Int32Array(this.count());
    for (let at = 0, size = 0; at < words.length; at += 2) {
      for (let word = words[at]; word !== 0; word &= word - 1) ids[size++] = 16 * at + 31 - Math.clz32(word & -word);
    }
    return ids;
  }

  /** A member's position in that list. */
  positionOf(id: number): number {
    const at = 2 * (id >> 5);
    return this.words[at + 1] + bitCount(this.words[at] & ~(-1 << id));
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
}
