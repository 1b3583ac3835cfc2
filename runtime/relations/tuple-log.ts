import { EMPTY, grownLog, type Relation } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";

/** A relation whose tuples are known to differ, as those of groups do, and that is only scanned or indexed. */
export class TupleLog implements Relation, Reusable {
  log = EMPTY;
  size = 0;

  constructor(
    private readonly scratch: Scratch,
    readonly width: number,
  ) {}

  get bytes(): number {
    return 4 * this.log.length;
  }

  /** For the widths two and three. */
  add(a: number, b: number, c = 0): void {
    const end = this.reserve();
    this.log[end] = a;
    this.log[end + 1] = b;
    if (this.width === 3) this.log[end + 2] = c;
  }

  addWide(tuple: ArrayLike<number>): void {
    const end = this.reserve();
    this.log.set(tuple, end);
  }

  /** Makes an empty relation `size` tuples long, and returns the log for the caller to fill. */
  allocate(size: number): Int32Array {
    if (this.log.length < size * this.width) this.log = new Int32Array(size * this.width);
    this.size = size;
    return this.log;
  }

  clear(): void {
    this.size = 0;
  }

  release(): void {
    this.log = EMPTY;
    this.size = 0;
  }

  private reserve(): number {
    const end = this.size * this.width;
    if (end === this.log.length) this.log = grownLog(this.log, this.width, this.scratch);
    this.size++;
    return end;
  }
}
