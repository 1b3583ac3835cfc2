import { ELEMENT_BYTES, LONGEST_ARRAY, outOfMemory, reserve } from "../memory.js";
import { compare } from "../order.js";
import type { Run } from "../query/run.js";
import type { Reusable } from "../relations/scratch.js";
import type { Value } from "../values.js";
import { bucketSort } from "./bucket-sort.js";
import { IdOrder, type IdValues } from "./id-order.js";
import { ranksOf } from "./ranks.js";

type Key = Value | undefined;

/** Up to this many entries are sorted by comparing them. */
const FEW = 12;
/** A larger heap is slower than sorting, so it starts only when several times as many entries have come. */
const SMALL_HEAP = 1024;
const FEWEST_SAMPLED = 1024;

/**
 * Sorts entries by their keys, keeping only the first `capacity`: in a heap, with the last of them on top. An entry
 * carries what its row is built from, once it is known to be wanted. Keys lie unboxed in one array.
 */
export class Sorter implements Reusable {
  size = 0;
  /** The first key of the last entry kept, once an entry must beat it, if it is a number. Else NaN. */
  cutoff = NaN;
  /** Set if the entries come in the order of their first key. */
  isOrdered = false;
  /** The slots of the entries. After `sort`, in order. */
  private slots: Int32Array = new Int32Array(16);
  /**
   * For each slot, its keys, its arrival, which breaks ties so that pages of one order fit together, and what it carries.
   * A number is there, for a key times its sign. Absent is `Infinity`, and any other value is NaN and lies in `others`.
   */
  private numbers: Float64Array;
  private readonly others: Key[] = [];
  private readonly stride: number;
  /** Where the next entry goes. */
  private spare = 0;
  private arrivals = 0;
  private capacity = Infinity;
  private heapAt = Infinity;
  private isHeap = false;
  private run: Run | undefined;
  /** Has a bit for each key that is held as an id of `dictionary`. */
  private idKeys = 0;
  private dictionary: IdValues | undefined;
  private idOrder: IdOrder | undefined;

  /** `signs` has 1 for each ascending key and -1 for each descending one. */
  constructor(
    private readonly signs: readonly number[],
    width: number,
  ) {
    this.stride = signs.length + 1 + width;
    this.numbers = new Float64Array(this.slots.length * this.stride);
  }

  get bytes(): number {
    return 4 * this.slots.length + 8 * this.numbers.length;
  }

  begin(capacity: number, run: Run): void {
    this.size = this.spare = this.arrivals = this.idKeys = 0;
    this.cutoff = NaN;
    this.isHeap = this.isOrdered = false;
    this.capacity = capacity;
    this.heapAt = capacity <= SMALL_HEAP ? capacity : Math.max(capacity, Math.min(4 * capacity, run.maxRows));
    this.run = run;
  }

  /** Sets a key of the next entry. */
  key(position: number, value: Key): void {
    this.set(position, typeof value === "number" ? this.signs[position] * value : value);
  }

  /**
   * Sets one of the keys from 1 to 30 by its id, in all entries alike. Its value is read only if earlier keys tie,
   * which saves a cache miss for each entry.
   */
  keyById(position: number, id: number, dictionary: IdValues): void {
    this.numbers[this.spare * this.stride + position] = id;
    this.idKeys |= 1 << position;
    if (dictionary === this.dictionary) return;
    this.dictionary = dictionary;
    this.idOrder = IdOrder.of(dictionary.store);
  }

  /** A first key that puts the next entry after all so far. */
  get nextInOrder(): number {
    return this.signs[0] * this.arrivals;
  }

  /** Whether the first key of the next entry already rules it out. */
  get isExcluded(): boolean {
    return this.isHeap && this.compareAt(this.spare, this.slots[0], 0) > 0;
  }

  /** Sets a value that the next entry carries. */
  carry(position: number, value: Key): void {
    this.set(this.signs.length + 1 + position, value);
  }

  /** What the entry at `index` of the order carries. */
  carried(index: number, position: number): Key {
    return this.get(this.slots[index], this.signs.length + 1 + position);
  }

