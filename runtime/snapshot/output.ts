import { checksumOf } from "./crc.js";
import {
  CHILDREN_PER_BLOCK,
  type Directory,
  DOUBLES,
  type Extent,
  INTS_PER_BLOCK,
  MAGIC,
  NUMBERS_PER_BLOCK,
  POWERS_OF_TEN,
  TEXTS_PER_BLOCK,
  VERSION,
} from "./format.js";

const CHUNK_BYTES = 2 ** 20;

/** Yields a file's bytes in chunks, and returns what it has made of them. */
export type Writing<T> = Generator<Uint8Array, T>;

const bytesFor = (range: number): number => Math.ceil((32 - Math.clz32(range)) / 8);

const isExactAt = (number: number, scale: number): boolean =>
  Math.abs(number * scale) < 2 ** 30 && Math.round(number * scale) / scale === number;

/** Encodes sequences as blocks. All that it writes is little-endian. */
export class Output {
  private buffer = new Uint8Array(4096);
  private view = new DataView(this.buffer.buffer);
  private size = 0;
  private flushed = 0;

  constructor(private readonly salt: number) {
    this.bytes(MAGIC);
    this.int(VERSION);
    this.int(salt);
  }

  ints(ints: Int32Array): Writing<Extent> {
    return this.sequence(ints.length, INTS_PER_BLOCK, (from, to) => this.packInts(ints.subarray(from, to)));
  }

  numbers(count: number, numberAt: (index: number) => number): Writing<Extent> {
    return this.sequence(count, NUMBERS_PER_BLOCK, (from, to) => {
      const numbers = new Float64Array(to - from).map((_, i) => numberAt(from + i));
      const places = POWERS_OF_TEN.findIndex((scale) => numbers.every((number) => isExactAt(number, scale)));
      this.bytes([places < 0 ? DOUBLES : places]);
      if (places < 0) for (const number of numbers) this.double(number);
      else this.packInts(new Int32Array(numbers.map((number) => Math.round(number * POWERS_OF_TEN[places]))));
    });
  }

  /** Each text is the count of bytes that it shares with the one before, the count of the rest, and the rest. */
  texts(count: number, textAt: (index: number) => Uint8Array): Writing<Extent> {
    return this.sequence(count, TEXTS_PER_BLOCK, (from, to) => {
      let last: Uint8Array = new Uint8Array();
      for (let index = from; index < to; index++) {
        const text = textAt(index);
        const most = Math.min(text.length, last.length);
        let shared = 0;
        while (shared < most && text[shared] === last[shared]) shared++;
        this.varint(shared);
        this.varint(text.length - shared);
        this.reserve(text.length - shared);
        for (let i = shared; i < text.length; i++) this.buffer[this.size++] = text[i];
        last = text;
      }
    });
  }

  *end(directory: Directory): Writing<void> {
    const start = this.offset;
    this.block(() => this.bytes(new TextEncoder().encode(JSON.stringify(directory))));
    this.double(start);
    this.bytes(MAGIC);
    yield this.flush();
  }

  private get offset(): number {
    return this.flushed + this.size;
  }

  /** Writes the blocks, and then levels of blocks of offsets until one block is left. */
  private *sequence(count: number, perBlock: number, encode: (from: number, to: number) => void): Writing<Extent> {
    if (count === 0) return [0, 0, 0];
    let offsets = yield* this.level(count, perBlock, encode);
    while (offsets.length > 2) {
      const children = offsets;
      offsets = yield* this.level(children.length - 1, CHILDREN_PER_BLOCK, (from, to) => {
        for (let child = from; child <= to; child++) this.double(children[child]);
      });
    }
    return [count, offsets[0], offsets[1]];
  }

  /** Returns where each block starts, and where the last one ends. */
  private *level(count: number, perBlock: number, encode: (from: number, to: number) => void): Writing<number[]> {
    const offsets = [this.offset];
    for (let from = 0; from < count; from += perBlock) {
      this.block(() => encode(from, Math.min(count, from + perBlock)));
      offsets.push(this.offset);
      if (this.size >= CHUNK_BYTES) yield this.flush();
    }
    return offsets;
  }

  private block(encode: () => void): void {
    const { size, offset } = this;
    encode();
    this.int(checksumOf(this.view, size, this.size, this.salt, offset));
  }

  /** The integers less the least of them, or the same of their differences if that takes fewer bytes. */
  private packInts(ints: Int32Array): void {
    let [least, most, leastStep, mostStep] = [ints[0], ints[0], 2 ** 31 - 1, -(2 ** 31)];
    for (let i = 1; i < ints.length; i++) {
      const step = (ints[i] - ints[i - 1]) | 0;
      least = Math.min(least, ints[i]);
      most = Math.max(most, ints[i]);
      leastStep = Math.min(leastStep, step);
      mostStep = Math.max(mostStep, step);
    }
    const isDelta = bytesFor(mostStep - leastStep) < bytesFor(most - least);
    const base = isDelta ? leastStep : least;
    const width = bytesFor((isDelta ? mostStep : most) - base);
    this.bytes([width | (isDelta ? 8 : 0)]);
    this.int(base);
    if (isDelta) this.int(ints[0]);
    this.reserve(width * ints.length + 4);
    for (let i = isDelta ? 1 : 0; i < ints.length; i++) {
      this.view.setInt32(this.size, ints[i] - (isDelta ? ints[i - 1] : 0) - base, true);
      this.size += width;
    }
  }

  private varint(value: number): void {
    this.reserve(5);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.buffer[this.size++] = rest | 128;
    this.buffer[this.size++] = rest;
  }

  private int(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.size, value, true);
    this.size += 4;
  }

  private double(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.size, value, true);
    this.size += 8;
  }

  private bytes(bytes: ArrayLike<number>): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.size);
    this.size += bytes.length;
  }

  private reserve(bytes: number): void {
    if (this.size + bytes <= this.buffer.length) return;
    const larger = new Uint8Array(Math.ceil(1.5 * (this.size + bytes)));
    larger.set(this.buffer.subarray(0, this.size));
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }

  private flush(): Uint8Array {
    const chunk = this.buffer.slice(0, this.size);
    this.flushed += this.size;
    this.size = 0;
    return chunk;
  }
}
