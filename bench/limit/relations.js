// Derived binary relations. Tuples go to an append-only log, so a semi-naive delta is just a range of it.
// clear() empties a relation but keeps its buffers: first touching fresh memory can cost more than the fixpoint.
export class PairLog {
  size = 0;
  pairs = new Int32Array(2048);

  clear() {
    this.size = 0;
    return this;
  }

  push(a, b) {
    const at = 2 * this.size++;
    if (at === this.pairs.length) {
      const old = this.pairs;
      this.pairs = new Int32Array(2 * at);
      this.pairs.set(old);
    }
    this.pairs[at] = a;
    this.pairs[at + 1] = b;
  }
}

function hash(id) {
  const h = Math.imul(id, 0x85ebca6b);
  return h ^ (h >>> 15);
}

/**
 * One small open-addressing table of (b + 1) for each a, all in one arena. Consecutive tuples tend to share
 * their a, so probes hit the cache, and the tables are an index on the first column for free. One big table of pairs is
 * several times slower, and a `Set` of numbers slower still.
 */
export class SourcePairs extends PairLog {
  arena = new Int32Array(1 << 16);
  used = 0;

  constructor(n) {
    super();
    this.heads = new Int32Array(3 * n); // offset, capacity, count
  }

  clear() {
    this.heads.fill(0);
    this.arena.fill(0, 0, this.used);
    this.used = 0;
    return super.clear();
  }

  add(a, b) {
    const heads = this.heads,
      head = 3 * a;
    if (4 * heads[head + 2] >= 3 * heads[head + 1]) this.grow(head);
    const arena = this.arena,
      base = heads[head],
      mask = heads[head + 1] - 1;
    let at = hash(b) & mask;
    for (; arena[base + at] !== 0; at = (at + 1) & mask) if (arena[base + at] === b + 1) return;
    arena[base + at] = b + 1;
    heads[head + 2]++;
    this.push(a, b);
  }

  grow(head) {
    const heads = this.heads,
      oldBase = heads[head],
      oldEnd = oldBase + heads[head + 1];
    const base = this.used,
      capacity = 2 * heads[head + 1] || 16;
    heads[head] = base;
    heads[head + 1] = capacity;
    this.used += capacity;
    if (this.used > this.arena.length) {
      const old = this.arena;
      this.arena = new Int32Array(2 * this.used);
      this.arena.set(old);
    }
    const arena = this.arena,
      mask = capacity - 1;
    for (let i = oldBase; i < oldEnd; i++) {
      if (arena[i] === 0) continue;
      let at = hash(arena[i] - 1) & mask;
      while (arena[base + at] !== 0) at = (at + 1) & mask;
      arena[base + at] = arena[i];
    }
  }
}

/** One bit for each of the n * n possible pairs. */
class BitPairs extends PairLog {
  static fits = (n) => n * n <= 2 ** 28; // 32 MB

  constructor(n) {
    super();
    this.width = (n + 31) >> 5;
    this.bits = new Int32Array(n * this.width);
  }

  clear() {
    this.bits.fill(0);
    return super.clear();
  }

  add(a, b) {
    const at = a * this.width + (b >> 5);
    const word = this.bits[at];
    if (word & (1 << b)) return;
    this.bits[at] = word | (1 << b);
    this.push(a, b);
  }
}

export const pairRelation = (n) => (BitPairs.fits(n) ? new BitPairs(n) : new SourcePairs(n));