  /** Takes in the entry that `key` and `carry` have set. */
  add(): void {
    const { spare } = this;
    this.numbers[spare * this.stride + this.signs.length] = this.arrivals++;
    if (this.isHeap) {
      if (this.order(spare, this.slots[0], 0) > 0) return;
      this.spare = this.slots[0];
      this.sink(spare, 0);
    } else {
      this.slots[this.size] = spare;
      this.spare = ++this.size;
      this.run?.hold(this.size);
      if (this.size === this.slots.length) this.grow();
      if (this.size < this.heapAt) return;
      this.startHeap();
    }
    const last = this.numbers[this.slots[0] * this.stride];
    this.cutoff = last === Infinity ? NaN : this.signs[0] * last;
  }

  /** Puts in order the entries from `offset` up to the capacity, and returns where they end. */
  sort(offset: number): number {
    const end = Math.min(this.size, this.capacity);
    if (this.isOrdered && !this.isHeap) this.sortTies(offset, end);
    else if (!this.sortPage(offset, end)) this.sortRange(0, this.size, 0, offset, end);
    return end;
  }

  /** Sorts, and gives the first carried value of each entry from `offset`, at most up to `end`. */
  list(offset: number, end: number): Key[] {
    const length = Math.max(0, Math.min(this.sort(offset), end) - offset);
    if (length > LONGEST_ARRAY) throw outOfMemory("A computed array is");
    const values = new Array<Key>(length);
    let bytes = ELEMENT_BYTES * length;
    for (let i = 0; i < length; i++) {
      const value = this.carried(offset + i, 0);
      if (typeof value === "string") bytes += value.length;
      values[i] = value;
    }
    reserve(bytes);
    return values;
  }

  clear(): void {
    this.size = this.others.length = 0;
    this.run = this.dictionary = this.idOrder = undefined;
  }

  release(): void {
    this.slots = new Int32Array(16);
    this.numbers = new Float64Array(this.slots.length * this.stride);
    this.clear();
  }

  private grow(): void {
    const { slots, numbers } = this;
    this.slots = new Int32Array(2 * slots.length);
    this.slots.set(slots);
    this.numbers = new Float64Array(2 * numbers.length);
    this.numbers.set(numbers);
  }

  private startHeap(): void {
    if (this.size > this.capacity) this.sortRange(0, this.size, 0, this.capacity - 1, this.capacity);
    this.size = this.capacity;
    this.isHeap = true;
    for (let i = (this.size >> 1) - 1; i >= 0; i--) this.sink(this.slots[i], i);
  }

  private set(position: number, value: Key): void {
    const at = this.spare * this.stride + position;
    if (typeof value === "number") this.numbers[at] = value;
    else if (value === undefined) this.numbers[at] = Infinity;
    else {
      this.numbers[at] = NaN;
      while (this.others.length < at) this.others.push(undefined);
      this.others[at] = value;
    }
  }

  private get(slot: number, position: number): Key {
    const at = slot * this.stride + position;
    const number = this.numbers[at];
    return Number.isNaN(number) ? this.others[at] : number === Infinity ? undefined : number;
  }

  private isId(position: number): boolean {
    return position < 31 && (this.idKeys & (1 << position)) !== 0;
  }

  private keyAt(slot: number, position: number): Key {
    if (this.isId(position)) return this.dictionary?.value(this.numbers[slot * this.stride + position] | 0);
    const key = this.get(slot, position);
    return typeof key === "number" ? this.signs[position] * key : key;
  }

  private compareAt(a: number, b: number, position: number): number {
    const x = this.numbers[a * this.stride + position];
    const y = this.numbers[b * this.stride + position];
    if (x === y) return 0;
    if (this.isId(position)) {
      const order = this.idOrder?.compare(x | 0, y | 0);
      if (order) return this.signs[position] * order;
    } else if (x < y || y === Infinity) return -1;
    else if (x > y || x === Infinity) return 1;
    return this.signs[position] * compare(this.keyAt(a, position) ?? null, this.keyAt(b, position) ?? null);
  }

