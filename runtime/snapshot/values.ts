import { heapLimit } from "../heap.js";
import { MAX_DATA_NESTING } from "../limits.js";
import { equal } from "../order.js";
import { type NumberedValues, UNKNOWN } from "../store/dictionary.js";
import { hashOf } from "../store/hash.js";
import { firstFailing } from "../store/ids.js";
import { type Embedded, isEmbedded, own, put, type Resource, type Value } from "../values.js";
import { readDirectory } from "./directory.js";
import { bucketOf, CONSTANTS, type ColumnExtents } from "./format.js";
import { Input, type Storage } from "./input.js";
import { Ints } from "./ints.js";
import { Numbers } from "./numbers.js";
import { Texts } from "./texts.js";

const PAGE_BITS = 10;
const PAGE_SIZE = 2 ** PAGE_BITS;
/** Decoding this many short texts again costs about what a page to keep them in does. */
const READS_PER_PAGE = 200;
/** After this many texts in order, later ones are decoded ahead. */
const READS_IN_ORDER = 3;
/** How many more are decoded ahead each time. */
const READ_AHEAD = 16;
/** Decoded values are dropped when they take about this share of the heap, within these bounds. */
const CACHED_SHARE = 1 / 8;
const LEAST_CACHED_BYTES = 2 ** 22;
const MOST_CACHED_BYTES = 2 ** 29;
/** The columns that are decoded whole may take this share. */
const CLAIMED_SHARE = 1 / 4;
/** More IRIs are kept in pages, which take memory only where they are used. */
const MOST_LISTED_IRIS = 2 ** 22;
const IRIS_PER_READ = 64;
const VALUE_BYTES = 32;
/** How many answers of `idOf` are kept, and the longest string among them. */
const CACHED_IDS = 2 ** 18;
const LONGEST_CACHED = 256;

/** One key's holders, ascending, and their values. */
export class StoredProperty {
  readonly subjects: Ints;
  readonly values: Ints;

  constructor(input: Input, [subjects, values]: ColumnExtents, nodeLimit: number, idLimit: number) {
    this.subjects = new Ints(input, subjects, nodeLimit);
    this.values = new Ints(input, values, idLimit);
  }

  /** The id of a node's value, or 0. */
  valueIdOf(node: number): number {
    const at = this.subjects.indexOf(node);
    return at < 0 ? 0 : this.values.at(at);
  }
}

/** A snapshot's values and nodes, decoded when they are asked for. */
export class StoredValues implements NumberedValues {
  readonly input: Input;
  readonly iriCount: number;
  readonly nodeCount: number;
  /** Above every id. */
  readonly size: number;
  readonly properties = new Map<string, StoredProperty>();
  readonly classes = new Map<string, { mentions: number; instances: Ints }>();
  readonly references: Ints;
  readonly numbers: Numbers;
  private readonly firstString: number;
  private readonly firstArray: number;
  private readonly firstConstant: number;
  private readonly iriTexts: Texts;
  private readonly strings: Texts;
  private readonly arrays: Ints;
  private readonly elements: Ints;
  private readonly buckets: Ints;
  private readonly entries: Ints;
  private readonly shapes: Ints;
  private readonly orders: StoredProperty;
  private readonly pages: ((Value | undefined)[] | undefined)[];
  /** Takes the place of `pages` for the IRIs, once loops have read many. */
  private decodedIris: (Value | undefined)[] = [];
  private readonly pageReads: Uint8Array;
  private textReads = 0;
  /** The id after the last text that was decoded, and how many in a row came so. */
  private nextText = 0;
  private inOrder = 0;
  private cachedBytes = 0;
  private claimedBytes = 0;
  private readonly ids = new Map<Value, number>();

