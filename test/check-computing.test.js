import { readFileSync } from "node:fs";
import { check, Layer } from "eigenql";
import { describe, expect, test } from "vitest";
import { SIGNATURES } from "../runtime/signatures.ts";
import { analyse } from "../src/analyse.ts";
import { kennel, marked } from "./check-support.js";

const M = "MATCH ?x { n: ?n }";

const reportsExactly = (queries, schema) =>
  test.each(queries)("%j", (query) => expect(marked(query, schema)).toBe(query));

const programOf = (source) => analyse(source, {}).program;

describe("new words are not reserved", () =>
  reportsExactly([
    "DEFINE IF(?x) FROM MATCH ?x { HAVING: ?h } MATCH IF(?x) RETURN { LOWER: ?x.ROUND }",
    `${M} WHERE ROUND(?n, (1), 2) HOLDS, COLLECT(?n, 1) FAILS, s:LOWER(?n, 1) HOLDS`,
    `${M} WHERE («verdict_predicate_non_verdict_operand»LOWER(?n)) HOLDS`,
    `${M} RETURN { a: COLLECT(?n«unexpected_token», 1) }`,
    `${M} GROUP BY «bare_name»HAVING HAVING true`,
  ]));

test.each(["$p.a-1", "(?x).a-1", "?x[0].a-1", "{ a: 1 }.a-1", "RESOURCE(?x).a-1"])("%s subtracts", (text) => {
  expect(programOf(`${M} RETURN { r: ${text} }`).query.columns[0].value.operator).toBe("-");
});

describe("definitions and subqueries", () =>
  reportsExactly([
    "MATCH ?c = ?b + 1, ?b IN [?a], ?a = 1 RETURN { c: ?c }",
    "MATCH ?a = «unbound_variable»?b, ?b = «unbound_variable»?a, ?c = 1 RETURN { a: ?a }",
    'MATCH ?a = «unbound_variable»?n FIBER "i":q {} AS ?v MATCH ?x { n: ?n }',
    'MATCH ?a = EXISTS(MATCH «unbound_variable»?v {}) FIBER "i":q {} AS ?v',
    "MATCH NOT ?y { n: ?n } WHERE EXISTS(MATCH ?z {} WHERE «unbound_variable»?n > 1)",
    `${M} RETURN { a: [MATCH ?y {} RETURN [MATCH ?z {} RETURN [?n, ?y, ?z]]], b: «unbound_variable»?y }`,
    `${M} WHERE (MATCH ?y { n: ?m } RETURN AVG(?m) + ?n) > 1, EXISTS(MATCH ?y {} WHERE «aggregate_in_where»COUNT(?y) > 1)`,
    `DEFINE R(?x) FROM ${M}, ?k = «fiber_in_define»s:f(?n) HOLDS WHERE ?n ~ "a" MATCH R(?x)`,
    "DEFINE R([MATCH «stratification»R(?x) RETURN ?x]) MATCH R(?x)",
  ]));

test("a subquery shares what the bodies around it bind, and passes it inwards", () => {
  const { subqueries } = programOf(
    `${M}, NOT ?x { m: ?m } RETURN { a: [MATCH ?y { m: ?m } RETURN [MATCH ?n {} RETURN ?y]] }`,
  );
  const [inner, outer] = subqueries.values();
  expect([outer.shared, inner.shared]).toEqual([["n"], ["n", "y"]]);
  expect(inner.body.stages[0].patterns[0].admitsEmbedded).toBe(true);
});

describe("legality in groups", () =>
  reportsExactly([
    `${M} GROUP BY ?x.a RETURN { a: (?x.a).b[0], b: { c: ?x.a }, c: «aggregate_without_group_by»?x.b.a }`,
    `${M} GROUP BY [MATCH ?x { m: ?m } RETURN ?m] RETURN { a: [MATCH ?x { m: ?m } RETURN ?m], b: «aggregate_without_group_by»[MATCH ?x { m+: ?m } RETURN ?m] }`,
    `${M} GROUP BY ?n RETURN { a: «aggregate_without_group_by»?n ~ "a" }`,
    `${M} GROUP BY ?n, ?x RETURN { a: ?n ~ "a" }`,
    `${M} GROUP BY ?n HAVING c > 1, ?o.k = 1, EXISTS(?c), COUNT(«bare_name»c) > 0 RETURN { c: COUNT(?x), o: { k: ?n } }`,
  ]));

