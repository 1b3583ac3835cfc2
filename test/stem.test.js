import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { stem as reference } from "porter2";
import { expect, test } from "vitest";
import { stem } from "../runtime/search/stem.ts";

// Both engines use our stemmer, so it is compared with an independent one.
const differing = (words) => words.filter((word) => stem(word) !== reference(word));

test("stems as Snowball 2.2 does, not as Snowball 3", () => {
  const words = "generously skies dying succeeded cries ties hopping hoping baker's university organize biologist";
  expect(words.split(" ").map(stem).join(" ")).toBe(
    "generous sky die succeed cri tie hop hope baker univers organ biologist",
  );
});

test("agrees with porter2 on the words of the manual", () => {
  const docs = new URL("../docs/", import.meta.url);
  const pages = readdirSync(docs).filter((name) => name.endsWith(".md"));
  const text = pages.map((name) => readFileSync(new URL(name, docs), "utf8")).join(" ");
  const words = [...new Set(text.toLowerCase().match(/[\p{L}\d']+/gu))];
  expect(words.length).toBeGreaterThan(1000);
  expect(differing(words)).toEqual([]);
});

test("agrees with porter2 on words made of every prefix and suffix that it knows", () => {
  const parts = `a e i o u y y b c d g l n r s t w x ' 's é 𐐨 1 gener commun arsen sky ski news howe atlas cosmos bias andes
    dy ly ty id gent ug ear on sing inn out cann herr earr proc exc succ ed eed ing li ies ied sses us ss at bl iz bb dd ff
    gg mm nn pp rr tt ll ational tional ation ator ful ness ive ize izer ization ous biliti less al alism aliti ent iviti
    abli anci enci ogi bli alize ative icate iciti ical ement ment ance ence able ible ant ism ate iti ion er ic`;
  const word = fc.string({ unit: fc.constantFrom(...parts.split(/\s+/)), minLength: 1, maxLength: 5 });
  expect(differing(fc.sample(word, { seed: 1, numRuns: 100_000 }))).toEqual([]);
});
