// Bytes to strings.

import { reserve } from "../memory.js";
import { UTF16_MARK } from "./format.js";

const UNITS_PER_CALL = 8192;
/** Up to this length, `String.fromCharCode` is quicker than a `TextDecoder`. */
const SHORT_BYTES = 64;
/**
 * How many bytes are sliced from one string. A slice keeps all of it, so that is few if only some may stay in use. If all
 * do, it is so many that V8 never moves the string.
 */
export const FEW_BYTES = 2 ** 10;
export const MANY_BYTES = 2 ** 17 + 1;
const MOST_TEXTS = 2 ** 14;
const LONGEST_TEXT = 256;

/** For each short length, an array to pass a text's units in. */
const unitLists: number[][] = [];
let utf8: InstanceType<typeof TextDecoder> | undefined;
/** A gatherer's texts end to end, and where each starts. Nothing else runs while one is in use, so all share these. */
let buffers: readonly [bytes: Uint8Array, starts: Int32Array] | undefined;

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

/** The text of the first `length` bytes. It counts as held by the run, which a loaded layer's would not. */
export function textOf(bytes: Uint8Array, length: number): string {
  reserve(length);
  let bits = length > SHORT_BYTES ? 128 : 0;
  for (let i = 0; i < length && bits < 128; i++) bits |= bytes[i];
  if (bits >= 128) return decodeText(bytes.subarray(0, length));
  while (unitLists.length <= length) unitLists.push(Array.from(unitLists, () => 0));
  const units = unitLists[length];
  for (let i = 0; i < length; i++) units[i] = bytes[i];
  return String.fromCharCode.apply(undefined, units);
}

/** Fills an array with strings. Short ASCII ones are slices of a longer one, which costs far less than decoding each. */
export class TextGatherer {
  private readonly bytes: Uint8Array;
  private readonly starts: Int32Array;
  /** How many texts were added since the last `flush`. */
  private count = 0;

  constructor(
    private readonly texts: unknown[],
    /** Where the next text goes. */
    public position: number,
    private readonly fullBytes: number,
  ) {
    buffers ??= [new Uint8Array(MANY_BYTES + LONGEST_TEXT), new Int32Array(MOST_TEXTS + 1)];
    [this.bytes, this.starts] = buffers;
  }

  /** Adds the first `length` bytes of `text`. */
  add(text: Uint8Array, length: number): void {
    const { bytes, starts } = this;
    const start = starts[this.count++];
    let bits = length > LONGEST_TEXT ? 128 : 0;
    for (let i = 0; i < length && bits < 128; i++) {
      bits |= text[i];
      bytes[start + i] = text[i];
    }
    starts[this.count] = bits < 128 ? start + length : start;
    this.texts[this.position++] = bits < 128 ? undefined : textOf(text, length);
  }

  get isFull(): boolean {
    return this.count === MOST_TEXTS || this.starts[this.count] >= this.fullBytes;
  }

  /** Fills the gaps that `add` has left. Call it when it is full, and in the end. */
  flush(): void {
    const { texts, starts, count } = this;
    const all = textOf(this.bytes, starts[count]);
    const first = this.position - count;
    this.count = 0;
    for (let i = 0; i < count; i++) texts[first + i] ??= all.slice(starts[i], starts[i + 1]);
  }
}
