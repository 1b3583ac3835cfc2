import { checkSize, ELEMENT_BYTES, reserve } from "../memory.js";
import { equal } from "../order.js";
import type { Value } from "../values.js";
import { grown, mix } from "./log.js";
import type { Reusable } from "./scratch.js";

const FIRST_SLOTS = 16;

const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(/* @__PURE__ */ (() => double.buffer)());

function hashNumber(number: number): number {
  if ((number | 0) === number) return mix(0, number);
  double[0] = number;
  return mix(mix(0, halves[0]), halves[1]);
}

/** Numbers values from 1, so that equal ones have one number. Unlike a `Map`, it compares arrays and objects by content. */
export class ValueTable implements Reusable {
  /** Each number's value. */
  readonly values: (Value | undefined)[] = [undefined];
  /** About how much memory the values take. */
  weight = 0;
  /** How deep the last array or object that was looked up is nested. */
  depth = 0;
  private slots: Int32Array = new Int32Array(FIRST_SLOTS);
  private hashes: Int32Array = new Int32Array(FIRST_SLOTS);
  private lastHash = 0;
  private lastWeight = 0;

  get size(): number {
    return this.values.length - 1;
  }

  get bytes(): number {
    return 4 * (this.slots.length + this.hashes.length);
  }

  /** The value's number, or 0. */
  find(value: Value): number {
    return this.slots[this.slotOf(value)];
  }

  /** The value's number, which for a new one is the size after. Absent is 0. */
  add(value: Value | undefined): number {
    if (typeof value === "number") {
      // Most numbers are found at their first slot. This part is small enough for V8 to inline, and so boxes nothing.
      const known = this.slots[hashNumber(value) & (this.slots.length - 1)];
      if (known !== 0 && this.values[known] === value) return known;
    }
    return value === undefined ? 0 : this.findOrAdd(value);
  }

  private findOrAdd(value: Value): number {
    const at = this.slotOf(value);
    if (this.slots[at] !== 0) return this.slots[at];
    reserve(this.lastWeight);
    this.weight += this.lastWeight;
    const number = this.values.push(value) - 1;
    this.slots[at] = number;
    this.hashes[number] = this.lastHash;
    if (2 * number >= this.slots.length) this.grow();
    return number;
  }

  clear(): void {
    const { slots, hashes, size } = this;
    const mask = slots.length - 1;
    if (16 * size > slots.length) slots.fill(0);
    else for (let i = 1; i <= size; i++) for (let at = hashes[i]; slots[at & mask] !== 0; at++) slots[at & mask] = 0;
    this.values.length = 1;
    this.weight = 0;
  }

  release(): void {
    this.slots = new Int32Array(FIRST_SLOTS);
    this.hashes = new Int32Array(FIRST_SLOTS);
    this.values.length = 1;
    this.weight = 0;
  }

  private slotOf(value: Value): number {
    this.lastWeight = ELEMENT_BYTES;
    this.depth = 0;
    const hash = typeof value === "number" ? hashNumber(value) : this.hash(value, 0);
    this.lastHash = hash;
    const { slots, hashes, values } = this;
    const mask = slots.length - 1;
    let at = hash & mask;
    while (slots[at] !== 0 && (hashes[slots[at]] !== hash || !equal(values[slots[at]] ?? null, value)))
      at = (at + 1) & mask;
    return at;
  }

  /** Also weighs the value, since one whose parts are shared can be far larger than the memory that it takes. */
  private hash(value: Value, depth: number): number {
    if (typeof value === "number") return hashNumber(value);
    if (typeof value === "string") {
      this.lastWeight += 2 * value.length;
      let hash = value.length;
      for (let i = 0; i < value.length; i++) hash = Math.imul(hash ^ value.charCodeAt(i), 0x01000193);
      return mix(0, hash);
    }
    if (typeof value !== "object" || value === null) return value ? 1 : 2;
    this.depth = Math.max(this.depth, depth + 1);
    const keys = Array.isArray(value) ? value : Object.keys(value);
    this.lastWeight += ELEMENT_BYTES * (keys.length + 2);
    checkSize(this.lastWeight);
    let hash = keys.length;
    if (Array.isArray(value)) for (const element of value) hash = mix(hash, this.hash(element, depth + 1));
    // A sum, since the order of keys does not matter.
    else for (const key in value) hash = (hash + mix(this.hash(key, 0), this.hash(value[key], depth + 1))) | 0;
    return hash;
  }

  private grow(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    const hashes = grown(this.hashes, slots.length / 2 + FIRST_SLOTS);
    for (let number = 1; number <= this.size; number++) {
      let at = hashes[number] & mask;
      while (slots[at] !== 0) at = (at + 1) & mask;
      slots[at] = number;
    }
    this.slots = slots;
    this.hashes = hashes;
  }
}
