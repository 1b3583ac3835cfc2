import { compile, emit, explain, Layer } from "eigenql";
import { describe, expect, test } from "vitest";
import { expectRight, expectSaving, tables, times, workOf } from "./plan-support.js";

const SIZE = 400;
const layer = tables({
  Node: times(SIZE, (i) => ({ at: i, kind: i % 4, next: `Node:${i + 1}` })),
  Order: times(3 * SIZE, (i) => ({ by: `Node:${i % SIZE}`, total: (i * 37) % 101 })),
  Road: times(4 * SIZE, (i) => ({ from: i % SIZE, to: (i * i + 1) % SIZE, cost: 1 + ((i * 13) % 17) })),
});
const LINEAR = 40 * SIZE;
const FARE =
  "DEFINE Fare(?b, MIN(?sofar + ?cost)) FROM MATCH Fare(?a, ?sofar), Road(?r) { from: ?a, to: ?b, cost: ?cost }";

describe.each([
  [
    "a subquery by reference",
    "MATCH Node(?n) RETURN { spent: (MATCH Order(?o) { by: ?n, total: ?t } RETURN SUM(?t)) }",
  ],
  ["a subquery by a dot-path", "MATCH Node(?n) RETURN { all: [MATCH Order(?o) WHERE ?o.by.at = ?n.at RETURN ?o] }"],
  [
    "a subquery by computed values",
    "MATCH Node(?n) { at: ?i } WHERE EXISTS(MATCH Node(?m) { at: ?j } WHERE ?j * 2 = ?i + 1) RETURN { n: ?n }",
  ],
  [
    "a subquery of a group's mean",
    "MATCH Node(?n) { at: ?i, kind: ?k } WHERE ?i > (MATCH Node(?m) { kind: ?k, at: ?j } RETURN AVG(?j)) RETURN { n: ?n }",
  ],
  [
    "a subquery that shares nothing",
    "MATCH Node(?n) { at: ?i } WHERE ?i = (MATCH Node(?m) { at: ?j } RETURN MAX(?j)) RETURN { n: ?n }",
  ],
  ["a rank", "MATCH Node(?n) { at: ?i } RETURN { rank: LENGTH([MATCH Node(?m) { at: ?j } WHERE ?j > ?i RETURN ?m]) }"],
  ["hops from a subject", 'MATCH "Node:100" { next+: ?n } RETURN { n: ?n }'],
  ["hops to a target", 'MATCH ?n { next*: "Node:300" } RETURN { n: ?n }'],
  ["hops in a subquery", "MATCH Node(?n) { at: 100 } RETURN { all: [MATCH ?n { next+: ?m } RETURN ?m] }"],
  ["shortest paths", `DEFINE Fare(0, MIN(0)) ${FARE} MATCH Fare(?to, ?fare) RETURN { to: ?to, fare: ?fare }`],
  [
    "depths from a bound start",
    `DEFINE Depth(?a, ?b, MIN(1)) FROM MATCH ?a { next: ?b }
     DEFINE Depth(?a, ?c, MIN(?d + 1)) FROM MATCH Depth(?a, ?b, ?d), ?b { next: ?c }
     MATCH Depth("Node:7", ?to, ?d) RETURN { to: ?to, d: ?d }`,
  ],
])("%s", (_, source) => {
  test("is not quadratic", async () => {
    expect(await workOf(source, layer)).toBeLessThan(LINEAR);
    expect(compile(source)(layer).rowCount).toBeGreaterThan(0);
  });
});

test.each([
  'DEFINE Spent(?n, SUM(?t)) FROM MATCH Order(?o) { by: ?n, total: ?t } MATCH Spent("Node:5", ?s) RETURN { s: ?s }',
  'DEFINE Twice(?n, 2 * ?t) FROM MATCH Order(?o) { by: ?n, total: ?t } MATCH Twice("Node:5", ?s) RETURN { s: ?s }',
])("a bound argument narrows %s", (source) => expectSaving("demand", 50, source, layer));

test("a subquery that is asked the same again is not run again", () =>
  expectSaving(
    "cache-subqueries",
    10,
    "MATCH Node(?n) { kind: ?k } RETURN { mean: (MATCH Node(?m) { kind: ?k, at: ?j } RETURN AVG(?j)) }",
    layer,
  ));

test("demand does not make a finite program endless", () => {
  const source = `DEFINE Down(9) DEFINE Down(?n) FROM MATCH Down(?m), Node(?x) { at: ?n }, ?m = ?n + 1
    MATCH Down(3) RETURN { holds: true }`;
  expect(compile(source)(layer, {}, { maxFacts: 2 * SIZE }).rows).toEqual([{ holds: true }]);
});

test("LENGTH and EXISTS build no array, and LIMIT keeps a heap", () => {
  const orders = "MATCH Order(?o) { by: ?n, total: ?t }";
  expect(emit(`MATCH Node(?n) WHERE EXISTS(${orders}) RETURN { n: LENGTH([${orders} RETURN ?t]) }`).code).not.toMatch(
    /collect|Sorter/,
  );
  expect(explain(`MATCH Node(?n) RETURN { top: [${orders} RETURN ?o ORDER BY ?t DESC LIMIT 2] }`)).toContain("heap");
});

test("the longest paths of a graph with exponentially many take polynomial work", async () => {
  const steps = times(40, (i) => [
    { from: i, to: i + 1, cost: 0 },
    { from: i, to: 100 + i, cost: -1 },
    { from: 100 + i, to: i + 1, cost: 1 + 2 ** (40 - i) },
  ]);
  const ladder = tables({ Road: steps.flat() });
  const source = `DEFINE Fare(0, MAX(0)) ${FARE.replace("MIN", "MAX")} MATCH Fare(?to, ?fare) WHERE ?to + 0 = 40 RETURN { fare: ?fare }`;
  expect(compile(source)(ladder, {}, { maxFacts: 10_000 }).rows).toEqual([{ fare: 2 ** 41 - 2 }]);
});

test("a group of no bindings shows the variables that its subquery shares", () => {
  const source = `MATCH Node(?n) { at: ?i } WHERE ?i < 2
    RETURN { v: (MATCH Order(?n) { at: ?j } WHERE ?i = 1 RETURN [COUNT(?j), ?n.at, ?i]) }`;
  expect(expectRight(source, layer)).toEqual([{ v: [0, 0, 0] }, { v: [0, 1, 1] }]);
});

test("a run's computed values do not reach the layer or the next run", () => {
  const query = compile(
    "DEFINE N($from) DEFINE N(?n + 1) FROM MATCH N(?n) WHERE ?n < $from + 2 MATCH N(?n) RETURN { n: ?n }",
  );
  const empty = Layer.from([]);
  for (const from of [5, 0.5, 6]) expect(query(empty, { from }).rows).toEqual([0, 1, 2].map((i) => ({ n: from + i })));
});

test.each(['"Node:1"', "$node"])("a definition does not stand in for the pattern on %s that it reads", (subject) => {
  const query = compile(`MATCH ${subject} { total: ?t }, ?v = [?t] RETURN { v: 1 }`);
  expect(query(layer, { node: "Node:1" }).rows).toEqual([]);
});
