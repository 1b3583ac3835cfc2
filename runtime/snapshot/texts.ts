import { reserve } from "../memory.js";
import type { Blocks } from "./blocks.js";
import { type Extent, TEXTS_PER_BLOCK, UTF16_MARK } from "./format.js";
import type { Input } from "./input.js";

/** A slice keeps the whole string that it is cut from, so these bound what one text can hold on to. */
const GATHERED_TEXTS = 256;
const LONGEST_GATHERED = 256;
const UNITS_PER_CALL = 8192;
/** Up to this length, `String.fromCharCode` is quicker than a `TextDecoder`. */
const SHORT_BYTES = 64;
/** How much memory a sequence's blocks may hold. They are kept so that their checksums are verified once. */
const CACHED_BYTES = 2 ** 26;
/** Blocks are small, so once many were needed, up to this many are read and kept together. */
const KEPT_TOGETHER = 32;
const OVERHEAD_BYTES = 512;

/** For each text of a block: how many bytes it shares with the one before, and where it would start if it shared none. */
const sharedBytes = /* @__PURE__ */ new Int32Array(TEXTS_PER_BLOCK);
const origins = /* @__PURE__ */ Array.from(sharedBytes);
/** ASCII texts end to end, and where each starts. */
const gathered = /* @__PURE__ */ new Uint8Array(GATHERED_TEXTS * LONGEST_GATHERED);
const gatheredStarts = /* @__PURE__ */ new Int32Array(GATHERED_TEXTS + 1);
const COUNTING = /* @__PURE__ */ new Int32Array(GATHERED_TEXTS).map((_, i) => i);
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

/** Adds a text to those gathered, as the n-th, unless it is long or not ASCII. */
function gatherAscii(bytes: Uint8Array, length: number, n: number): boolean {
  const start = gatheredStarts[n];
  let bits = length > LONGEST_GATHERED ? 128 : 0;
  for (let i = 0; i < length && bits < 128; i++) {
    bits |= bytes[i];
    gathered[start + i] = bytes[i];
  }
  gatheredStarts[n + 1] = bits < 128 ? start + length : start;
  return bits < 128;
}

/** Fills the gaps that the gathered texts have left. Slicing them from one string costs less than decoding each. */
function sliceGathered(texts: unknown[], from: number, count: number): void {
  const all = decodeText(gathered.subarray(0, gatheredStarts[count]));
  for (let i = 0; i < count; i++) texts[from + i] ??= all.slice(gatheredStarts[i], gatheredStarts[i + 1]);
}

const blockOf = (index: number): number => (index / TEXTS_PER_BLOCK) | 0;

/** A stored sequence of texts. */
export class Texts {
  readonly length: number;
  /** For each block, those that it was read with. */
  private readonly kept: (Blocks | undefined)[];
  private cachedBytes = 0;
  private misses = 0;
  /** The bytes of the text that was read last, which the next of its block may share. */
  private text = new Uint8Array(SHORT_BYTES);
  private textLength = 0;
  /** The index after that text's, and where that one starts in its block. */
  private next = 0;
  private at = 0;

  constructor(
    private readonly input: Input,
    private readonly extent: Extent,
  ) {
    this.length = extent[0];
    this.kept = new Array(Math.ceil(this.length / TEXTS_PER_BLOCK));
  }

  one(index: number): string {
    const n = blockOf(index);
    const length = this.read((this.kept[n] ?? this.keep(n)).open(n), index);
    return asciiText(this.text, length) ?? decodeText(this.text.subarray(0, length));
  }

  /** At least one text from `from` on, and at most `count`. */
  several(from: number, count: number): string[] {
    const texts: string[] = [];
    this.fillSome(texts, COUNTING, -from, 0, Math.min(count, this.length - from));
    return texts;
  }

