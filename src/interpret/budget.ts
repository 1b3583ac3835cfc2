import { EigenQLError, failure } from "../../runtime/errors.js";
import { heapExhaustion, heapLimit } from "../../runtime/heap.js";
import type { Run } from "../../runtime/query/run.js";
import type { Value } from "../../runtime/values.js";
import { depthOf, sizeOf } from "./values.js";

const MIB = 2 ** 20;
const STEPS_PER_POLL = 1024;
const BYTES_PER_HEAP_CHECK = 4 * MIB;
/** About what a row or a tuple takes, apart from its values. */
export const ITEM_BYTES = 256;
/** A `Map` holds no more than 2^24 entries. */
const MAX_ITEMS = 2 ** 24 - 1;
/** Values are compared and copied by recursion, so a deeper one could overflow the stack. */
const MAX_VALUE_DEPTH = 1024;
const BYTES_PER_STEP = 1024;

export const exceeded = (message: string): EigenQLError => failure("evaluation", "limit_exceeded", message);

/**
 * Counts a run's work and memory, and ends it with `limit_exceeded` when there is too much of either.
 * The interpreter's rows and tuples are so large that the heap can run out long before a default limit is reached.
 */
export class Budget {
  private steps = 0;
  private nextPoll = 0;
  private allocatedBytes = 0;
  /**
   * A full heap may be an earlier run's garbage.
   * By the time that this run has taken an eighth, V8 has collected it.
   */
  private nextHeapCheck = heapLimit() / 8;
  private storedBytes = 0;
  private facts = 0;
  /** A value is copied a few times between two checks of the heap, and its key must fit in a string. */
  private readonly maxValueMiB = Math.min(Math.floor(heapLimit() / MIB / 8), 256);

  constructor(
    private readonly run: Run,
    private readonly maxSteps = Infinity,
  ) {}

  /** A step is a small, fixed amount of work, such as trying one tuple or applying one operator. */
  step(count = 1): void {
    this.steps += count;
    if (this.steps < this.nextPoll) return;
    if (this.steps > this.maxSteps) {
      throw exceeded(`The interpreter takes more than ${this.maxSteps} steps, the limit \`maxSteps\`.`);
    }
    this.nextPoll = Math.min(this.steps + Math.min(this.run.poll(), STEPS_PER_POLL), this.maxSteps + 1);
  }

  /** Called before the run takes about so much memory. */
  allocate(bytes: number): void {
    this.allocatedBytes += bytes;
    if (this.allocatedBytes < this.nextHeapCheck) return;
    this.nextHeapCheck = this.allocatedBytes + BYTES_PER_HEAP_CHECK;
    const refusal = heapExhaustion("evaluation", "What the interpreter holds", bytes, this.storedBytes);
    if (refusal) throw new EigenQLError([refusal]);
  }

  /** Called before a value of about so many bytes is computed. */
  reserve(bytes: number): void {
    if (bytes > this.maxValueMiB * MIB) throw exceeded(`A computed value takes more than ${this.maxValueMiB} MiB.`);
    this.step(Math.floor(bytes / BYTES_PER_STEP));
    this.allocate(bytes);
  }

  /**
   * Checks an array or an object that was made of other values.
   * Its parts may be shared, so a copy can be far larger than the original.
   */
  admit<T extends Value>(value: T): T {
    this.reserve(sizeOf(value));
    if (depthOf(value) > MAX_VALUE_DEPTH) throw exceeded(`A computed value nests deeper than ${MAX_VALUE_DEPTH}.`);
    return value;
  }

  /** Called for one more of `count` rows, groups or bindings that are held at once. */
  hold(count: number, bytes = 0): void {
    this.run.hold(count);
    this.store(count, bytes);
  }

  /** Called for one more of the `count` entries of a list or a set. */
  store(count: number, bytes: number): void {
    if (count > MAX_ITEMS) throw exceeded(`The interpreter holds no more than ${MAX_ITEMS} rows, values or tuples.`);
    this.storedBytes += ITEM_BYTES + bytes;
    this.allocate(ITEM_BYTES + bytes);
  }

  /** Called for each tuple that is derived or improved. */
  derive(bytes: number): void {
    this.run.derive(++this.facts);
    this.store(this.facts, bytes);
  }
}
