import { failure } from "../errors.js";
import { doubledTable, firstEntry, hashOf } from "../store/hash.js";
import type { Embedded, Value } from "../values.js";
import { CONSTANTS, MAX_CELLS, MAX_VALUES, UTF16_MARK } from "./format.js";

const FIRST_ARENA_BYTES = 2 ** 12;
const LARGEST_ARENA_BYTES = 2 ** 24;
const LONE_SURROGATE = /\p{Surrogate}/u;
/** How many lists of keys are remembered by their text. */
const MOST_SHAPES = 2 ** 16;

export const Kind = { constant: 0, number: 1, string: 2, array: 3, object: 4 } as const;

/** A list of integers outside the JavaScript heap. */
export class IntList {
  items = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const longer = new Int32Array(Math.min(MAX_CELLS + 1, 2 * this.length));
      longer.set(this.items);
      this.items = longer;
    }
    this.items[this.length++] = item;
  }

  get all(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** The lists of keys that start with some keys. */
interface Shapes {
  id: number;
  readonly longer: Map<string, Shapes>;
}

const tooMany = (what: string): Error =>
  failure("load", "limit_exceeded", `A snapshot is limited to ${what}.`, undefined, "Pack the data in several files.");

const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(double.buffer);

/**
 * The values that are being packed, each once, in typed arrays. They are numbered as they come, and get their final ids
 * when the file is written. A *record* is a run of `cells`: an object's shape, the array of its keys, and then its values.
 */
export class Pool {
  readonly kinds = new IntList();
  readonly hashes = new IntList();
  /** A number's halves; a string's arena and offset; an array's first cell and length; an object's record. */
  private readonly firsts = new IntList();
  private readonly seconds = new IntList();
  readonly cells = new IntList();
  /** Set on meeting an object that is equal to an earlier one, but has its keys in another order. */
  sawOtherOrder = false;
  /** An open-addressed table of hashes and values' numbers. */
  private table = new Int32Array(128);
  /** Each string is its length, as four bytes, and its bytes. */
  private readonly arenas: Uint8Array[] = [new Uint8Array(FIRST_ARENA_BYTES)];
  private arenaUsed = 0;
  private readonly encoder = new TextEncoder();
  /** The members of the arrays and objects that are being added. */
  private readonly stack: number[] = [];
  private shapes: Shapes = { id: -1, longer: new Map() };
  private shapeCount = 0;

  constructor() {
    for (let i = 0; i < CONSTANTS.length; i++) this.append(Kind.constant, 0, 0, 0);
  }

  get size(): number {
    return this.kinds.length;
  }

  /** The value's number. Those of `CONSTANTS` are their positions. */
  add(value: Value): number {
    if (typeof value === "string") return this.addString(value);
    if (value === null || typeof value === "boolean") return CONSTANTS.indexOf(value);
    if (typeof value === "number") {
      double[0] = value;
      return this.findOrAppend(Kind.number, hashOf(value), halves[0], halves[1]);
    }
    const isArray = Array.isArray(value);
    const start = isArray ? this.addCells(value) : this.addRecord(value);
    const { size } = this;
    const id = this.findOrAppend(isArray ? Kind.array : Kind.object, hashOf(value), start, this.cells.length - start);
    if (id < size) this.cells.length = start;
    return id;
  }

  /** Returns where the object's record starts. It is the last in `cells`. */
  addRecord(object: Embedded): number {
    const keys = Object.keys(object);
    const { stack } = this;
    const bottom = stack.length;
    stack.push(this.shapeOf(keys));
    for (const key of keys) stack.push(this.add(object[key]));
    return this.popCells(bottom);
  }

  /** Whether two records have the same values under the same keys, in any order. */
  isSameRecord(a: number, b: number): boolean {
    const cells = this.cells.items;
    const [keysA, keysB] = [this.members(cells[a]), this.members(cells[b])];
    if (cells[a] === cells[b]) return keysA.every((_, i) => cells[a + 1 + i] === cells[b + 1 + i]);
    const values = new Map(Array.from(keysA, (key, i) => [key, cells[a + 1 + i]]));
    return keysA.length === keysB.length && keysB.every((key, i) => values.get(key) === cells[b + 1 + i]);
  }

  /** Where an array's elements, or an object's record, start in `cells`. */
  start(id: number): number {
    return this.firsts.items[id];
  }

  /** An array's length. */
  length(id: number): number {
    return this.seconds.items[id];
  }

  /** An array's elements. */
  members(id: number): Int32Array {
    return this.cells.items.subarray(this.start(id), this.start(id) + this.length(id));
  }

  number(id: number): number {
    halves[0] = this.firsts.items[id];
    halves[1] = this.seconds.items[id];
    return double[0];
  }

  bytes(id: number): Uint8Array {
    const arena = this.arenas[this.firsts.items[id]];
    const at = this.seconds.items[id];
    return arena.subarray(at + 4, at + 4 + lengthAt(arena, at));
  }

  /** Frees what only adding needs. */
  close(): void {
    this.table = new Int32Array(0);
  }

  private addCells(array: readonly Value[]): number {
    const bottom = this.stack.length;
    for (const element of array) this.stack.push(this.add(element));
    return this.popCells(bottom);
  }

  private popCells(bottom: number): number {
    const { stack, cells } = this;
    const start = cells.length;
    if (start + stack.length - bottom > MAX_CELLS) throw tooMany(`${MAX_CELLS} properties and elements`);
    for (let i = bottom; i < stack.length; i++) cells.push(stack[i]);
    while (stack.length > bottom) stack.pop();
    return start;
  }

  private shapeOf(keys: string[]): number {
    if (this.shapeCount > MOST_SHAPES) [this.shapes, this.shapeCount] = [{ id: -1, longer: new Map() }, 0];
    let { shapes } = this;
    for (const key of keys) {
      let longer = shapes.longer.get(key);
      if (longer === undefined) {
        longer = { id: -1, longer: new Map() };
        shapes.longer.set(key, longer);
        this.shapeCount++;
      }
      shapes = longer;
    }
    if (shapes.id < 0) shapes.id = this.add(keys);
    return shapes.id;
  }

  /** Writes the string past the end of the arena, which grows to hold it only if it is new. */
  private addString(text: string): number {
    const most = 5 + 3 * text.length;
    let arena = this.arenas[this.arenas.length - 1];
    if (this.arenaUsed + most > arena.length) {
      arena = new Uint8Array(Math.max(most, Math.min(2 * arena.length, LARGEST_ARENA_BYTES)));
      this.arenas.push(arena);
      this.arenaUsed = 0;
    }
    const at = this.arenaUsed;
    const length = this.encode(text, arena, at + 4);
    for (let i = 0; i < 4; i++) arena[at + i] = length >> (8 * i);
    const { size } = this;
    const id = this.findOrAppend(Kind.string, hashOf(text), this.arenas.length - 1, at);
    if (id === size) this.arenaUsed = at + 4 + length;
    return id;
  }

  /** Returns the number of bytes. */
  private encode(text: string, target: Uint8Array, at: number): number {
    let bits = 0;
    for (let i = 0; i < text.length && bits < 128; i++) {
      const unit = text.charCodeAt(i);
      bits |= unit;
      target[at + i] = unit;
    }
    if (bits < 128) return text.length;
    if (!LONE_SURROGATE.test(text))
      return this.encoder.encodeInto(text, target.subarray(at, at + 3 * text.length)).written;
    target[at] = UTF16_MARK;
    for (let i = 0; i < text.length; i++) {
      target[at + 1 + 2 * i] = text.charCodeAt(i);
      target[at + 2 + 2 * i] = text.charCodeAt(i) >> 8;
    }
    return 1 + 2 * text.length;
  }

  private findOrAppend(kind: number, hash: number, first: number, second: number): number {
    const { table } = this;
    let at = firstEntry(hash, table);
    for (; table[at + 1] !== 0; at = (at + 2) & (table.length - 1)) {
      const id = table[at + 1];
      if (table[at] === hash && this.kinds.items[id] === kind && this.matches(id, kind, first, second)) return id;
    }
    if (this.size === MAX_VALUES) throw tooMany(`${MAX_VALUES} different values, IRIs included`);
    table[at] = hash;
    table[at + 1] = this.size;
    this.append(kind, hash, first, second);
    if (8 * this.size > 3 * table.length) this.table = doubledTable(table);
    return this.size - 1;
  }

  private matches(id: number, kind: number, first: number, second: number): boolean {
    const [knownFirst, knownSecond, cells] = [this.firsts.items[id], this.seconds.items[id], this.cells.items];
    if (kind === Kind.string) return isSameText(this.arenas[knownFirst], knownSecond, this.arenas[first], second);
    if (knownSecond !== second) return false;
    if (kind === Kind.number) return knownFirst === first;
    let same = 0;
    while (same < second && cells[knownFirst + same] === cells[first + same]) same++;
    if (same === second) return true;
    if (kind === Kind.array || !this.isSameRecord(knownFirst, first)) return false;
    this.sawOtherOrder = true;
    return true;
  }

  private append(kind: number, hash: number, first: number, second: number): void {
    this.kinds.push(kind);
    this.hashes.push(hash);
    this.firsts.push(first);
    this.seconds.push(second);
  }
}

const lengthAt = (arena: Uint8Array, at: number): number =>
  arena[at] | (arena[at + 1] << 8) | (arena[at + 2] << 16) | (arena[at + 3] << 24);

function isSameText(a: Uint8Array, startA: number, b: Uint8Array, startB: number): boolean {
  const length = 4 + lengthAt(a, startA);
  for (let i = 0; i < length; i++) if (a[startA + i] !== b[startB + i]) return false;
  return true;
}
