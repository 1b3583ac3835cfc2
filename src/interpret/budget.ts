import { EigenQLError, failure } from "../../runtime/errors.js";
import type { Run } from "../../runtime/query/run.js";
import { heapExhaustion } from "../heap.js";

const STEPS_PER_POLL = 1024;
const BYTES_PER_HEAP_CHECK = 2 ** 22;
/** About what a row or a tuple takes, apart from its values. */
const ITEM_BYTES = 256;
/** A `Map` holds no more than 2^24 entries. */
const MAX_ITEMS = 2 ** 24 - 1;

const exceeded = (message: string): EigenQLError => failure("evaluation", "limit_exceeded", message);

/**
 * Counts a run's work and memory, and ends it with `limit_exceeded` when there is too much of either.
 * The interpreter's rows and tuples are so large that the heap can run out long before a default limit is reached.
 */
export class Budget {
  /** The relation that is being derived, for messages. */
  relation: string | undefined;
  private steps = 0;
  private nextPoll = 0;
  private uncheckedBytes = 0;
  private facts = 0;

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
    this.uncheckedBytes += bytes;
    if (this.uncheckedBytes < BYTES_PER_HEAP_CHECK) return;
    this.uncheckedBytes = 0;
    const refusal = heapExhaustion("evaluation", this.subject());
    if (refusal) throw new EigenQLError([refusal]);
  }

  /** Called for one more of `count` rows, groups or bindings that are held at once. */
  hold(count: number, bytes = 0): void {
    this.run.hold(count);
    this.store(count, bytes);
  }

  /** Called for one more of the `count` entries of a list or a set. */
  store(count: number, bytes: number): void {
    if (count > MAX_ITEMS) throw this.refusal(`has more than ${MAX_ITEMS} entries`);
    this.allocate(ITEM_BYTES + bytes);
  }

  /** Called for each tuple that is derived or improved. */
  derive(bytes: number): void {
    const { maxFacts } = this.run;
    if (++this.facts > maxFacts) throw this.refusal(`takes the rules past ${maxFacts} tuples, the limit \`maxFacts\``);
    if (this.facts > MAX_ITEMS) throw this.refusal(`takes the rules past ${MAX_ITEMS} tuples, the interpreter's limit`);
    this.allocate(ITEM_BYTES + bytes);
  }

  /** `predicate` completes a sentence about the relation that is being derived, or else about the run. */
  refusal(predicate: string): EigenQLError {
    return exceeded(`${this.subject()} ${predicate}.`);
  }

  private subject(): string {
    return this.relation === undefined ? "What the interpreter holds" : `The relation \`${this.relation}\``;
  }
}
