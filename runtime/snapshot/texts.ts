import type { Blocks } from "./blocks.js";
import { type Extent, TEXTS_PER_BLOCK } from "./format.js";
import type { Input } from "./input.js";
import { FEW_BYTES, MANY_BYTES, TextGatherer, textOf } from "./strings.js";

/** How much memory a sequence's blocks may hold. They are kept so that their checksums are verified once. */
const CACHED_BYTES = 2 ** 26;
/** Blocks are small, so once many were needed, up to this many are read and kept together. */
const KEPT_TOGETHER = 32;
/** About what they then take besides their own bytes. */
const OVERHEAD_BYTES = 512;

/** For each text of a block: how many bytes it shares with the one before, and where it would start if it shared none. */
const sharedBytes = /* @__PURE__ */ new Int32Array(TEXTS_PER_BLOCK);
const origins = /* @__PURE__ */ Array.from(sharedBytes);
/** 0, 1, 2 and so on, for as many texts as are decoded ahead at most. */
const ZERO_ONWARDS = /* @__PURE__ */ new Int32Array(256).map((_, i) => i);

const blockOf = (index: number): number => (index / TEXTS_PER_BLOCK) | 0;

/** A stored sequence of texts. */
export class Texts {
  readonly length: number;
  /** For each block, those that it was read with. */
  private readonly kept: (Blocks | undefined)[];
  private cachedBytes = 0;
  private misses = 0;
  /** The bytes of the text that was read last, which the next of its block may share. */
  private text = new Uint8Array(64);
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
    return textOf(this.text, length);
  }

  /** At least one text from `from` on, and at most `count`. */
  several(from: number, count: number): string[] {
    const texts: string[] = [];
    const to = Math.min(count, this.length - from, ZERO_ONWARDS.length);
    const blocks = this.blocksFor(from, from + to - 1);
    const gatherer = new TextGatherer(texts, 0, FEW_BYTES);
    while (!this.gather(blocks, gatherer, ZERO_ONWARDS, -from, to)) gatherer.flush();
    gatherer.flush();
    return texts;
  }

  /** Puts in `texts[i]`, from `from` up to `to`, the text with the index `ids[i] - firstId`. The ids ascend. */
  fill(texts: unknown[], ids: Int32Array, firstId: number, from: number, to: number): void {
    const gatherer = new TextGatherer(texts, from, MANY_BYTES);
    while (gatherer.position < to) {
      const blocks = this.blocksFor(ids[gatherer.position] - firstId, ids[to - 1] - firstId);
      while (!this.gather(blocks, gatherer, ids, firstId, to)) gatherer.flush();
    }
    gatherer.flush();
  }

  /** The block of one text, and as many after it, up to that of another, as one read gives. */
  private blocksFor(first: number, last: number): Blocks {
    return this.input.blocksOf(this.extent, TEXTS_PER_BLOCK, blockOf(first), blockOf(last));
  }

  /** Adds the texts that the blocks have. Returns false if the gatherer is full first. */
  private gather(blocks: Blocks, gatherer: TextGatherer, ids: Int32Array, firstId: number, to: number): boolean {
    while (gatherer.position < to) {
      const index = ids[gatherer.position] - firstId;
      if (blockOf(index) >= blocks.past) break;
      if (gatherer.isFull) return false;
      const length = this.read(blocks.open(blockOf(index)), index);
      gatherer.add(this.text, length);
    }
    return true;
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
