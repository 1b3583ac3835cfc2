import { check } from "eigenql";
import { describe, expect, test } from "vitest";
import { marked } from "./check-support.js";

const M = "MATCH ?x { n: ?n }";

describe("the first lexer or parser error is reported alone, at its token", () => {
  test.each([
    `${M} WHERE ?n = «unterminated_string»"abc\\`,
    `${M} WHERE ?n = «invalid_escape»"a\\qb"`,
    `${M} WHERE ?n = «invalid_escape»"a\x01b"`,
    `${M} WHERE ?n = -«number_out_of_range»9007199254740992`,
    `${M} «unterminated_comment»/*/`,
    `RETURN RETURN «unexpected_character»; "`,
    `${M}\r\nWHERE "😀\n😀" «unexpected_character»! 1`,
    `${M} WHERE ?unbound = «unexpected_token»= 1`,
    `${M} WHERE 1 + 2 * «unexpected_token»RETURN {}`,
    `${M} WHERE ?n ~ "a" «unexpected_token»~ "b"`,
    `${M} WHERE ?n ~ "a" «unexpected_token»< 1`,
    `${M} WHERE 1 < ?n «unexpected_token»~ "a"`,
    `${M} WHERE ?n ~ "a" { k: «unexpected_token»-1 }`,
    `${M} WHERE f(?n) HOLDS «unexpected_token»HOLDS`,
    `${M} WHERE f(«unexpected_token»)`,
    `${M} WHERE EXISTS(«unexpected_token»1)`,
    `${M} RETURN { a: "x"«unexpected_token».n }`,
    `${M} RETURN { a: LENGTH(?n,«unexpected_token») }`,
    `${M} RETURN { a: [«unexpected_token»,] }`,
    `${M} DISTINCT «unexpected_token»LIMIT 1`,
    "MATCH ?x { n: [... ?a«unexpected_token», ?b ...] }",
    "MATCH ?x { n: [?a, ...«unexpected_token», ?b] }",
    "MATCH «unexpected_token»1 {}",
    "MATCH ?x {«unexpected_token»",
    'DEFINE R(?x) FROM «fiber_in_define»FIBER "i":q {} AS ?x MATCH R(?x)',
    'DEFINE R(?x) FROM MATCH ?x {} WHERE true «fiber_in_define»FIBER "i":q {} AS ?v DEFINE S(?x) FROM MATCH ?x {}',
  ])("%j", (query) => expect(marked(query)).toBe(query));
});

describe("the grammar takes", () => {
  test.each([
    `\ufeff${M}\u00a0\u0085\u2028-- \nRETURN { a: ?x.n-1, b: ?x."urn:t:n".first-name, c: ?n--1 } --`,
    'MATCH ?x { a: [], b: [1,], c: [-1, "s", true, $p, ...], d: [... 1...], }',
    'MATCH "urn:t:rex" {}, $who {}, "urn:t:Dog"(?x), NOT Dog("urn:t:rex") {}',
    `${M} WHERE ?n ~ "a" { via: text, k: 1, limit: 2, } = true TOP $n OFFSET 0 DISTINCT`,
    `USING INSTITUTION "urn:i" AS i FIBER i.q { a: 1, } AS ?v INTO "urn:r" ${M}`,
    `${M} RETURN [A, "urn:t:B",] {}`,
  ])("%j", (query) => expect(check(query)).toEqual([]));
});

describe("where a rule ends", () => {
  test.each([
    "DEFINE R(?x, ?y) FROM MATCH ?x {} MATCH ?y {} WHERE true MATCH R(?a)",
    'DEFINE R(?x, ?y) FROM MATCH ?x {} MATCH ?y {} USING NAMESPACE "urn:" MATCH R(?a)',
    "DEFINE R(?x, «unbound_variable»?y) FROM MATCH ?x {} MATCH ?y {} MATCH R(?a)",
    "DEFINE R(?x) FROM MATCH ?x {}\n  «ambiguous_rule_end»MATCH R(?a) WHERE true",
    'DEFINE R(?x) FROM MATCH ?x {}\n  «ambiguous_rule_end»FIBER "i":q {} AS ?v',
    "  DEFINE R(?x) FROM\n    MATCH ?x {}\n  MATCH R(?a)",
    "DEFINE R(?x) FROM MATCH ?x {} WHERE true\n  MATCH R(?a)",
  ])("%j", (query) => expect(marked(query)).toBe(query));
});

test("a syntax error lists what was expected", () => {
  expect(check(`${M} WHERE (?n 1)`)[0].message).toBe("Expected an operator or `)`, but found `1`.");
  expect(check("MATCH ?x {")[0].message).toBe("Expected a name or `}`, but the query ends.");
});

test("`check` gives a diagnostic with a position for every cut and every dropped token of a query", () => {
  const query = `USING INSTITUTION "urn:i" AS i DEFINE R ( ?x , ?y ) FROM MATCH ?x { n : [ ... ?y ... ] } WHERE ?y > 1
    MATCH R ( ?a ) { n : ?n } FIBER i : q { p : f ( ?a ) } AS ?v WHERE ?n ~ "a\\n" { k : 1 } , NOT ?v HOLDS
    GROUP BY ?a RETURN C { c : COUNT ( DISTINCT ?n ) } ORDER BY c DESC LIMIT 1`;
  const words = query.split(" ");
  const broken = [
    ...[...query].map((_, i) => query.slice(0, i)),
    ...words.map((_, i) => words.toSpliced(i, 1).join(" ")),
  ];
  const found = broken.flatMap((text) => check(text));
  expect(found.length).toBeGreaterThan(query.length);
  expect(found.filter(({ position }) => position === undefined)).toEqual([]);
});
