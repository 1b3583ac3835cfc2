import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { saveSnapshot } from "eigenql/node";
import { describe, expect, test } from "vitest";
import { folderWith } from "./cli-support.js";

const LOADED = `
  const resource = (_, i) => ({ "@id": "n" + i, at: i, vector: Array(384).fill(i + 0.5), text: "Text".repeat(2000) + i });
  const layer = Layer.from(Array.from({ length: 4000 }, resource));`;

const urlOf = (path) => JSON.stringify(new URL(`../dist/${path}`, import.meta.url).href);

// Each of these would abort the process without the runtime's own checks, so they run in one of their own.
const script = (queries, setUp) => `
  import { compile, Layer } from ${urlOf("src/index.js")};
  ${setUp}
  let last = {};
  for (const source of ${JSON.stringify(queries)}) {
    try {
      if (source !== last.source) last = { source, query: compile(source) };
      console.log(last.query(layer, {}, { maxFacts: 3e6 }).rowCount);
    } catch (error) {
      console.log(error.message);
    }
  }`;

const outcomesOf = (queries, setUp = LOADED) =>
  execFileSync(process.execPath, ["--max-old-space-size=160", "--input-type=module", "-e", script(queries, setUp)], {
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

/** Code that opens a snapshot of this many resources. */
async function snapshotOf(count, resource) {
  const path = join(folderWith({}).path, "texts.eqlb");
  function* resources() {
    for (let i = 0; i < count; i++) yield resource(i);
  }
  await saveSnapshot(path, resources());
  return `const layer = (await import(${urlOf("src/node/index.js")})).openSnapshot(${JSON.stringify(path)});`;
}

describe("of a snapshot with more text than the heap holds", () => {
  const scan = 'MATCH ?a { text: ?t } WHERE ?t LIKE "%77" RETURN { t: ?t }';

  test("a result that keeps it all is refused, and one that keeps or repeats a part is not", async () => {
    const start = "Text".repeat(5000);
    const setUp = await snapshotOf(10_000, (n) => ({ "@id": start + n, n, text: `${start}x${n}` }));
    const [texts, iris] = ["MATCH ?a { text: ?t } RETURN { t: ?t }", "MATCH ?a {} RETURN { a: ?a }"];
    const repeats = "MATCH ?a { n: ?i }, ?b { n: ?j, text: ?t } WHERE ?i < 10, ?j < 2000 RETURN { t: ?t }";
    const outcomes = outcomesOf(
      [texts, texts, iris, iris, `${texts} ORDER BY ?t`, scan, scan, repeats, repeats],
      setUp,
    );
    expect(outcomes).toEqual([
      ...Array(5).fill(expect.stringContaining("limit_exceeded")),
      "100",
      "100",
      "20000",
      "20000",
    ]);
  });

  test("a row does not hold on to the texts that were decoded with its own", async () => {
    const setUp = await snapshotOf(700_000, (n) => ({ "@id": `r${n}`, text: "t".repeat(230) + n }));
    const nested = scan.replace("{ t: ?t }", "{ t: { t: ?t } }");
    expect(outcomesOf([nested, nested], setUp)).toEqual(["7000", "7000"]);
  });
});
