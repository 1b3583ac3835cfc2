import { type Extent, TEXTS_PER_BLOCK, UTF16_MARK } from "./format.js";
import type { Input } from "./input.js";

/** Texts up to this many bytes in all are decoded in one call. */
const SMALL_BYTES = 2 ** 16;
const UNITS_PER_CALL = 8192;
/** Up to this length, `String.fromCharCode` is quicker than a `TextDecoder`. */
const SHORT_BYTES = 64;
/** How much memory a sequence's blocks may hold. They are kept so that their checksums are verified once. */
const CACHED_BYTES = 2 ** 26;
const VIEW_BYTES = 128;
const LARGEST_PAGE = 2 ** 16;

const small = /* @__PURE__ */ new Uint8Array(SMALL_BYTES);
/** For each short length, an array to pass a text's units in. */
const unitLists: number[][] = [];
let utf8: InstanceType<typeof TextDecoder> | undefined;

export function decodeText(bytes: Uint8Array): string {
  utf8 ??= new TextDecoder("utf-8", { ignoreBOM: true });
  if (bytes[0] !== UTF16_MARK) return utf8.decode(bytes);
  // A TextDecoder would replace the lone surrogates.
  const units = new Uint16Array(bytes.length >> 1).map((_, i) => bytes[2 * i + 1] | (bytes[2 * i + 2] << 8));
  let text = "";
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += String.fromCharCode(...units.subarray(at, at + UNITS_PER_CALL));
  }
  return text;
}

/** The text of the first `length` bytes, if they are ASCII. */
function asciiText(bytes: Uint8Array, length: number): string | undefined {
  let bits = 0;
  for (let i = 0; i < length && bits < 128; i++) bits |= bytes[i];
  if (bits >= 128) return undefined;
  if (length > SHORT_BYTES) return decodeText(bytes.subarray(0, length));
  while (unitLists.length <= length) unitLists.push(Array.from(unitLists, () => 0));
  const units = unitLists[length];
  for (let i = 0; i < length; i++) units[i] = bytes[i];
  return String.fromCharCode.apply(undefined, units);
}

/** A stored sequence of texts. */
export class Texts {
  readonly length: number;
  private readonly blocks: (Uint8Array | undefined)[];
  private readonly buffers = new Set<ArrayBufferLike>();
  private cachedBytes = 0;
  /** The texts that were read last, end to end, and where each ends. */
  private bytes = small;
  private readonly ends = new Float64Array(TEXTS_PER_BLOCK);
  /** The position in the block that is being read. */
  private at = 0;

  constructor(
    private readonly input: Input,
    private readonly extent: Extent,
  ) {
    this.length = extent[0];
    this.blocks = new Array(Math.ceil(this.length / TEXTS_PER_BLOCK));
  }

  one(index: number): string {
    const end = this.expand(index, index + 1);
    return asciiText(this.bytes, end) ?? decodeText(this.bytes.subarray(0, end));
  }

  /** The texts from `from` to the end of its block. */
  restOfBlock(from: number): string[] {
    const to = Math.min(this.length, from - (from % TEXTS_PER_BLOCK) + TEXTS_PER_BLOCK);
    const end = this.expand(from, to);
    const { bytes, ends } = this;
    const ascii = bytes === small ? asciiText(bytes, end) : undefined;
    const texts: string[] = [];
    for (let i = 0, first = 0; i < to - from; first = ends[i++])
      texts.push(ascii === undefined ? decodeText(bytes.subarray(first, ends[i])) : ascii.slice(first, ends[i]));
    return texts;
  }

  /** Puts in `bytes` the texts from `from` up to `to`, which are in one block. Returns their length. */
  private expand(from: number, to: number): number {
    const block = this.block(Math.floor(from / TEXTS_PER_BLOCK));
    let bytes = small;
    let start = 0;
    let end = 0;
    let at = 0;
    // Until the first of the wanted texts, each overwrites the one before.
    for (let index = from - (from % TEXTS_PER_BLOCK); index < to; index++) {
      if (at + 2 > block.length) throw this.input.malformed();
      let shared = block[at];
      let rest = block[at + 1];
      if ((shared | rest) < 128) at += 2;
      else {
        this.at = at;
        shared = this.varint(block);
        rest = this.varint(block);
        at = this.at;
      }
      if (shared > end - start || at + rest > block.length) throw this.input.malformed();
      if (end + shared + rest > bytes.length) {
        const larger = new Uint8Array(Math.ceil(1.5 * (end + shared + rest)));
        larger.set(bytes);
        bytes = larger;
      }
      if (index > from) {
        for (let i = 0; i < shared; i++) bytes[end + i] = bytes[start + i];
        start = end;
      }
      end = start + shared;
      for (const last = at + rest; at < last; ) bytes[end++] = block[at++];
      if (index >= from) this.ends[index - from] = end;
    }
    this.bytes = bytes;
    return end;
  }

  private varint(block: Uint8Array): number {
    let value = 0;
    for (let shift = 0; this.at < block.length && shift < 32; shift += 7) {
      value |= (block[this.at] & 127) << shift;
      if (block[this.at++] < 128 && value >= 0) return value;
    }
    throw this.input.malformed();
  }

  private block(n: number): Uint8Array {
    const known = this.blocks[n];
    if (known) return known;
    const block = this.input.blockOf(this.extent, TEXTS_PER_BLOCK, n, true);
    if (this.cachedBytes > CACHED_BYTES) {
      this.blocks.fill(undefined);
      this.buffers.clear();
      this.cachedBytes = 0;
    }
    // A block holds on to the whole page that it was read with. A larger buffer is the caller's, and stays anyway.
    const { buffer } = block;
    const pageBytes = this.buffers.has(buffer) ? 0 : Math.min(buffer.byteLength, block.length + LARGEST_PAGE);
    this.buffers.add(buffer);
    this.cachedBytes += VIEW_BYTES + pageBytes;
    this.blocks[n] = block;
    return block;
  }
}
