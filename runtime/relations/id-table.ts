import { EMPTY, grown, grownLog, type Tuples } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";

/** A set of single ids, addressed directly. */
export class IdTable implements Tuples, Reusable {
  readonly width = 1;
  log = EMPTY;
  size = 0;
  /** Each member's position plus one. */
  private positions = EMPTY;

  constructor(private readonly scratch: Scratch) {}

  get bytes(): number {
    return 4 * (this.log.length + this.positions.length);
  }

  has(id: number): boolean {
    return id < this.positions.length && this.positions[id] !== 0;
  }

  /** The id's position plus one, or 0. */
  ordinal(id: number): number {
    return id < this.positions.length ? this.positions[id] : 0;
  }

  /** Returns the id's position, which for a new one is the size before. */
  add(id: number): number {
    if (id >= this.positions.length) this.positions = grown(this.positions, 2 * id + 2);
    const known = this.positions[id];
    if (known !== 0) return known - 1;
    const position = this.size;
    if (position === this.log.length) this.log = grownLog(this.log, 1, this.scratch);
    this.log[position] = id;
    this.positions[id] = this.size = position + 1;
    return position;
  }

  clear(): void {
    const { log, positions } = this;
    for (let i = 0; i < this.size; i++) positions[log[i]] = 0;
    this.size = 0;
  }

  release(): void {
    this.log = this.positions = EMPTY;
    this.size = 0;
  }
}
