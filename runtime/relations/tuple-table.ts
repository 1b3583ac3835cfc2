import { EMPTY, grownLog, mix, type Relation } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";

const FIRST_SLOTS = 64;

const fold = (hash: number, id: number): number => Math.imul(hash + id, 0x85ebca6b);

/** A set of tuples of any width from three, in one hash table. Narrower keys are padded with zeros. */
export class TupleTable implements Relation, Reusable {
  log = EMPTY;
  size = 0;
  /** Each holds a tuple's position plus one, or 0. At most half are taken. */
  private slots = new Int32Array(FIRST_SLOTS);

  constructor(
    private readonly scratch: Scratch,
    readonly width: number = 3,
  ) {}

  get bytes(): number {
    return 4 * (this.log.length + this.slots.length);
  }

  has(a: number, b: number, c: number): boolean {
    return this.slots[this.slot(a, b, c)] !== 0;
  }

  /** For the width three. The tuple's position plus one, or 0. */
  ordinal(a: number, b: number, c: number): number {
    return this.slots[this.slot(a, b, c)];
  }

  /** For the width three. Returns the tuple's position, which for a new one is the size before. */
  add(a: number, b: number, c: number): number {
    const at = this.slot(a, b, c);
    const known = this.slots[at];
    if (known !== 0) return known - 1;
    const end = this.reserve();
    this.log[end] = a;
    this.log[end + 1] = b;
    this.log[end + 2] = c;
    return this.commit(at);
  }

  hasWide(tuple: readonly number[]): boolean {
    return this.slots[this.slotOf(tuple, 0)] !== 0;
  }

  addWide(tuple: ArrayLike<number>): number {
    const at = this.slotOf(tuple, 0);
    const known = this.slots[at];
    if (known !== 0) return known - 1;
    const end = this.reserve();
    for (let i = 0; i < tuple.length; i++) this.log[end + i] = tuple[i];
    return this.commit(at);
  }

  clear(): void {
    // Latest first, so that no probe meets a slot that is already emptied.
    if (32 * this.size > this.slots.length) this.slots.fill(0);
    else for (let i = this.size - 1; i >= 0; i--) this.slots[this.slotOf(this.log, i * this.width)] = 0;
    this.size = 0;
  }

  release(): void {
    this.log = EMPTY;
    this.slots = new Int32Array(FIRST_SLOTS);
    this.size = 0;
  }

  private slot(a: number, b: number, c: number): number {
    const { slots, log } = this;
    const mask = slots.length - 1;
    for (let at = mix(fold(fold(0, a), b), c) & mask; ; at = (at + 1) & mask) {
      const end = 3 * slots[at];
      if (end === 0 || (log[end - 3] === a && log[end - 2] === b && log[end - 1] === c)) return at;
    }
  }

  /** The slot of the tuple that starts at `from` in `ids`. */
  private slotOf(ids: ArrayLike<number>, from: number): number {
    const { slots, log, width } = this;
    const mask = slots.length - 1;
    let hash = 0;
    for (let i = 0; i < width - 1; i++) hash = fold(hash, ids[from + i]);
    for (let at = mix(hash, ids[from + width - 1]) & mask; ; at = (at + 1) & mask) {
      if (slots[at] === 0) return at;
      const start = (slots[at] - 1) * width;
      let same = 0;
      while (same < width && log[start + same] === ids[from + same]) same++;
      if (same === width) return at;
    }
  }

  private reserve(): number {
    const end = this.size * this.width;
    if (end === this.log.length) this.log = grownLog(this.log, this.width, this.scratch);
    return end;
  }

  private commit(at: number): number {
    this.slots[at] = ++this.size;
    if (2 * this.size > this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (let i = 0; i < this.size; i++) this.slots[this.slotOf(this.log, i * this.width)] = i + 1;
    }
    return this.size - 1;
  }
}
