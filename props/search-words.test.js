import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { words } from "../runtime/search/words.ts";
import { wordSplitter } from "../src/interpret/words.ts";
import { seed } from "./support.js";

const segmenter = new Intl.Segmenter("en", { granularity: "word" });
const referenceWords = wordSplitter(() => {});

/** The definition, on the whole text at once. */
function segmented(text) {
  const visible = text.replace(/[^\P{Cf}\u200b-\u200d]/gu, "");
  const found = [];
  for (const { segment, isWordLike } of segmenter.segment(visible.replace(/’/g, "'").normalize("NFC"))) {
    if (isWordLike) found.push(segment.replace(/İ/g, "i").toLowerCase());
  }
  return found;
}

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
      expect(referenceWords(text)).toEqual(segmented(text));
    }),
    { seed, numRuns: 3000 },
  );
});

describe.each([
  ["compiled", words],
  ["interpreted", referenceWords],
])("%s", (_, split) => {
  test.each([
    ["the baker’s", ["the", "baker's"]],
    ["cafe\u0301 CAFÉ", ["café", "café"]],
    ["e\u00ad\u0301 \ufeffwater\u2060mill\u200e a\u{e0041}b", ["é", "watermill", "ab"]],
    ["a\u200bb c\u200cd e\u200df", ["a", "b", "c\u200cd", "e\u200df"]],
    ["İzmir I\u0307zmir ΟΔΟΣ", ["izmir", "izmir", "οδος"]],
  ])("%j is normalised", (text, expected) => {
    expect(split(text)).toEqual(expected);
  });

  const VOCABULARIES = {
    Chinese: [..."研究生命起源中国人民大学的发展和经济社会上海天气好哈"],
    Japanese: "東京 都 に 行き まし た コンピュータ ー ソフト ウェア の です ああ ｶﾞ 𠮷".split(" "),
    Thai: "ภาษา ไทย ตา กลม มา กว่า การ ประชุม ที่ ไม่ ได้ เป็น ก ๆ".split(" "),
    mixed: [...CLASSES.filter((each) => each.trim()), ...OTHERS.filter((each) => each.trim())],
  };

  test.each(Object.entries(VOCABULARIES))("long unspaced %s text has the words of the whole", (_, vocabulary) => {
    const texts = fc.string({ unit: fc.constantFrom(...vocabulary), minLength: 1500, maxLength: 2500, size: "max" });
    for (const text of fc.sample(texts, { seed, numRuns: 4 })) expect(split(text)).toEqual(segmented(text));
  });

  test.each([
    ["an odd run of a doubled character", "哈".repeat(3001)],
    ["overlapping words", "国中".repeat(1500)],
    ["a word longer than any window", `中文${"é".repeat(5000)}中文`],
  ])("so has %s", (_, text) => {
    expect(split(text)).toEqual(segmented(text));
  });

  test("the segmenter is given short texts only, and each character at most twice", () => {
    const segment = vi.spyOn(Intl.Segmenter.prototype, "segment");
    expect(split("研究生命".repeat(17_500))).toHaveLength(35_000);
    const lengths = segment.mock.calls.map(([text]) => text.length);
    segment.mockRestore();
    expect(Math.max(...lengths)).toBeLessThan(2000);
    expect(lengths.reduce((sum, length) => sum + length)).toBeLessThan(140_000);
  });
});
