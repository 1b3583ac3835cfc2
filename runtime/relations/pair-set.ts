import { EMPTY, grown, grownLog, mix, type Tuples } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";

const FIRST_SLOTS = 16;
/** A bit matrix takes over once there is a pair for every so many of its bits, when it is about as small. */
const BITS_PER_PAIR = 512;
/** Keeps a word's index a small integer. */
const MOST_BITS = 2 ** 33;

/**
 * A set of pairs. While it is sparse, each first id has a small hash table of its own in one arena: pairs that
 * follow each other mostly share their first id, so probes hit the cache. Once dense, it is a bit matrix.
 */
export class PairSet implements Tuples, Reusable {
  readonly width = 2;
  log = EMPTY;
  size = 0;
  /** For each first id: its table's offset, capacity and count. A slot holds a second id, or 0. */
  private heads = EMPTY;
  private arena = EMPTY;
  private used = 0;
  private bits = EMPTY;
  /** The matrix's rows and columns; 0 while there is none. */
  private side = 0;

  constructor(private readonly scratch: Scratch) {}

  get bytes(): number {
    return 4 * (this.log.length + this.heads.length + this.arena.length + this.bits.length);
  }

  has(a: number, b: number): boolean {
    const { side, heads } = this;
    if (side !== 0) return a < side && b < side && (this.bits[a * (side >> 5) + (b >> 5)] & (1 << b)) !== 0;
    return 3 * a < heads.length && heads[3 * a + 1] !== 0 && this.arena[this.slot(3 * a, b)] !== 0;
  }

  add(a: number, b: number): void {
    const { side } = this;
    if (a < side && b < side) {
      const at = a * (side >> 5) + (b >> 5);
      const word = this.bits[at];
      if ((word & (1 << b)) !== 0) return;
      this.bits[at] = word | (1 << b);
    } else if (!this.addSparse(a, b)) return;
    const end = 2 * this.size++;
    if (end === this.log.length) this.log = grownLog(this.log, 2, this.scratch);
    this.log[end] = a;
    this.log[end + 1] = b;
  }

  clear(): void {
    const { log, side, bits, heads } = this;
    // A failed growth leaves the size one past the log.
    const end = Math.min(2 * this.size, log.length);
    const wipesAll = end < 2 * this.size || 8 * end > (side === 0 ? heads : bits).length;
    if (wipesAll) (side === 0 ? heads : bits).fill(0);
    else if (side !== 0) for (let i = 0; i < end; i += 2) bits[log[i] * (side >> 5) + (log[i + 1] >> 5)] = 0;
    else for (let i = 0; i < end; i += 2) heads[3 * log[i] + 1] = heads[3 * log[i] + 2] = 0;
    this.arena.fill(0, 0, this.used);
    this.used = this.size = 0;
  }

  release(): void {
    this.log = this.heads = this.arena = this.bits = EMPTY;
    this.used = this.size = this.side = 0;
  }

  /** Where `b` is, or belongs, in the table at `head`. */
  private slot(head: number, b: number): number {
    const { arena } = this;
    const base = this.heads[head];
    const mask = this.heads[head + 1] - 1;
    let at = mix(0, b) & mask;
    while (arena[base + at] !== 0 && arena[base + at] !== b) at = (at + 1) & mask;
    return base + at;
  }

  /** Returns whether the pair is new. */
  private addSparse(a: number, b: number): boolean {
    const head = 3 * a;
    const { heads } = this;
    if (head >= heads.length || 4 * heads[head + 2] >= 3 * heads[head + 1]) return this.addAfterGrowing(a, b);
    const at = this.slot(head, b);
    if (this.arena[at] !== 0) return false;
    this.arena[at] = b;
    heads[head + 2]++;
    return true;
  }

  private addAfterGrowing(a: number, b: number): boolean {
    const side = (this.scratch.idCount + 31) & ~31;
    if (this.side === 0 && side * side > Math.min(this.size * BITS_PER_PAIR, MOST_BITS)) {
      this.growTable(3 * a);
      return this.addSparse(a, b);
    }
    // The ids outgrow a matrix when other queries number more values.
    const { log, size } = this;
    this.release();
    if (side * side <= Math.min(size * BITS_PER_PAIR, MOST_BITS)) {
      this.bits = new Int32Array(side * (side >> 5));
      this.side = side;
    }
    this.log = log;
    for (let i = 0; i < size; i++) this.add(log[2 * i], log[2 * i + 1]);
    this.add(a, b);
    return false;
  }

  private growTable(head: number): void {
    if (head >= this.heads.length) this.heads = grown(this.heads, 2 * head + 3);
    const { heads } = this;
    const oldBase = heads[head];
    const oldEnd = oldBase + heads[head + 1];
    if (4 * heads[head + 2] < 3 * heads[head + 1]) return;
    const capacity = 2 * heads[head + 1] || FIRST_SLOTS;
    if (this.used + capacity > 2 ** 31) throw new RangeError("a relation is too large");
    if (this.used + capacity > this.arena.length) this.arena = grown(this.arena, 2 * (this.used + capacity));
    heads[head] = this.used;
    heads[head + 1] = capacity;
    this.used += capacity;
    const { arena } = this;
    for (let i = oldBase; i < oldEnd; i++) if (arena[i] !== 0) arena[this.slot(head, arena[i])] = arena[i];
  }
}
