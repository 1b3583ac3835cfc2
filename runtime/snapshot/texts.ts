import { type Extent, TEXTS_PER_BLOCK, UTF16_MARK } from "./format.js";
import type { Input } from "./input.js";

/** Texts up to this many bytes in all are decoded in one call. */
const SMALL_BYTES = 2 ** 16;
const UNITS_PER_CALL = 8192;

const small = /* @__PURE__ */ new Uint8Array(SMALL_BYTES);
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

/** The texts of a sequence from `from` up to `to`, which are in one block. */
export function readTexts(input: Input, extent: Extent, from: number, to: number): string[] {
  const bytes = input.blockOf(extent, TEXTS_PER_BLOCK, Math.floor(from / TEXTS_PER_BLOCK));
  let at = 0;
  const varint = (): number => {
    let value = 0;
    for (let scale = 1; at < bytes.length && scale < 2 ** 35; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
    throw input.malformed();
  };

  // The wanted texts are put end to end. Until the first of them, each overwrites the one before.
  let all = small;
  const ends: number[] = [];
  let start = 0;
  let end = 0;
  for (let index = from - (from % TEXTS_PER_BLOCK); index < to; index++) {
    const shared = varint();
    const rest = varint();
    if (shared > end - start || at + rest > bytes.length) throw input.malformed();
    if (end + shared + rest > all.length) {
      const larger = new Uint8Array(Math.ceil(1.5 * (end + shared + rest)));
      larger.set(all);
      all = larger;
    }
    if (index > from) {
      for (let i = 0; i < shared; i++) all[end + i] = all[start + i];
      start = end;
    }
    end = start + shared;
    for (const last = at + rest; at < last; ) all[end++] = bytes[at++];
    if (index >= from) ends.push(end);
  }

  let bits = all === small ? 0 : 128;
  for (let i = 0; i < end && bits < 128; i++) bits |= all[i];
  const ascii = bits < 128 ? decodeText(all.subarray(0, end)) : undefined;
  return ends.map((last, i) => {
    const first = i === 0 ? 0 : ends[i - 1];
    return ascii === undefined ? decodeText(all.subarray(first, last)) : ascii.slice(first, last);
  });
}
