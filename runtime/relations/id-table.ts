import { EMPTY, grownLog, type Relation, widened } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";

/** A set of single ids, addressed directly. */
export class IdTable implements Relation, Reusable {
  readonly width = 1;
  log = EMPTY;
  size = 0;
  /** For the ids from `low`: a member's position plus one. */
  private positions = EMPTY;
  private low = 0;

  constructor(private readonly scratch: Scratch) {}

  get bytes(): number {
    return 4 * (this.log.length + this.positions.length);
  }

  has(id: number): boolean {
    return this.ordinal(id) !== 0;
  }

  /** The id's position plus one, or 0. */
  ordinal(id: number): number {
    const at = id - this.low;
    return at >= 0 && at < this.positions.length ? this.positions[at] : 0;
  }

  /** Returns the id's position, which for a new one is the size before. */
  add(id: number): number {
    if (id < this.low || id - this.low >= this.positions.length) this.widen(id);
    const at = id - this.low;
    const known = this.positions[at];
    if (known !== 0) return known - 1;
    const position = this.size;
    if (position === this.log.length) this.log = grownLog(this.log, 1, this.scratch);
    this.log[position] = id;
    this.positions[at] = this.size = position + 1;
    return position;
  }

  addWide(tuple: ArrayLike<number>): number {
    return this.add(tuple[0]);
  }

  clear(): void {
    const { log, positions, low } = this;
    if (16 * this.size > positions.length) positions.fill(0);
    else for (let i = 0; i < this.size; i++) positions[log[i] - low] = 0;
    this.size = 0;
  }

  release(): void {
    this.log = this.positions = EMPTY;
    this.size = 0;
  }

  private widen(id: number): void {
    const [low, length] = widened(this.low, this.positions.length, id);
    const positions = new Int32Array(length);
    for (let i = 0; i < this.size; i++) positions[this.log[i] - low] = i + 1;
    this.positions = positions;
    this.low = low;
  }
}
