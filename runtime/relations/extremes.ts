import { compare } from "../order.js";
import type { Run } from "../query/run.js";
import type { Value } from "../values.js";
import type { Computed } from "./computed.js";
import { EMPTY, grown, type Tuples } from "./log.js";
import type { Reusable, Scratch } from "./scratch.js";
import type { TupleLog } from "./tuple-log.js";

const NONE = 0;
const SETTLED = 1;
const WAITING = 2;
/** The most values between two checks of `maxFacts`. */
const MOST_UNCHECKED = 2 ** 20;

function grownDoubles(array: Float64Array, length: number): Float64Array {
  const larger = new Float64Array(length);
  larger.set(array);
  return larger;
}

/**
 * The best value so far of each key of a recursion through `MIN` or `MAX`, and the keys whose rules must run again.
 * Keys are numbered by the caller.
 *
 * The best waiting key goes first, as in Dijkstra's algorithm, which visits each once. That holds until a rule derives
 * a better value than the one that it read, as a negative weight does. Best first could then take exponential time, so
 * from there on keys go in order of arrival, as in Bellman and Ford's.
 */
export class Extremes implements Reusable {
  /** Above every key that has a value. */
  size = 0;
  /** How many keys below `size` have none. */
  private gaps = 0;
  private states = EMPTY;
  /** Each key's number times the sign, so that less is better; NaN for any other value, or none. */
  private numbers: Float64Array = new Float64Array(0);
  private readonly others: Value[] = [];
  /** The waiting keys, and stale entries, as a binary heap. `priorities` has their numbers. */
  private heap = EMPTY;
  private priorities: Float64Array = new Float64Array(0);
  private heapSize = 0;
  /** Waiting keys in order of arrival: a ring of `queued` entries from `head`. While best go first, it is sorted too. */
  private queue = EMPTY;
  private head = 0;
  private queued = 0;
  /** The number that the queue's last key came with. */
  private lastQueued = NaN;
  /** How many keys wait in the heap or the queue. */
  private waiting = 0;
  /**
   * New keys whose numbers come in order, as all do in a breadth-first search, wait in no list: they are those from
   * `unlisted` up to `size`, and come after the queue's. Only keys below `unlistedEnd` may be added so.
   */
  private unlisted = 0;
  private unlistedEnd = 0;
  /** The keys below this are among the scratch's `improvements`. */
  private counted = 0;
  /** The key that `next` returned last. */
  private current = -1;
  private isBestFirst = true;
  private untilCheck = 0;

  /** `sign` is 1 for `MIN` and -1 for `MAX`. */
  constructor(
    private readonly scratch: Scratch,
    private readonly sign: 1 | -1,
  ) {}

  get bytes(): number {
    return 12 * (this.states.length + this.heap.length) + 4 * this.queue.length;
  }

  value(key: number): Value {
    const number = this.numbers[key];
    return Number.isNaN(number) ? this.others[key] : this.sign * number + 0;
  }

  /** Keeps the value if it is the key's best. */
  offer(key: number, value: Value): void {
    const number = typeof value === "number" ? this.sign * value : NaN;
    if (key === this.size && key < this.unlistedEnd && number >= this.lastQueued) {
      this.numbers[key] = this.lastQueued = number;
      this.size = key + 1;
    } else if (key >= this.size || !(number >= this.numbers[key])) this.consider(key, number, value);
  }

  /** The next key whose value is new to the rules, or -1. */
  next(): number {
    this.current = this.waiting > 0 ? this.nextListed() : this.unlisted < this.size ? this.unlisted++ : -1;
    return this.current;
  }

  /** Call before putting the values in their relations, where they are counted again. */
  finish(): void {
    this.scratch.improvements -= this.counted - this.gaps;
  }

  /** Fills `relation` with each key's ids and its value's. The keys are the positions in `keys`. */
  store(keys: Tuples, relation: TupleLog, dictionary: Pick<Computed, "idOf">, run: Run): void {
    const { numbers } = this;
    const { log, width, size } = keys;
    const stride = relation.width;
    const tuples = relation.allocate(size);
    for (let column = 0; column < stride - 1; column++)
      for (let key = 0; key < size; key++) tuples[key * stride + column] = log[key * width + column];
    // Neighbours often have one value, as the nodes of a level do.
    for (let key = 0, fuel = 0; key < size; ) {
      if (--fuel < 0) fuel = run.poll();
      const number = numbers[key];
      const id = dictionary.idOf(this.value(key));
      do tuples[++key * stride - 1] = id;
      while (key < size && numbers[key] === number);
    }
  }

  clear(): void {
    this.states.fill(NONE, 0, this.counted);
    this.others.length = this.size = this.heapSize = this.head = this.queued = this.waiting = this.untilCheck = 0;
    this.gaps = this.unlisted = this.unlistedEnd = this.counted = 0;
    this.current = -1;
    this.isBestFirst = true;
  }

  release(): void {
    this.states = this.heap = this.queue = EMPTY;
    this.numbers = this.priorities = new Float64Array(0);
    this.clear();
  }

