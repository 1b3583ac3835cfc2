import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

// Each of these would abort the process without the runtime's own checks, so they run in one of their own.
const script = (queries) => `
  import { compile, Layer } from ${JSON.stringify(new URL("../dist/src/index.js", import.meta.url).href)};
  const resource = (_, i) => ({ "@id": "n" + i, at: i, vector: Array(384).fill(i + 0.5), text: "Text".repeat(2000) + i });
  const layer = Layer.from(Array.from({ length: 4000 }, resource));
  for (const source of ${JSON.stringify(queries)}) {
    try {
      console.log(compile(source)(layer, {}, { maxFacts: 3e6 }).rowCount);
    } catch (error) {
      console.log(error.message);
    }
  }`;

const outcomesOf = (queries) =>
  execFileSync(process.execPath, ["--max-old-space-size=160", "--input-type=module", "-e", script(queries)], {
    encoding: "utf8",
  })
    .trim()
    .split("\n");

test("a forgotten join condition is refused whatever the cells hold, and the next query runs", () => {
  const outcomes = outcomesOf([
    "MATCH ?a { vector: ?v }, ?b {} RETURN { v: ?v }",
    "MATCH ?a { vector: ?v }, ?b { at: ?n } RETURN { v: { nested: [?v] } } ORDER BY ?n LIMIT 900000",
    "MATCH ?a { text: ?t }, ?b {} RETURN { t: UPPER(?t) }",
    "MATCH ?a { text: ?t }, ?b { at: ?n } RETURN { t: COUNT(DISTINCT ?t || STRING(?n)) }",
    "MATCH ?a {} RETURN { all: [MATCH ?b { vector: ?v } RETURN ?v] }",
    "MATCH ?a { at: ?i }, ?b { at: ?j } GROUP BY ?i, ?j RETURN { all: COLLECT(?i) }",
    "MATCH ?a { vector: ?v } RETURN { v: ?v }",
  ]);
  expect(outcomes).toEqual([...Array(6).fill(expect.stringContaining("limit_exceeded")), "4000"]);
});

test("a runaway relation is refused by name", () => {
  const outcomes = outcomesOf(
    [
      "DEFINE Away(0) DEFINE Away(?n + 1) FROM MATCH Away(?n)",
      'DEFINE Away("ab") DEFINE Away(?s || ?s) FROM MATCH Away(?s)',
      'DEFINE Away("ab") DEFINE Away(?s || "c") FROM MATCH Away(?s)',
      "DEFINE Away([1]) DEFINE Away(CONCAT(?a, ?a)) FROM MATCH Away(?a)",
      "DEFINE Away([1]) DEFINE Away([?a, ?a]) FROM MATCH Away(?a)",
      "DEFINE Away([1]) DEFINE Away([?a]) FROM MATCH Away(?a)",
      'DEFINE Away("aa") DEFINE Away(REPLACE(?s, "a", ?s)) FROM MATCH Away(?s)',
      "DEFINE Away(MIN(0)) DEFINE Away(MIN(?n - 1)) FROM MATCH Away(?n)",
    ].map((rules) => `${rules} MATCH Away(?x)`),
  );
  expect(outcomes).toEqual(Array(8).fill(expect.stringMatching(/limit_exceeded.*`Away`/)));
});
