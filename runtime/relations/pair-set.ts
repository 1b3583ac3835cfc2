import { EMPTY, grown, grownLog, mix, type Relation, widened } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";

const FIRST_SLOTS = 16;
/** A bit matrix takes over once there is a pair for every so many of its bits, when it is about as small. */
const BITS_PER_PAIR = 512;
/** Keeps a word's index a small integer. */
const MOST_BITS = 2 ** 33;
const FIRST_CHOICE = 256;

/**
 * A set of pairs. While it is sparse, each first id has a small hash table of its own in one arena: pairs that
 * follow each other mostly share their first id, so probes hit the cache. Once dense, it is a bit matrix.
 */
export class PairSet implements Relation, Reusable {
  readonly width = 2;
  log = EMPTY;
  size = 0;
  /** The first id at which `heads` or the matrix's rows start, and the second id at which its columns do. */
  private lowFirst = 0;
  private lowSecond = 0;
  /**
   * For each first id: its table's offset, capacity and count. A slot holds a second id, or 0. Many first ids have only
   * one, which then stands in place of the offset, with the capacity 0.
   */
  private heads = EMPTY;
  private arena = EMPTY;
  private used = 0;
  private bits = EMPTY;
  /** The matrix's rows and columns; 0 while there is none. */
  private rows = 0;
  private columns = 0;
  /** The size at which to see again whether a matrix would do. */
  private nextChoice = FIRST_CHOICE;

  constructor(private readonly scratch: Scratch) {}

  get bytes(): number {
    return 4 * (this.log.length + this.heads.length + this.arena.length + this.bits.length);
  }

  has(a: number, b: number): boolean {
    const { rows, columns, heads } = this;
    const row = a - this.lowFirst;
    const column = b - this.lowSecond;
    if (row < 0) return false;
    if (rows === 0) {
      const head = 3 * row;
      if (head >= heads.length || heads[head + 2] === 0) return false;
      return heads[head + 1] === 0 ? heads[head] === b : this.arena[this.slot(head, b)] !== 0;
    }
    if (row >= rows || column < 0 || column >= columns) return false;
    return (this.bits[row * (columns >> 5) + (column >> 5)] & (1 << column)) !== 0;
  }

  /** Returns whether the pair is new. */
  add(a: number, b: number): boolean {
    const row = a - this.lowFirst;
    const column = b - this.lowSecond;
    const { columns } = this;
    if (row >= 0 && row < this.rows && column >= 0 && column < columns) {
      const at = row * (columns >> 5) + (column >> 5);
      const word = this.bits[at];
      if ((word & (1 << column)) !== 0) return false;
      this.bits[at] = word | (1 << column);
    } else {
      const head = 3 * row;
      const { heads } = this;
      if (head < 0 || head >= heads.length) return this.addAfterGrowing(a, b);
      const count = heads[head + 2];
      if (4 * count < 3 * heads[head + 1]) {
        const at = this.slot(head, b);
        if (this.arena[at] !== 0) return false;
        this.arena[at] = b;
      } else if (count === 0) heads[head] = b;
      else return count === 1 && heads[head] === b ? false : this.addAfterGrowing(a, b);
      heads[head + 2] = count + 1;
    }
    const end = 2 * this.size++;
    if (end === this.log.length) this.log = grownLog(this.log, 2, this.scratch);
    this.log[end] = a;
    this.log[end + 1] = b;
    return true;
  }

  addWide(tuple: ArrayLike<number>): boolean {
    return this.add(tuple[0], tuple[1]);
  }

  clear(): void {
    const { log, rows, bits, heads, lowFirst, lowSecond } = this;
    // A failed growth leaves the size one past the log.
    const end = Math.min(2 * this.size, log.length);
    const words = this.columns >> 5;
    if (end < 2 * this.size || 8 * end > (rows === 0 ? heads : bits).length) (rows === 0 ? heads : bits).fill(0);
    else {
      for (let i = 0; i < end; i += 2) {
        const row = log[i] - lowFirst;
        if (rows === 0) heads[3 * row + 1] = heads[3 * row + 2] = 0;
        else bits[row * words + ((log[i + 1] - lowSecond) >> 5)] = 0;
      }
    }
    this.arena.fill(0, 0, this.used);
    this.used = this.size = 0;
  }

  release(): void {
    this.log = this.heads = this.arena = this.bits = EMPTY;
    this.used = this.size = this.rows = this.columns = 0;
    this.nextChoice = FIRST_CHOICE;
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

  private addAfterGrowing(a: number, b: number): boolean {
    if (this.rows !== 0 || this.size >= this.nextChoice) this.chooseLayout(a, b);
    if (this.rows === 0) this.growTable(a);
    return this.add(a, b);
  }

  /** Moves to a matrix with room for one more pair if that is dense enough, and else out of any matrix. */
  private chooseLayout(a: number, b: number): void {
    const { log, size } = this;
    let [lowFirst, highFirst, lowSecond, highSecond] = [a, a, b, b];
    for (let i = 0; i < 2 * size; i += 2) {
      lowFirst = Math.min(lowFirst, log[i]);
      highFirst = Math.max(highFirst, log[i]);
      lowSecond = Math.min(lowSecond, log[i + 1]);
      highSecond = Math.max(highSecond, log[i + 1]);
    }
    // Margins on all sides, so that ids which keep spreading cause few moves.
    const [rowMargin, columnMargin] = [(highFirst - lowFirst) >> 2, (highSecond - lowSecond) >> 2];
    const rows = highFirst - lowFirst + 1 + 2 * rowMargin;
    const columns = (highSecond - lowSecond + 32 + 2 * columnMargin) & ~31;
    const isDense = rows * columns <= Math.min(size * BITS_PER_PAIR, MOST_BITS);
    if (isDense || this.rows !== 0) {
      this.release();
      this.log = log;
      this.nextChoice = Infinity;
      if (isDense) {
        this.bits = new Int32Array(rows * (columns >> 5));
        [this.rows, this.columns] = [rows, columns];
        [this.lowFirst, this.lowSecond] = [lowFirst - rowMargin, lowSecond - columnMargin];
      }
      for (let i = 0; i < 2 * size; i += 2) this.add(log[i], log[i + 1]);
    }
    this.nextChoice = Math.max(FIRST_CHOICE, 2 * size);
  }

  private growTable(a: number): void {
    if (a < this.lowFirst || 3 * (a - this.lowFirst) >= this.heads.length) {
      const [low, length] = widened(this.lowFirst, this.heads.length / 3, a);
      const heads = new Int32Array(3 * length);
      if (this.heads.length > 0) heads.set(this.heads, 3 * (this.lowFirst - low));
      this.heads = heads;
      this.lowFirst = low;
    }
    const { heads } = this;
    const head = 3 * (a - this.lowFirst);
    const oldBase = heads[head];
    const oldEnd = oldBase + heads[head + 1];
    if (heads[head + 2] === 0 || 4 * heads[head + 2] < 3 * heads[head + 1]) return;
    const capacity = 2 * heads[head + 1] || FIRST_SLOTS;
    if (this.used + capacity > 2 ** 31) throw new RangeError("a relation is too large");
    if (this.used + capacity > this.arena.length) this.arena = grown(this.arena, 2 * (this.used + capacity));
    heads[head] = this.used;
    heads[head + 1] = capacity;
    this.used += capacity;
    const { arena } = this;
    if (oldEnd === oldBase) arena[this.slot(head, oldBase)] = oldBase;
    for (let i = oldBase; i < oldEnd; i++) if (arena[i] !== 0) arena[this.slot(head, arena[i])] = arena[i];
  }
}