  private order(a: number, b: number, position: number): number {
    let order = 0;
    for (let i = position; order === 0 && i <= this.signs.length; i++) order = this.compareAt(a, b, i);
    return order;
  }

  /** Sorts entries that tie before `position`, but leaves ties unsorted outside the window from `offset` to `end`. */
  private sortRange(from: number, to: number, position: number, offset: number, end: number): void {
    const { slots, numbers, stride } = this;
    // Only a heap loses the order of arrival.
    if (to <= offset || from >= end || (position === this.signs.length && !this.isHeap)) return;
    if (to - from <= FEW) {
      for (let i = from + 1; i < to; i++) {
        const slot = slots[i];
        let at = i;
        for (; at > from && this.order(slots[at - 1], slot, position) > 0; at--) slots[at] = slots[at - 1];
        slots[at] = slot;
      }
      return;
    }
    this.run?.poll();
    const range = slots.subarray(from, to);
    let codes: Float64Array = new Float64Array(range.length);
    let areNumbers = !this.isId(position);
    for (let i = 0; i < range.length; i++) {
      codes[i] = numbers[range[i] * stride + position];
      if (Number.isNaN(codes[i])) areNumbers = false;
    }
    if (!areNumbers) {
      const keys = new Array<Key>(range.length);
      for (let i = 0; i < range.length; i++) keys[i] = this.keyAt(range[i], position);
      codes = ranksOf(keys);
      for (let i = 0; i < codes.length; i++) if (codes[i] !== Infinity) codes[i] *= this.signs[position];
    }
    bucketSort(codes, range, offset - from, end - from);
    for (let start = 0, i = 1; i <= codes.length; i++) {
      if (i < codes.length && codes[i] === codes[start]) continue;
      if (i - start > 1) this.sortRange(from + start, from + i, position + 1, offset, end);
      start = i;
    }
  }

  /**
   * For a few rows from among many, takes from a sample two numbers that the rows' first keys probably lie between, and
   * sorts only the entries that do. Returns false, having changed nothing, if those are not all that is wanted.
   */
  private sortPage(offset: number, end: number): boolean {
    const { size, numbers, stride } = this;
    if (this.isHeap || size < FEWEST_SAMPLED || offset >= end || 8 * (end - offset) > size) return false;
    const count = Math.ceil(size ** (2 / 3) / 2);
    const sample = new Float64Array(count).map((_, i) => numbers[Math.floor((i * size) / count) * stride]).sort();
    const margin = 2 * Math.sqrt(count);
    const low = sample[Math.floor((offset * count) / size - margin)] ?? -Infinity;
    const high = sample[Math.ceil((end * count) / size + margin)] ?? Infinity;
    const between: number[] = [];
    let [before, after] = [0, 0];
    for (let slot = 0; slot < size; slot++) {
      const key = numbers[slot * stride];
      const isBefore = +(key < low);
      const isAfter = +(key > high);
      before += isBefore;
      after += isAfter;
      if (isBefore + isAfter > 0) continue;
      if (Number.isNaN(key)) return false;
      between.push(slot);
    }
    if (before > offset || size - after < end) return false;
    this.slots.set(between, before);
    this.sortRange(before, size - after, 0, offset, end);
    return true;
  }

  private sortTies(offset: number, end: number): void {
    const { slots, size } = this;
    if (this.signs.length === 1) return;
    for (let start = 0, i = 1; i <= size; i++) {
      if (i < size && this.compareAt(slots[start], slots[i], 0) === 0) continue;
      if (i - start > 1) this.sortRange(start, i, 1, offset, end);
      start = i;
    }
  }

  private sink(slot: number, from: number): void {
    const { slots, size } = this;
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.order(slots[child + 1], slots[child], 0) > 0) child++;
      if (this.order(slots[child], slot, 0) < 0) break;
      slots[at] = slots[child];
      at = child;
    }
    slots[at] = slot;
  }
}