  constructor(storage: Storage) {
    const input = new Input(storage);
    const directory = readDirectory(input);
    this.input = input;
    this.iriTexts = new Texts(input, directory.iris);
    this.strings = new Texts(input, directory.strings);
    this.iriCount = this.iriTexts.length;
    this.nodeCount = directory.shapes[0];
    this.numbers = new Numbers(input, directory.numbers, this.nodeCount + 1);
    this.firstString = this.nodeCount + 1 + directory.numbers[0];
    this.firstArray = this.firstString + this.strings.length;
    this.firstConstant = this.firstArray + directory.arrays[0] - 1;
    this.size = this.firstConstant + CONSTANTS.length;
    this.references = new Ints(input, directory.references, 2 ** 31);
    this.arrays = new Ints(input, directory.arrays, directory.elements[0] + 1);
    this.elements = new Ints(input, directory.elements, this.size);
    this.buckets = new Ints(input, directory.buckets, directory.entries[0] + 1);
    this.entries = new Ints(input, directory.entries, this.size);
    this.shapes = new Ints(input, directory.shapes, this.size);
    this.orders = new StoredProperty(input, directory.orders, this.nodeCount + 1, this.size);
    for (const [key, ...column] of directory.keys) {
      this.properties.set(key, new StoredProperty(input, column, this.nodeCount + 1, this.size));
    }
    for (const [iri, mentions, instances] of directory.classes) {
      this.classes.set(iri, { mentions, instances: new Ints(input, instances, this.nodeCount + 1) });
    }
    this.pages = new Array((this.size >> PAGE_BITS) + 1).fill(undefined);
    this.pageReads = new Uint8Array(this.pages.length);
  }

  value(id: number): Value | undefined {
    return this.cached(id) ?? (id === 0 ? undefined : this.decode(id, 0));
  }

  iris(): readonly (Value | undefined)[] {
    const isDue = this.iriCount < Math.min(MOST_LISTED_IRIS, IRIS_PER_READ * this.textReads);
    if (isDue && this.decodedIris.length === 0) this.decodedIris = new Array(this.iriCount + 1);
    return this.decodedIris;
  }

  /** Whether a column may keep this much more in the heap for good. If so, that is counted. */
  claim(bytes: number): boolean {
    const total = this.claimedBytes + bytes;
    const fits = total <= LEAST_CACHED_BYTES || total <= CLAIMED_SHARE * heapLimit();
    if (fits) this.claimedBytes = total;
    return fits;
  }

  idOf(value: Value): number {
    if (value === null || typeof value === "boolean") return this.firstConstant + CONSTANTS.indexOf(value);
    if (typeof value === "object" || (typeof value === "string" && value.length > LONGEST_CACHED))
      return this.find(value);
    let id = this.ids.get(value);
    if (id === undefined) {
      id = this.find(value);
      if (this.ids.size === CACHED_IDS) this.ids.clear();
      this.ids.set(value, id);
    }
    return id;
  }

  /**
   * Puts at each position from `from` up to `to` the value of the id there. The ids ascend, and none is an
   * array's or an embedded resource's. No text is kept.
   */
  fill(values: (Value | undefined)[], ids: Int32Array, from: number, to: number): void {
    const [irisEnd, strings, stringsEnd] = [this.iriCount + 1, this.firstString, this.firstArray].map((first) =>
      firstFailing(to, (i) => i < from || ids[i] < first),
    );
    this.textReads += irisEnd - from;
    for (let i = irisEnd; i < strings; i++) values[i] = this.numbers.one(ids[i]);
    for (let i = stringsEnd; i < to; i++) values[i] = this.value(ids[i]);
    this.iriTexts.fill(values, ids, 1, from, irisEnd);
    this.strings.fill(values, ids, this.firstString, strings, stringsEnd);
  }

  /** Whether the id is that of a string, a number or a constant, which a row need not copy. */
  isScalar(id: number): boolean {
    return id <= this.iriCount || (id > this.nodeCount && id < this.firstArray) || id >= this.firstConstant;
  }

  isArray(id: number): boolean {
    return id >= this.firstArray && id < this.firstConstant;
  }

  /** Passes on the ids of the elements of the array with this id. */
  forEachElement(id: number, visit: (element: number) => void): void {
    const start = this.arrays.at(id - this.firstArray);
    const end = this.arrays.at(id - this.firstArray + 1);
    for (let at = start; at < end; at++) visit(this.elements.at(at));
  }

  /** A top-level resource, as it was packed. */
  resource(id: number): Resource {
    const resource = this.object(id, 0);
    const orders = this.orders.subjects.length > 0 && this.value(this.orders.valueIdOf(id));
    if (Array.isArray(orders)) {
      const shapes = orders.toReversed();
      for (const key of Object.keys(resource)) put(resource, key, this.reordered(resource[key], shapes));
    }
    return Object.assign(resource, { "@id": String(this.value(id)) });
  }

  private cached(id: number): Value | undefined {
    const { decodedIris } = this;
    return id < decodedIris.length ? decodedIris[id] : this.pages[id >> PAGE_BITS]?.[id & (PAGE_SIZE - 1)];
  }