  /** Puts in the empty `texts[i]`, from `from` up to `to`, the text with the index `ids[i] - firstId`. The ids ascend. */
  fill(texts: unknown[], ids: Int32Array, firstId: number, from: number, to: number): void {
    while (from < to) from += this.fillSome(texts, ids, firstId, from, to);
  }

  /** The same as far as one read goes. Returns how many texts that is. */
  private fillSome(texts: unknown[], ids: Int32Array, firstId: number, from: number, to: number): number {
    const end = Math.min(to, from + GATHERED_TEXTS);
    const [first, last] = [blockOf(ids[from] - firstId), blockOf(ids[end - 1] - firstId)];
    const blocks = this.input.blocksOf(this.extent, TEXTS_PER_BLOCK, first, last);
    const count = this.gather(blocks, ids, firstId, from, end, texts);
    sliceGathered(texts, from, count);
    return count;
  }

  /** Gathers the short ASCII texts that the blocks have, and decodes the others. Returns how many there were. */
  private gather(blocks: Blocks, ids: Int32Array, firstId: number, from: number, to: number, texts: unknown[]): number {
    let count = 0;
    for (; from + count < to; count++) {
      const index = ids[from + count] - firstId;
      const n = blockOf(index);
      if (n >= blocks.past) break;
      const length = this.read(blocks.open(n), index);
      if (!gatherAscii(this.text, length, count)) texts[from + count] = decodeText(this.text.subarray(0, length));
    }
    return count;
  }

  /** Puts in `text` a text of the open block, and returns its length. Of those before it, only what it shares is copied. */
  private read({ bytes, start, end }: Blocks, index: number): number {
    const position = index % TEXTS_PER_BLOCK;
    const goesOn = this.next <= index && this.next > index - position;
    const from = goesOn ? this.next % TEXTS_PER_BLOCK : 0;
    let length = goesOn ? this.textLength : 0;
    let at = goesOn ? start + this.at : start;
    this.next = 0;
    for (let i = from; i <= position; i++) {
      if (at + 2 > end) throw this.input.malformed();
      let shared = bytes[at];
      let rest = bytes[at + 1];
      if ((shared | rest) < 128) at += 2;
      else {
        this.at = at;
        shared = this.varint(bytes, end);
        rest = this.varint(bytes, end);
        at = this.at;
      }
      if (shared > length || at + rest > end) throw this.input.malformed();
      sharedBytes[i] = shared;
      origins[i] = at - shared;
      length = shared + rest;
      at += rest;
    }
    // A run may keep the text, which a loaded layer would only have shared with it.
    reserve(length);
    if (length > this.text.length) this.grow(length);
    const { text } = this;
    for (let i = position, left = length; i >= from; i--) {
      for (const shared = sharedBytes[i]; left > shared; left--) text[left - 1] = bytes[origins[i] + left - 1];
    }
    this.textLength = length;
    this.at = at - start;
    this.next = index + 1;
    return length;
  }

  private grow(length: number): void {
    const larger = new Uint8Array(length + (length >>> 1));
    larger.set(this.text);
    this.text = larger;
  }

  private varint(bytes: Uint8Array, end: number): number {
    let value = 0;
    for (let shift = 0; this.at < end && shift < 32; shift += 7) {
      value |= (bytes[this.at] & 127) << shift;
      if (bytes[this.at++] < 128 && value >= 0) return value;
    }
    throw this.input.malformed();
  }

  private keep(n: number): Blocks {
    const { kept } = this;
    let last = n;
    const end = Math.min(kept.length, n + Math.min(KEPT_TOGETHER, ++this.misses / 8));
    while (last + 1 < end && !kept[last + 1]) last++;
    const blocks = this.input.blocksOf(this.extent, TEXTS_PER_BLOCK, n, last, true);
    if (this.cachedBytes > CACHED_BYTES) {
      kept.fill(undefined);
      this.cachedBytes = 0;
    }
    this.cachedBytes += OVERHEAD_BYTES + blocks.bytes.length;
    kept.fill(blocks, n, blocks.past);
    return blocks;
  }
}