test("HAVING cannot multiply a long column past the limit on a query's size", () => {
  const query = `${M} GROUP BY ?n HAVING ${"c, ".repeat(3000)}c RETURN { c: ?n IN [${"1, ".repeat(3000)}] }`;
  expect(check(query).filter(({ severity }) => severity === "error")).toMatchObject([{ rule: "limit_exceeded" }]);
});

describe("recursion through MIN", () => {
  const rule = (head, rest = "") =>
    `DEFINE F("a", MIN(0)) DEFINE F(?b, ${head}) FROM MATCH F(?a, ?s), ?a { to: ?b, cost: ?p }${rest} MATCH F(?k, ?v)`;
  const X = "«non_monotone_recursion»";
  reportsExactly([
    rule("MIN(GREATEST(?s, ?p) - ?p * 2)", " WHERE ?p > 0 AND (9 > ?s + ?p AND ?s <= $most)"),
    rule("MIN(?u)", ", ?u = ?t + ?t, ?t = ?s + 1"),
    rule("MIN(?t)", `, ?t = ?s + 1, ?a { cap: ${X}?t }`),
    rule("MIN(?t)", `, ?t IN [${X}?s]`),
    rule("MIN(?s)", `, F(?b, ${X}?s)`),
    rule("MIN(?s)", `, NOT ?a { cap: ${X}?s }`),
    rule("MIN(?s)", ` WHERE EXISTS(MATCH ?a { cap: ${X}?s })`),
    rule("MIN(?s)", `, F(?b, ?t) WHERE ${X}?s < ?t`),
    rule(`MIN(-${X}?s)`),
  ]);

  test.each([
    [rule("MIN(?s)"), false],
    [rule("MIN(?t)", ", ?t = ?s"), false],
    [rule("MIN(?p + 1)"), false],
    [rule("MIN(?s)", " WHERE ?s < 9"), true],
    [rule("MIN(?s)", ", ?t = LEAST(?s, 1)"), true],
  ])("%s skips values that are not numbers: %s", (source, numbersOnly) => {
    expect(programOf(source).relations.get("F").extremum).toEqual({ name: "MIN", numbersOnly });
  });

  test("its errors have the phase stratification", () => {
    expect(check(rule("MIN(?s * 2)"))).toMatchObject([{ phase: "stratification" }]);
  });
});

test("a parameter is optional where its absence is tested, unless it is a count", () => {
  const source = `${M} WHERE EXISTS($a), EXISTS($b.k), COALESCE(($c), $d), EXISTS($e), EXISTS(MATCH ?x {} WHERE EXISTS($f))
    RETURN { r: [MATCH ?x {} RETURN 1 LIMIT $e] }`;
  expect(programOf(source).parameters.flatMap(({ name, optional }) => (optional ? [name] : []))).toEqual([
    "a",
    "c",
    "f",
  ]);
});

describe("unknown_property is only for values that are read from the layer", () => {
  reportsExactly(
    [
      "MATCH ?i IN $items, ?o = { k: 1 } RETURN { a: $p.sku, b: ?i.sku, c: ?o.k, d: RESOURCE($p).sku }",
      "DEFINE R({ k: ?d }, ?d) FROM MATCH Dog(?d) MATCH R(?o, ?d) RETURN { k: ?o.k, n: ?d.«unknown_property»nmae }",
      "MATCH Dog(?d), ?o = ?d.owner RETURN { a: ?o.«unknown_property»nmae, b: ?d.pups[0].«unknown_property»nmae }",
      "MATCH Dog(?d) WHERE EXISTS(MATCH ?d { «unknown_property»onwer+: ?o } WHERE ?d.«unknown_property»nmae = 1)",
    ],
    kennel,
  );
  reportsExactly(["MATCH ?x {} WHERE EXISTS(MATCH «unknown_class»Cat(?x))"], Layer.from([]));
});

test("the language page has every function and aggregate, marked (+) unless the kernel has it", () => {
  const rows = readFileSync(new URL("../docs/language.md", import.meta.url), "utf8").match(/^\| `[A-Z].*? \|/gm);
  const marks = Object.keys(SIGNATURES).map((name) => [
    name,
    rows.find((row) => new RegExp(`\`${name}[(\`]`).test(row))?.includes("(+)"),
  ]);
  expect(marks).toEqual(Object.entries(SIGNATURES).map(([name, { portable }]) => [name, !portable]));
});
