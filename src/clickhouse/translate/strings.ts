// Operations on strings, which are WTF-8. Where code points count, they work on the hexadecimal text of the bytes,
// since ClickHouse's UTF-8 functions differ between versions over zero bytes, lone surrogates and astral planes.

import { TAGS, toWtf8 } from "../layout/encoding.js";
import {
  and,
  type Bool,
  bytes,
  EMPTY,
  type Int,
  not,
  or,
  type Text,
  type Texts,
  TRUE,
  when,
} from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { escaped, joined, type Outcome, partsOf, type Strict, type Translation, unescaped } from "./outcomes.js";

const CODE_POINT = "[0-7].|[CD]...|E.....|F.......";

const hexOf = (text: string): string => Buffer.from(toWtf8(text), "latin1").toString("hex").toUpperCase();

/** The hexadecimal text of each code point. */
export const codePointsOf = (text: Text): Texts => fn.extractAll(fn.materialize(fn.hex(text)), bytes(CODE_POINT));

/** A search in 18.16 also matches a string's terminating zero, so zeros become a byte that WTF-8 never uses. */
const withoutZeros = (text: Text): Text => fn.replaceAll(text, bytes("\0"), bytes("\xff"));

const startsWith = (text: Text, prefix: Text): Bool => fn.equals(fn.substring(text, 1, fn.length(prefix)), prefix);

export const endsWith = (text: Text, suffix: Text): Bool => startsWith(fn.reverse(text), fn.reverse(suffix));

/** The string, if it is a constant. Any other constant gives a placeholder, since the operation fails on it anyway. */
function knownText({ known }: Outcome): string | undefined {
  return known && (typeof known.operand === "string" ? known.operand : " ");
}

const takesStrings = (name: string, operands: readonly Outcome[], strict: Strict): Strict =>
  strict.takes(
    and(...operands.map(({ is }) => is.string)),
    `\`${name}\` takes ${operands.length > 1 ? "strings" : "a string"}`,
  );

/** RE2 refuses a larger program. */
const LONGEST_PATTERN = 1000;

function like(text: Text, pattern: string): Bool | undefined {
  const [, before, middle, after] = /^(%?)([^%_]*)(%?)$/.exec(pattern) ?? [];
  if (middle !== undefined) {
    const literal = bytes(toWtf8(middle));
    if (!before && !after) return fn.equals(text, literal);
    if (middle === "") return TRUE;
    if (before && after) return fn.greater(fn.position(text, literal), 0);
    return before ? endsWith(text, literal) : startsWith(text, literal);
  }
  if (pattern.length > LONGEST_PATTERN) return undefined;
  const wildcards: Record<string, string> = { "%": `(?:${CODE_POINT})*`, _: `(?:${CODE_POINT})` };
  const pieces = [...pattern].map((point) => wildcards[point] ?? hexOf(point));
  // The group keeps ClickHouse 18.16 from searching for the pattern's literal parts first, which it gets wrong.
  return fn.match(fn.hex(text), bytes(`^(?:${pieces.join("")})$`));
}

const isBetween = (half: Text, from: string, to: string): Bool =>
  and(fn.lessOrEquals(bytes(from), half), fn.less(half, bytes(to)));

/** The ten bits of a surrogate. */
function surrogateBits(half: Text): Int {
  const bits = fn.bytesToInt(half);
  return fn.bitOr(fn.bitAnd(fn.shiftRight(bits, 2), 0x3c0), fn.bitAnd(fn.shiftRight(bits, 16), 0x3f));
}

/** A lone high surrogate and a lone low one become one code point where they meet. */
function concatenation(a: Outcome, b: Outcome): Text {
  const plain = fn.concat([a.body, b.body]);
  const [left, right] = [knownText(a) ?? "\ud800", knownText(b) ?? "\udc00"];
  if (!/[\ud800-\udbff]$/.test(left) || !/^[\udc00-\udfff]/.test(right)) return plain;
  const backwards = fn.reverse(a.body);
  const [high, low] = [fn.reverse(fn.substring(backwards, 1, 3)), fn.substring(b.body, 1, 3)];
  const point = fn.add(fn.bitOr(fn.shiftLeft(surrogateBits(high), 10), surrogateBits(low)), 0x10000);
  const pair = [18, 12, 6, 0].map((shift) =>
    fn.toBytes(fn.bitOr(fn.bitAnd(fn.shiftRight(point, shift), 0x3f), shift === 18 ? 0xf0 : 0x80)),
  );
  const merged = fn.concat([fn.reverse(fn.substring(backwards, 4)), ...pair, fn.substring(b.body, 4)]);
  return when(and(isBetween(high, "\xed\xa0", "\xed\xb0"), isBetween(low, "\xed\xb0", "\xee")), merged, plain);
}