  private consider(key: number, number: number, value: Value): void {
    if (this.counted < this.size) this.listAll();
    if (key >= this.size) this.cover(key);
    else if (this.states[key] === NONE) this.gaps--;
    else if (!(number < this.numbers[key]) && this.sign * compare(value, this.value(key)) >= 0) return;
    this.numbers[key] = number;
    if (Number.isNaN(number)) {
      while (this.others.length < key) this.others.push(null);
      this.others[key] = value;
    }
    this.schedule(key);
    this.unlistedEnd = this.heapSize > 0 ? 0 : Math.min(this.states.length, this.size + this.untilCheck);
  }

  /** Counts the keys that were added to no list, and queues those that still wait. */
  private listAll(): void {
    const { size } = this;
    this.scratch.improvements += size - this.counted;
    this.untilCheck -= size - this.counted;
    this.waiting += size - this.unlisted;
    for (let key = this.counted; key < this.unlisted; key++) this.states[key] = SETTLED;
    for (let key = this.unlisted; key < size; key++) {
      this.states[key] = WAITING;
      this.enqueue(key);
    }
    this.unlisted = this.counted = size;
  }

  private nextListed(): number {
    for (;;) {
      if (this.heapSize > 4 * this.waiting + 64) this.dropStale();
      const key = this.heapSize === 0 || (this.queued > 0 && this.isQueueAhead()) ? this.dequeue() : this.pop();
      if (this.states[key] !== WAITING) continue;
      this.states[key] = SETTLED;
      this.waiting--;
      return key;
    }
  }

  private cover(key: number): void {
    if (key >= this.states.length) {
      this.states = grown(this.states, 2 * key + 16);
      this.numbers = grownDoubles(this.numbers, this.states.length);
    }
    for (; this.size < key; this.gaps++) this.numbers[this.size++] = NaN;
    this.size = this.unlisted = this.counted = key + 1;
  }

  /** Negative if the first key's value is the better one. `x` and `y` are their numbers. */
  private order(a: number, x: number, b: number, y: number): number {
    if (x === y) return 0;
    return x < y ? -1 : x > y ? 1 : this.sign * compare(this.value(a), this.value(b));
  }

  private schedule(key: number): void {
    this.scratch.improvements++;
    if (--this.untilCheck < 0) this.untilCheck = Math.min(this.scratch.checkFacts(), MOST_UNCHECKED);
    const { states, numbers, current } = this;
    const wasWaiting = states[key] === WAITING;
    if (!wasWaiting) this.waiting++;
    states[key] = WAITING;
    if (this.isBestFirst) {
      const { queue, queued } = this;
      const last = queued === 0 ? key : queue[(this.head + queued - 1) & (queue.length - 1)];
      // Values that come in order, as in a breadth-first search, need no heap.
      if (this.order(key, numbers[key], last, numbers[last]) >= 0) this.enqueue(key);
      else this.push(key);
      if (current >= 0)
        this.isBestFirst = key !== current && this.order(key, numbers[key], current, numbers[current]) >= 0;
    } else if (!wasWaiting) this.enqueue(key);
  }

  private isQueueAhead(): boolean {
    const key = this.queue[this.head];
    return this.isBestFirst && this.order(key, this.numbers[key], this.heap[0], this.priorities[0]) <= 0;
  }

  private enqueue(key: number): void {
    const { queue, head, queued } = this;
    if (queued === queue.length) {
      this.queue = new Int32Array(2 * queued || 16);
      this.queue.set(queue.subarray(head));
      this.queue.set(queue.subarray(0, head), queued - head);
      this.head = 0;
    }
    this.queue[(this.head + this.queued++) & (this.queue.length - 1)] = key;
    this.lastQueued = this.numbers[key];
  }

  private dequeue(): number {
    const key = this.queue[this.head];
    this.head = (this.head + 1) & (this.queue.length - 1);
    this.queued--;
    return key;
  }

  private push(key: number): void {
    if (this.heapSize === this.heap.length) {
      this.heap = grown(this.heap, 2 * this.heapSize + 16);
      this.priorities = grownDoubles(this.priorities, this.heap.length);
    }
    const { heap, priorities } = this;
    const number = this.numbers[key];
    let at = this.heapSize++;
    for (let up = (at - 1) >> 1; at > 0 && this.order(key, number, heap[up], priorities[up]) < 0; up = (at - 1) >> 1) {
      heap[at] = heap[up];
      priorities[at] = priorities[up];
      at = up;
    }
    heap[at] = key;
    priorities[at] = number;
  }

  private pop(): number {
    const { heap, priorities } = this;
    const top = heap[0];
    const size = --this.heapSize;
    const key = heap[size];
    const number = priorities[size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.order(heap[child + 1], priorities[child + 1], heap[child], priorities[child]) < 0)
        child++;
      if (this.order(heap[child], priorities[child], key, number) >= 0) break;
      heap[at] = heap[child];
      priorities[at] = priorities[child];
      at = child;
    }
    heap[at] = key;
    priorities[at] = number;
    return top;
  }

  /** Leaves one entry for each waiting key. */
  private dropStale(): void {
    const { states } = this;
    const keys = new Set(this.heap.subarray(0, this.heapSize).filter((key) => states[key] === WAITING));
    this.heapSize = 0;
    for (const key of keys) this.push(key);
  }
}
