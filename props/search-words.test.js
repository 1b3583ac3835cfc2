import fc from "fast-check";
import { expect, test } from "vitest";
import { words } from "../runtime/search/words.ts";
import { seed } from "./support.js";

const segmenter = new Intl.Segmenter("en", { granularity: "word" });
const segmented = (text) =>
  [...segmenter.segment(text)].filter((s) => s.isWordLike).map((s) => s.segment.toLowerCase());

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
/** One character of each word-break class in ASCII. */
const CLASSES = [..."aZ7'.,;:_@\" \n-"];
/** Marks and joiners, other scripts, letters whose lower case is special, emoji, flags, spaces and a lone surrogate. */
const OTHERS = [..."\u0301\u200d\u00ad\uff9e\u0e31é’·ΣİK\u212aßж中文カなไทยאב٣😀ℹ🇳🇴\u00a0\u3000\r\t\ud800"];

const differs = (text) => JSON.stringify(words(text)) !== JSON.stringify(segmented(text));
const strings = (alphabet, length) =>
  length === 0 ? [""] : strings(alphabet, length - 1).flatMap((start) => alphabet.map((last) => start + last));

test("every ASCII character splits as in Intl.Segmenter, between any two classes", () => {
  const texts = strings(CLASSES, 2).flatMap(([before, after]) => ASCII.map((middle) => before + middle + after));
  expect(texts.filter(differs)).toEqual([]);
});

test("so does every sequence of four classes", () => {
  expect(strings(CLASSES, 4).filter(differs)).toEqual([]);
});

test.each([
  ["plain text", fc.constantFrom(..."abAB0189'.,; -")],
  ["mixed text", fc.constantFrom(...CLASSES, ...OTHERS, " ", " ")],
  ["any text", fc.oneof(fc.constantFrom(...CLASSES), fc.string({ unit: "binary", maxLength: 1 }))],
])("so does %s", (_, unit) => {
  const texts = fc.string({ unit, maxLength: 40, size: "max" });
  fc.assert(
    fc.property(texts, (text) => {
      expect(words(text)).toEqual(segmented(text));
    }),
    { seed, numRuns: 3000 },
  );
});