/** The characters that JavaScript's `trim` removes. */
const SPACES = [..."\t\n\v\f\r \u00a0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff"].map(hexOf).concat("E2808[0-9A]");
const SPACE_RUN = `(?:${SPACES.join("|")})*`;

export const STRINGS: Record<string, Translation> = {
  "||": ([a, b], strict) => takesStrings("||", [a, b], strict).tagged("string", concatenation(a, b)),
  LIKE: ([text, pattern], strict) => {
    const wanted = knownText(pattern);
    const holds = wanted === undefined ? undefined : like(text.body, wanted);
    return holds && takesStrings("LIKE", [text, pattern], strict).truth(holds);
  },
  STARTS_WITH: ([a, b], strict) => takesStrings("STARTS_WITH", [a, b], strict).truth(startsWith(a.body, b.body)),
  ENDS_WITH: ([a, b], strict) => takesStrings("ENDS_WITH", [a, b], strict).truth(endsWith(a.body, b.body)),
  TRIM: ([a], strict) => {
    const inner = fn.extract(fn.hex(a.body), bytes(`^${SPACE_RUN}((?:..)*?)${SPACE_RUN}$`));
    return takesStrings("TRIM", [a], strict).tagged("string", fn.unhex(inner));
  },
  REPLACE: (operands, strict) => {
    const [text, old, replacement] = operands;
    const [sought, put] = [knownText(old), knownText(replacement)];
    if (sought === undefined || put === undefined) return undefined;
    const replaced = sought === "" ? text.body : fn.replaceAll(text.body, bytes(toWtf8(sought)), bytes(toWtf8(put)));
    return takesStrings("REPLACE", operands, strict).tagged("string", replaced);
  },
  SPLIT: ([text, separator], strict) => {
    const sought = knownText(separator);
    // ClickHouse 18.16 takes the zero byte after each string for a part of it.
    if (sought === undefined || sought.includes("\0")) return undefined;
    const pieces =
      sought === ""
        ? fn.map(codePointsOf(text.body), (point) => fn.unhex(point))
        : fn.splitByString(bytes(toWtf8(sought)), fn.materialize(text.body));
    const elements = fn.map(pieces, (piece) => fn.concat([bytes(TAGS.string), escaped(piece)]));
    return takesStrings("SPLIT", [text, separator], strict).tagged("array", joined(elements));
  },
  JOIN: ([array, separator], strict) => {
    const between = knownText(separator);
    // Otherwise two lone surrogates could meet.
    if (!between || /\p{Surrogate}/u.test(between)) return undefined;
    const parts = partsOf(array, "array");
    const hasOther = fn.exists(parts, (part) => not(startsWith(part, bytes(TAGS.string))));
    const texts = fn.map(parts, (part) => unescaped(fn.substring(part, 2)));
    strict.takes(
      and(array.is.array, separator.is.string, not(hasOther)),
      "`JOIN` takes an array of strings and a string",
    );
    return strict.tagged("string", fn.joinTexts(texts, bytes(toWtf8(between))));
  },
};

/** Where `sought` first starts in `text`, in code points from 0, or -1. */
export function indexOfText(text: Text, sought: Text): Int {
  const start = fn.position(withoutZeros(fn.materialize(text)), withoutZeros(sought));
  const before = fn.signed(fn.lengthUtf8(fn.substring(text, 1, start)));
  return when(or(not(fn.notEmpty(sought)), fn.equals(start, 1)), fn.signed(0), fn.subtract(before, 1));
}

export const fromCodePoints = (points: Texts): Text => fn.unhex(fn.joinTexts(points, EMPTY));