  private find(value: Value): number {
    const bucket = bucketOf(hashOf(value), this.buckets.length - 1);
    const [start, end] = [this.buckets.at(bucket), this.buckets.at(bucket + 1)];
    const isScalar = typeof value !== "object";
    for (let at = start; at < end; at++) {
      const id = this.entries.at(at);
      if (this.isScalar(id) === isScalar && equal(this.value(id) ?? null, value)) return id;
    }
    return UNKNOWN;
  }

  private member(id: number, depth: number): Value {
    if (id === 0 || depth > MAX_DATA_NESTING) throw this.input.damaged("a value is missing or holds itself");
    return this.cached(id) ?? this.decode(id, depth);
  }

  private decode(id: number, depth: number): Value {
    if (id >= this.firstConstant) return CONSTANTS[id - this.firstConstant];
    if (id <= this.iriCount) return this.text(id, this.iriTexts, 1);
    if (id <= this.nodeCount) return this.keep(id, this.object(id, depth));
    if (id < this.firstString) return this.keep(id, this.numbers.one(id));
    if (id < this.firstArray) return this.text(id, this.strings, this.firstString);
    const array: Value[] = [];
    this.forEachElement(id, (element) => array.push(this.member(element, depth + 1)));
    return this.keep(id, array);
  }

  /** Texts that are read in order are decoded ahead. Others are kept once their page is worth its memory. */
  private text(id: number, sequence: Texts, firstId: number): Value {
    this.textReads++;
    this.inOrder = id === this.nextText ? this.inOrder + 1 : 0;
    this.nextText = id + 1;
    if (this.inOrder < READS_IN_ORDER) {
      const text = sequence.one(id - firstId);
      const page = id >> PAGE_BITS;
      if (id < this.decodedIris.length || this.pageReads[page] >= READS_PER_PAGE) return this.keep(id, text);
      this.pageReads[page] = Math.min(READS_PER_PAGE, this.pageReads[page] + 1 + (text.length >> 6));
      return text;
    }
    const texts = sequence.several(id - firstId, READ_AHEAD * this.inOrder);
    for (let i = 0; i < texts.length; i++) this.keep(id + i, texts[i]);
    this.nextText = id + texts.length;
    return texts[0];
  }

  private object(id: number, depth: number): Embedded {
    const object: Embedded = {};
    const shape = this.shapes.at(id - 1);
    if (!this.isArray(shape)) throw this.input.damaged("a node has no keys");
    this.forEachElement(shape, (keyId) => {
      const key = this.isScalar(keyId) && this.value(keyId);
      if (typeof key !== "string") throw this.input.damaged("a key is no string");
      const value = key === "@id" && id <= this.iriCount ? id : (this.properties.get(key)?.valueIdOf(id) ?? 0);
      put(object, key, this.member(value, depth + 1));
    });
    return object;
  }

  /** A copy in which each embedded resource has its keys in the order of the next of `shapes`, taken from the end. */
  private reordered(value: Value, shapes: Value[]): Value {
    if (Array.isArray(value)) return value.map((element) => this.reordered(element, shapes));
    if (!isEmbedded(value)) return value;
    const keys = shapes.pop();
    const result: Embedded = {};
    for (const key of Array.isArray(keys) ? keys : [null]) {
      const member = typeof key === "string" ? own(value, key) : undefined;
      if (member === undefined) throw this.input.damaged("an order of keys does not fit");
      put(result, String(key), this.reordered(member, shapes));
    }
    return result;
  }

  private keep(id: number, value: Value): Value {
    const { cachedBytes } = this;
    if (cachedBytes > LEAST_CACHED_BYTES && cachedBytes > Math.min(MOST_CACHED_BYTES, CACHED_SHARE * heapLimit())) {
      this.pages.fill(undefined);
      this.decodedIris.fill(undefined);
      this.cachedBytes = 0;
    }
    this.cachedBytes += VALUE_BYTES + sizeOf(value);
    if (id < this.decodedIris.length) {
      this.decodedIris[id] = value;
      return value;
    }
    let page = this.pages[id >> PAGE_BITS];
    if (page === undefined) {
      page = new Array(PAGE_SIZE).fill(undefined);
      this.pages[id >> PAGE_BITS] = page;
      this.cachedBytes += 8 * PAGE_SIZE;
    }
    page[id & (PAGE_SIZE - 1)] = value;
    return value;
  }
}

function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length;
  if (Array.isArray(value)) return VALUE_BYTES * value.length;
  return isEmbedded(value) ? VALUE_BYTES * Object.keys(value).length : 0;
}
