// Rankings against the language's definition, on inputs so small that ties are everywhere.
import { compile, interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";
import { drive } from "../runtime/calls/tasks.ts";
import { Run } from "../runtime/query/run.ts";
import { View } from "../runtime/query/view.ts";
import { rank } from "../runtime/search/rank.ts";
import { agree, holds, seed } from "./support.js";

/** Far above the error of rounding, and far below any true difference between these scores. */
const TIE = 1e-13;
const LETTERS = ["a", "b", "c", "d"];

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const split = (text) => text.split(" ").filter(Boolean);
const countOf = (word, text) => split(text).filter((each) => each === word).length;
const embed = (text) => [countOf("a", text), countOf("b", text) - countOf("c", text), countOf("d", text)];
const dot = (a, b) => sum(a.map((x, i) => x * b[i]));

const NEARNESS = {
  dot,
  cosine: (a, b) => dot(a, b) / Math.sqrt(dot(a, a)) / Math.sqrt(dot(b, b)) || 0,
  l2: (a, b) => -Math.hypot(...a.map((x, i) => x - b[i])),
};

const bestFirst = (scored) =>
  scored.sort((a, b) =>
    Math.abs(a.score - b.score) > TIE ? b.score - a.score : Buffer.compare(Buffer.from(a.iri), Buffer.from(b.iri)),
  );

function byText(documents, query) {
  const terms = [...new Set(split(query))];
  const average = sum(documents.map(({ text }) => split(text).length)) / documents.length;
  const bm25 = (term, text) => {
    const df = documents.filter((other) => countOf(term, other.text) > 0).length;
    const tf = countOf(term, text);
    const idf = Math.log(1 + (documents.length - df + 0.5) / (df + 0.5));
    return (idf * tf * 2.2) / (tf + 1.2 * (0.25 + (0.75 * split(text).length) / average));
  };
  const matches = documents.filter(({ text }) => terms.length > 0 && terms.every((term) => countOf(term, text) > 0));
  return bestFirst(matches.map(({ iri, text }) => ({ iri, score: sum(terms.map((term) => bm25(term, text))) })));
}

const byVector = (documents, query, distance) =>
  bestFirst(documents.map(({ iri, text }) => ({ iri, score: NEARNESS[distance](embed(query), embed(text)) })));

function definition(resources, query, { text, vector, k = 60, limit }) {
  const under = (key) =>
    resources.filter((r) => typeof r[key] === "string").map((r) => ({ iri: r["@id"], text: r[key] }));
  const rankings = [
    text ? byText(under(text.key), query) : [],
    vector ? byVector(under(vector.key), query, vector.distance) : [],
  ];
  const scores = new Map();
  for (const ranking of rankings) {
    for (const [i, { iri }] of ranking.slice(0, limit).entries())
      scores.set(iri, (scores.get(iri) ?? 0) + 1 / (k + i + 1));
  }
  return bestFirst([...scores].map(([iri, score]) => ({ iri, score })));
}

const phrase = (maxLength) => fc.array(fc.constantFrom(...LETTERS), { maxLength }).map((words) => words.join(" "));
const value = fc.oneof({ arbitrary: phrase(8), weight: 9 }, fc.constantFrom(null, 7, ["a"], { p: "a" }));
// U+FF5E comes before U+1F600 by code point, and after it by UTF-16 unit.
const iri = fc.string({ unit: fc.constantFrom("x", "y", "\uff5e", "😀"), minLength: 1, maxLength: 4 });
const layers = fc.uniqueArray(fc.record({ "@id": iri, p: value, q: value }, { noNullPrototype: true }), {
  selector: (resource) => resource["@id"],
  maxLength: 60,
  size: "max",
});

const text = fc.constant({ key: "p", stems: false });
const vector = fc.record({
  key: fc.constantFrom("p", "q"),
  model: fc.constant("urn:model"),
  dimensions: fc.constant(3),
  distance: fc.constantFrom(...Object.keys(NEARNESS)),
});
const hint = (max) => fc.option(fc.integer({ min: 1, max }), { nil: undefined, freq: 2 });

test.each([
  ["text", { text }],
  ["vector", { vector }],
  ["hybrid", { text, vector }],
])("a %s ranking is the defined one, in whatever order it is read", (_, indexes) => {
  let longRankings = 0;
  const searches = fc.record({ ...indexes, k: hint(3), limit: hint(20) });
  const property = fc.property(layers, phrase(4), searches, fc.array(fc.nat()), (resources, query, search, peeks) => {
    const layer = Layer.from(resources);
    const view = new View(layer, layer.store, { searches: [search] }, "");
    const run = new Run({ embedders: { "urn:model": (texts) => texts.map(embed) } });
    const ranking = drive(rank(view, 0, query, 0, run), run);
    const expected = definition(resources, query, search);
    const ids = expected.map((entry) => view.idOf(entry.iri));
    if (ids.length >= 5) longRankings++;

    expect(ranking.size).toBe(ids.length);
    for (const peek of ids.length > 0 ? peeks : []) {
      const position = (peek >> 1) % ids.length;
      if (peek % 2) expect(ranking.at(position)).toBe(ids[position]);
      else expect(ranking.score(ids[position])).toBeCloseTo(expected[position].score, 14);
    }
    expect(ids.map((_, position) => ranking.at(position))).toEqual(ids);
    expect([...ranking.members].sort()).toEqual(ids.toSorted());
    const everyId = [...Array(view.idCount).keys(), 2 ** 30];
    expect(everyId.filter((id) => ranking.has(id)).sort()).toEqual(ids.toSorted());
    expect(everyId.filter((id) => ranking.score(id) !== 0).sort()).toEqual(ids.toSorted());
  });
  fc.assert(property, { seed, numRuns: 500 });
  expect(longRankings).toBeGreaterThan(100);
});

const CORE = "urn:eigenius:core:";
const indexOf = (kind, keys) => ({
  "@id": `urn:${kind}`,
  [`${CORE}is_a`]: [CORE + kind],
  ...Object.fromEntries(Object.entries({ target_property: "p", ...keys }).map(([key, value]) => [CORE + key, value])),
});

test.each([
  ["compiled", compile],
  ["interpreted", interpret],
])("%s, TOP breaks every tie of a ranking by IRI", (_, make) => {
  const queries = ["text", "vector"].map((via) =>
    make(`MATCH ?x { p: ?p } WHERE ?p ~ $words { via: ${via} } RETURN { x: ?x } TOP 100`),
  );
  const property = fc.property(layers, phrase(4), vector, (resources, words, { model, dimensions, distance }) => {
    const layer = Layer.from([
      ...resources,
      indexOf("TextIndex", { text_analyzer: "en-no-stem" }),
      indexOf("VectorIndex", { vec_model: model, vec_dim: dimensions, vec_distance: `${CORE}distances:${distance}` }),
    ]);
    const options = { embedders: { [model]: (texts) => texts.map(embed) } };
    const expected = [{ text: { key: "p" } }, { vector: { key: "p", distance } }].map((search) =>
      definition(resources, words, search).map(({ iri }) => ({ x: iri })),
    );
    expect(queries.map((query) => query(layer, { words }, options).rows)).toEqual(expected);
  });
  fc.assert(property, { seed, numRuns: 300 });
});

test("TOP goes by the sum of two searches' scores", () => {
  const source = "MATCH ?x { p: ?p } WHERE ?p ~ $first, ?p ~ $second RETURN { x: ?x } TOP 2";
  const compiled = compile(source);
  const property = fc.asyncProperty(layers, phrase(2), phrase(2), async (resources, first, second) => {
    const layer = Layer.from([...resources, indexOf("TextIndex", { text_analyzer: "en-no-stem" })]);
    await agree(source, layer, { compiled, params: { first, second } });
  });
  return holds(property, 150);
});
