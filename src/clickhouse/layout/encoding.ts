// Values as bytes, whose equality and order are the language's. Bytes are held in strings, one in each character.
//
// The first byte is a tag. A number follows it with its IEEE bits, big-endian, the sign flipped or, if it is negative,
// all of them. A string follows with WTF-8, which is UTF-8 that keeps lone surrogates. An array follows with its
// elements, and an object with its keys and values by turns in key order: each escaped, and ended by a zero byte.
// The escapes are 00 -> 01 01 and 01 -> 01 02, so that SQL can split at the zeros. No bytes at all mean "absent".

import { type Embedded, put, type Value } from "../../../runtime/values.js";

/** They ascend in the language's order of types. */
export const TAGS = { null: "-", false: "F", true: "T", number: "n", string: "s", array: "v", object: "{" } as const;

const NUMBER_BYTES = 8;
const scratch = Buffer.alloc(NUMBER_BYTES);

/** Writes the 8 bytes that follow a number's tag. */
export function writeNumber(number: number, target: Buffer, at: number): void {
  // Adding 0 turns -0 into 0.
  target.writeDoubleBE(number + 0, at);
  if (number >= 0) target[at] ^= 0x80;
  else for (let i = at; i < at + NUMBER_BYTES; i++) target[i] ^= 0xff;
}

function readNumber(bytes: string): number {
  scratch.write(bytes, "latin1");
  if (scratch[0] >= 0x80) scratch[0] ^= 0x80;
  else for (let i = 0; i < NUMBER_BYTES; i++) scratch[i] ^= 0xff;
  return scratch.readDoubleBE();
}

const NOT_ASCII = /[\u0080-\uffff]/;

function surrogateBytes(half: string): string {
  const unit = half.charCodeAt(0);
  return String.fromCharCode(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
}

export function toWtf8(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const parts = text.split(/(\p{Surrogate})/u);
  return parts.map((part, i) => (i % 2 ? surrogateBytes(part) : Buffer.from(part).toString("latin1"))).join("");
}

const surrogateOf = (bytes: string): string =>
  String.fromCharCode(0xd000 | ((bytes.charCodeAt(1) & 0x3f) << 6) | (bytes.charCodeAt(2) & 0x3f));

export function fromWtf8(bytes: string): string {
  if (!NOT_ASCII.test(bytes)) return bytes;
  const parts = bytes.split(/(\xed[\xa0-\xbf][\x80-\xbf])/);
  return parts.map((part, i) => (i % 2 ? surrogateOf(part) : Buffer.from(part, "latin1").toString())).join("");
}

/** An element, a key or a value as its array or object holds it. */
export const nested = (bytes: string): string =>
  `${bytes.replaceAll("\x01", "\x01\x02").replaceAll("\0", "\x01\x01")}\0`;

const partsOf = (bytes: string): string[] =>
  bytes
    .split("\0")
    .slice(0, -1)
    .map((part) => part.replaceAll("\x01\x01", "\0").replaceAll("\x01\x02", "\x01"));

/** `onObject` is called with each object in the value, and its bytes. */
export function encode(value: Value, onObject?: (object: Embedded, bytes: string) => void): string {
  if (typeof value === "string") return TAGS.string + toWtf8(value);
  if (typeof value === "boolean") return value ? TAGS.true : TAGS.false;
  if (value === null) return TAGS.null;
  if (typeof value === "number") {
    writeNumber(value, scratch, 0);
    return TAGS.number + scratch.toString("latin1");
  }
  if (Array.isArray(value)) return TAGS.array + value.map((element) => nested(encode(element, onObject))).join("");
  // Escaping keeps the order, so whole entries sort as their keys do.
  const entries = Object.keys(value).map((key) => nested(toWtf8(key)) + nested(encode(value[key], onObject)));
  const bytes = TAGS.object + entries.sort().join("");
  onObject?.(value, bytes);
  return bytes;
}

export function decode(bytes: string): Value {
  const rest = bytes.slice(1);
  switch (bytes[0]) {
    case TAGS.string:
      return fromWtf8(rest);
    case TAGS.number:
      return readNumber(rest);
    case TAGS.array:
      return partsOf(rest).map(decode);
    case TAGS.object: {
      const parts = partsOf(rest);
      const object: Embedded = {};
      for (let i = 0; i < parts.length; i += 2) put(object, fromWtf8(parts[i]), decode(parts[i + 1]));
      return object;
    }
    default:
      return bytes === TAGS.null ? null : bytes === TAGS.true;
  }
}
