import { interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import { compareEngines } from "eigenql/testing";
import { expect, test } from "vitest";

const few = Layer.from(Array.from({ length: 100 }, (_, n) => ({ "@id": `n${n}`, n })));
const CROSS = "MATCH ?a {}, ?b {}, ?c {}, ?d {}, ?e {}, ?f {}";

test("a deep fixpoint that links backwards is not quadratic", () => {
  const chain = Layer.from(
    Array.from({ length: 30_000 }, (_, i) => ({ "@id": `n${i}`, before: [`n${i - 1}`] })).reverse(),
  );
  const query = interpret(`DEFINE R(?y) FROM MATCH ?y { before: ["n0"] }
    DEFINE S(?y) FROM MATCH ?y { before: [... ?x ...] }, R(?x)
    DEFINE R(?y) FROM MATCH S(?x), ?y { before: [?x] }
    MATCH R(?x)`);
  expect(query(chain).rowCount).toBe(15_000);
});

test("a chain of a million operators needs no stack", () => {
  expect(interpret(`MATCH "n1" { n: ?n } RETURN { s: ?n${"+1".repeat(1e6)} }`)(few).rows).toEqual([{ s: 1e6 + 1 }]);
});

test("bindings are not held", () => {
  const limits = { maxRows: 5 };
  expect(interpret("MATCH ?a {}, ?b {}")(few, {}, limits).rowCount).toBe(10_000);
  expect(interpret("MATCH ?a {}, ?b {} RETURN { n: COUNT(?a) }")(few, {}, limits).rows).toEqual([{ n: 10_000 }]);
  expect(interpret(`${CROSS} RETURN { a: ?a } LIMIT 5`)(few, {}, limits).rows).toHaveLength(5);
});

test.each([
  [`${CROSS} WHERE false`, { timeoutMs: 10 }],
  [`${CROSS} RETURN { a: ?a }`, { maxRows: 1000 }],
  [`${CROSS} GROUP BY ?e, ?f`, { maxRows: 1000 }],
  ["DEFINE R(?a, ?b) FROM MATCH ?a {}, ?b {} MATCH R(?x)", { maxFacts: 1000 }],
])("%s stops at %j", (source, limits) => {
  expect(() => interpret(source)(few, {}, limits)).toThrow(new RegExp(`limit_exceeded.*${Object.keys(limits)}`));
});

test("a failure points at its expression", () => {
  const query = interpret("MATCH ?x { n: ?n }\nRETURN { a: 1 + 1 / ?n }", { filename: "q.eql" });
  expect(() => query(few)).toThrow("q.eql:2:17: division_by_zero");
});

test("an unquoted property is the key of exactly that name, if there is one", () => {
  const layer = Layer.from([{ "@id": "a", title: "mine", "og:title": "other", part: { "a:n": 1, n: 2 } }]);
  const { rows } = interpret("MATCH ?x { title: ?t } RETURN { t: ?t, n: ?x.part.n }")(layer);
  expect(rows).toEqual([{ t: "mine", n: 2 }]);
});

test("a correlated subquery, and hops from either end, take work in proportion to the data", async () => {
  const size = 3000;
  const chain = Layer.from(Array.from({ length: size }, (_, n) => ({ "@id": `n${n}`, n, up: `n${n - 1}` })));
  for (const source of [
    "MATCH ?x { n: ?n } RETURN { n: ?n, under: [MATCH ?y { up: ?x, n: ?m } RETURN ?m] }",
    "MATCH ?x { n: ?n } WHERE ?n = (MATCH ?y { n: ?m } RETURN MAX(?m))",
    'MATCH ?x { up+: "n0" }',
    `MATCH "n${size - 1}" { up*: ?x }`,
    'DEFINE D("n0", MIN(0)) DEFINE D(?y, MIN(?d + 1)) FROM MATCH D(?x, ?d), ?y { up: ?x } MATCH D(?x, ?d)',
  ]) {
    const comparison = await compareEngines(source, chain, { compiled: interpret(source), maxSteps: 40 * size });
    expect(comparison.verdict, source).toBe("same");
    expect(comparison.rowCount).toBeGreaterThan(0);
  }
});

test.each([
  ["DEFINE N(0) DEFINE N(?n + 1) FROM MATCH N(?n)", { maxFacts: 1000 }],
  ['DEFINE N("a") DEFINE N(?s || ?s) FROM MATCH N(?s) WHERE LENGTH([?s, ?s, ?s, ?s, ?s, ?s, ?s, ?s]) > 0', {}],
  ['DEFINE N("aa") DEFINE N(REPLACE(?s, "a", ?s)) FROM MATCH N(?s)', {}],
  ["DEFINE N(0) DEFINE N({ a: ?n }) FROM MATCH N(?n)", {}],
  ["DEFINE N(MIN(0)) DEFINE N(MIN(?n - 1)) FROM MATCH N(?n)", {}],
])("%s has no end, and the error names it", (rules, limits) => {
  expect(() => interpret(`${rules} MATCH N(?n)`)(few, {}, limits)).toThrow(/limit_exceeded.*`N`/);
});

test("a long improvement that is clamped is not taken for an endless one", () => {
  const query = interpret(`DEFINE N(MIN(70000)) DEFINE N(MIN(GREATEST(?n - 1, 0))) FROM MATCH N(?n)
    MATCH N(?n) RETURN { n: ?n }`);
  expect(query(few).rows).toEqual([{ n: 0 }]);
});

test.each([
  ['MATCH ?x { n: ?n } WHERE ?n < 3, CONTAINS(?x, "n")', "type_mismatch", 3, "n0", 34],
  ["MATCH ?x { n: 0 }, ?h = 1 / ?x.n", "division_by_zero", 1, 0, 25],
  ["MATCH ?x { n: 7 }, ?h IN ?x.n", "type_mismatch", 1, 7, 26],
  ["DEFINE R(3) DEFINE R(FLOOR(2 / ?n)) FROM MATCH R(?n) MATCH R(?n)", "division_by_zero", 1, 0, 22],
  ["DEFINE R(SUM(?x)) FROM MATCH ?x { n: 0 } MATCH R(?n)", "type_mismatch", 1, "n0", 10],
  ["MATCH ?x { n: 0 } GROUP BY ?x HAVING SUM(?x) > 0", "type_mismatch", 1, "n0", 38],
])("%s warns of what it drops", (source, rule, count, value, column) => {
  expect(interpret(source)(few).warnings).toMatchObject([{ rule, count, value, position: { line: 1, column } }]);
});
