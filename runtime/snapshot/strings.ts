// Bytes to strings.

import { reserve } from "../memory.js";
import { UTF16_MARK } from "./format.js";

const UNITS_PER_CALL = 8192;
/** Up to this length, `String.fromCharCode` is quicker than a `TextDecoder`. */
const SHORT_BYTES = 64;
/** V8 never moves a string of this size. A slice keeps all of it, so it should be no larger. */
const FULL_BYTES = 2 ** 17 + 1;
const MOST_TEXTS = 2 ** 14;
const LONGEST_TEXT = 256;

/** For each short length, an array to pass a text's units in. */
const unitLists: number[][] = [];
let utf8: InstanceType<typeof TextDecoder> | undefined;
let shared: TextGatherer | undefined;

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

/** Makes many short ASCII strings as slices of one, which costs far less than decoding each. */
export class TextGatherer {
  /** How many texts were added since the last `flush`. */
  count = 0;
  private readonly bytes = new Uint8Array(FULL_BYTES + LONGEST_TEXT);
  private readonly starts = new Int32Array(MOST_TEXTS + 1);

  /** The only one, emptied. Nothing else runs while it is in use. */
  static take(): TextGatherer {
    shared ??= new TextGatherer();
    shared.count = 0;
    return shared;
  }

  get isFull(): boolean {
    return this.count === MOST_TEXTS || this.starts[this.count] >= FULL_BYTES;
  }

  /** Adds the first `length` bytes of `text`. If they are many or not ASCII, it leaves a gap and returns their string. */
  add(text: Uint8Array, length: number): string | undefined {
    const { bytes, starts } = this;
    const start = starts[this.count++];
    let bits = length > LONGEST_TEXT ? 128 : 0;
    for (let i = 0; i < length && bits < 128; i++) {
      bits |= text[i];
      bytes[start + i] = text[i];
    }
    starts[this.count] = bits < 128 ? start + length : start;
    return bits < 128 ? undefined : textOf(text, length);
  }

  /** Puts its strings in the empty places of `texts` that come before `end`. */
  flush(texts: unknown[], end: number): void {
    const { starts, count } = this;
    const all = textOf(this.bytes, starts[count]);
    this.count = 0;
    for (let i = 0; i < count; i++) texts[end - count + i] ??= all.slice(starts[i], starts[i + 1]);
  }
}
