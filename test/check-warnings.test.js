import { readdirSync, readFileSync } from "node:fs";
import { check, emit, Layer } from "eigenql";
import { describe, expect, test } from "vitest";
import { CORE, declare, kennel, marked, property } from "./check-support.js";

const M = "MATCH ?x { n: ?n, m: ?m }";

/** `«»` stands for the rule. Each query must get exactly the warnings that are marked in it. */
const warns = (rule, queries, schema, options) =>
  describe(rule, () =>
    test.each(queries.map((query) => query.replaceAll("«»", `«${rule}»`)))("%j", (query) =>
      expect(marked(query, schema, options)).toBe(query),
    ),
  );

warns("always_fails", [
  `${M} WHERE «»?n NOT IN ("DE"), «»?n + "x" = ?m, «»LOWER(1) = ?m, «»?n NOT LIKE 5, ?n = 1 OR «»2`,
  `${M} WHERE ?n > «»DATE("2023-02-29"), ?n = «»TIMESTAMP("1996-07-04 00:00"), «»EPOCH("4/7/96") > 0`,
  `${M} RETURN { a: «»?n % 0, b: «»ROUND(?n, -2), c: «»SLICE(?n, 0.5), d: «»JOIN([1], ""), e: «»CONCAT(?n, "x") }`,
  `${M} RETURN { a: «»SUM(?n > 1) }`,
  `${M} WHERE ?n IN «»(MATCH ?y { n: ?k } RETURN ?k), ?n IN (MATCH ?y { n: ?k } RETURN COLLECT(?k))`,
  `${M} WHERE ?n NOT IN ["DE"], ?n > DATE("2024-02-29"), ROUND(?n, 2) = ?n / 0.5, JOIN([], "") = SLICE(?m, -1)`,
]);

warns("always_false", [`${M}, ?v IN «»"ab" WHERE «»INDEX_OF(?n, "a"), «»?x = 1, «»DATE(?n) = TIMESTAMP(?m)`]);

warns(
  "always_absent",
  [
    "MATCH Dog(?d), ?o = { cost: 1 } RETURN { a: ?o.«»cots, b: ?d.pups.«»name, c: ?d.age.«»name, d: ?d.name[«»0] }",
    "MATCH Dog(?d) RETURN { a: ?d.pups[0].name, b: ?d[$key], c: ?d.name.name, d: { cost: 1 }.cost }",
    "MATCH ?x IN [] RETURN { a: ?x[true], b: ?x[0], c: ?x.name }",
  ],
  kennel,
);

warns("suspicious_pattern", [
  `${M} WHERE ?n LIKE «»REGEX("^A"), ?n = «»REGEX("a"), ?n LIKE «»"A*", ?n NOT LIKE «»"^A.*$"`,
  `${M} WHERE MATCHES(?n, «»"\\bcat\\b"), MATCHES(?n, «»"%cat%"), MATCHES(?n, «»"/cat/i"), DATE(?n) > «»"1/2/2024"`,
  `${M} WHERE ?n LIKE "%*", ?n LIKE "a_c.txt", MATCHES(?n, "\\\\d+%"), MATCHES(?n, "/api/"), DATE(?n) > "2024-03"`,
]);

warns("timestamps_as_text", [
  `${M} WHERE «»TIMESTAMP(?n) < TIMESTAMP(?m), «»TIMESTAMP(?n) >= $since, «»?n > "2024-01-01T00:00:00+02:00"`,
  `${M}, ?t = TIMESTAMP(?n) GROUP BY ?t RETURN { t: ?t, a: «»MAX(TIMESTAMP(?m)), b: DATE($d) } ORDER BY b, «»TIMESTAMP(?t)`,
  `${M} WHERE EPOCH(?n) < EPOCH(?m), TIMESTAMP(?n) > DATE(?m), TIMESTAMP(?n) < "2024-01-01", ?n > "2024-01-01T00:00:00Z"`,
]);

warns("constant_key", [
  `${M} RETURN { n: ?n } ORDER BY «»1 DESC, «»$by, «»"name", «»-1`,
  `${M} GROUP BY «»1 RETURN { a: [MATCH ?y {} RETURN ?y ORDER BY «»$by] }`,
  `${M} RETURN { k: 1, "a b": ?n } ORDER BY k, "a b", ?x[$by], IF($by = "n", ?n, ?m)`,
  `${M} GROUP BY true HAVING COUNT(?x) > 1 RETURN { c: COUNT(?x) } ORDER BY COUNT(1)`,
]);

warns("suspicious_aggregate", [
  `${M} RETURN { a: «»COUNT(?n > 15), b: «»COUNT(EXISTS(?x.k)), c: «»COUNT(IF(?n > 1, 1, 0)), d: «»MAX([MATCH ?y {} RETURN 1]) }`,
  `${M} RETURN { a: COUNT(IF(?n > 15, 1)), b: COUNT(DISTINCT ?n > 1), c: COUNT(true), d: MAX(?n > 1) }`,
]);

warns("always_empty", [
  `${M} WHERE ?n ~ "a" TOP 10 OFFSET «»10`,
  `${M} WHERE ?n ~ "a" TOP $n OFFSET «»$n`,
  `${M} WHERE ?n ~ "a" TOP 20 OFFSET 10`,
]);

warns("repeated_placeholder", [
  "MATCH ?x { a: ?_, b: «»?_ }, NOT ?x { c: «»?_ } WHERE EXISTS(MATCH ?x { d: «»?_ })",
  "MATCH ?x {}, NOT ?x { a: ?_, b: «»?_ }",
  "DEFINE R(?x) FROM MATCH ?x { a: ?_ } MATCH R(?x), NOT ?x { a: ?_ }, NOT ?x { b: ?_ } WHERE EXISTS(MATCH ?x { c: ?_ })",
]);

warns("condition_as_pattern", [
  `${M}, ?n = «»1 OR ?n = 2`,
  `${M}, ?n IN «»[1] AND ?m = 2`,
  `${M}, ?either = ?n > 1 OR ?m > 1, ?both = ?n AND ?m`,
]);

warns("no_base_case", [
  "DEFINE «»Order(?o) FROM MATCH Order(?o) { paid: true } DEFINE Big(?o) FROM MATCH Order(?o) MATCH Big(?o)",
  "DEFINE «»A(?x) FROM MATCH B(?x) DEFINE B(?x) FROM MATCH A(?x) MATCH A(?x)",
  "DEFINE A(1) DEFINE A(?x) FROM MATCH B(?x) DEFINE «»B(?x) FROM MATCH A(?x), B(?x) MATCH A(?x)",
  "DEFINE A(?x) FROM MATCH B(?x) DEFINE B(?x) FROM MATCH A(?x) DEFINE B(?x) FROM MATCH ?x {} MATCH A(?x)",
]);

const ORDERS = "FROM MATCH ?o { customer: ?c, total: ?t, item: ?i }";

warns("lost_repeats", [
  `DEFINE S(?c, ?t) ${ORDERS} MATCH S(?c, ?t) RETURN { a: «»SUM(?t * 2), b: «»AVG(?t), c: MAX(?t), d: SUM(DISTINCT ?t) }`,
  `DEFINE S(?c, ?o.tax) ${ORDERS} DEFINE T(?c, «»SUM(?t)) FROM MATCH S(?c, ?t) MATCH T(?c, ?t)`,
  `DEFINE A(?o, ?c, ?t) ${ORDERS} DEFINE B(?c, ?t) FROM MATCH A(?o, ?c, ?t) MATCH ?v = (MATCH B(?c, ?t) RETURN «»SUM(?t))`,
  `DEFINE S(?t, ?o) ${ORDERS} MATCH S(?t) RETURN { a: «»SUM(?t) }`,
  `DEFINE S(?o, ?c, ?t) ${ORDERS} MATCH S(?o, ?c, ?t) RETURN { a: SUM(?t) }`,
  `DEFINE S(?c, SUM(?t)) ${ORDERS} MATCH S(?c, ?t) RETURN { a: SUM(?t) }`,
  `DEFINE S(?i, ?p) ${ORDERS}, ?i { price: ?p } MATCH S(?i, ?p) RETURN { a: SUM(?p) }`,
  `DEFINE S(?t) ${ORDERS} MATCH S(?t), ?p { total: ?t } RETURN { a: SUM(?t) }`,
  "DEFINE N($top, 1) DEFINE N(?p, ?n * ?q) FROM MATCH N(?w, ?n), ?l { of: ?w, part: ?p, qty: ?q } MATCH N(?p, ?n) RETURN { n: «»SUM(?n) }",
  `DEFINE N($top, 1, []) DEFINE N(?p, ?n * ?q, CONCAT(?via, [?w])) FROM MATCH N(?w, ?n, ?via), ?l { of: ?w, part: ?p, qty: ?q }
   MATCH N(?p, ?n, ?via) RETURN { n: SUM(?n) }`,
  "DEFINE R(0) DEFINE R(?b) FROM MATCH R(?a), ?e { from: ?a, to: ?b } MATCH R(?x) RETURN { checksum: SUM(?x) }",
  "DEFINE S(?k, ?t) FROM MATCH ?o { id: ?k, total: ?t } MATCH S(?k, ?t) RETURN { a: SUM(?t) }",
]);

const RDFS_CLASS = "http://www.w3.org/2000/01/rdf-schema#Class";

const shop = Layer.from([
  declare("urn:t:Thing", RDFS_CLASS),
  declare("urn:t:ROUND", "urn:eigenius:institution:QueryClass"),
  property("urn:t:p17", "string", { short_name: "colour" }),
  { ...declare("urn:t:a", "urn:t:Shop"), zip: "10115", tags: ["x"], box: { w: 1 }, "dc:title": "a", "og:title": "b" },
  {
    ...declare("urn:t:b", "urn:t:Depot"),
    zip: 7,
    "dc:title": "c",
    name: "d",
    "og:name": "e",
    "dc:name": "f",
    near: "urn:t:a",
  },
]);

warns(
  "shadowed_name",
  [
    "MATCH «»Class(?c), Property(?p) RETURN { r: «»ROUND(1.5), f: FLOOR(1.5) }",
    `MATCH "${RDFS_CLASS}"(?c), "${CORE}Class"(?d)`,
    'USING NAMESPACE "http://www.w3.org/" MATCH Class(?c)',
  ],
  shop,
);

warns(
  "ambiguous_property",
  [
    "MATCH ?x { «»title: ?t } RETURN { t: ?x.«»title }",
    'MATCH Depot(?x) { title: ?t }, ?y { "og:title": ?u, name: ?n }',
  ],
  shop,
);

warns(
  "type_not_in_data",
  [
    'MATCH Shop(?x) { zip: «»10115, tags: «»"x" } WHERE ?x.zip > «»5, ?x.zip IN [«»1, 2], «»1 IN ?x.tags, «»CONTAINS(?x.zip, "1")',
    "MATCH Shop(?x) { zip: «»$zip } WHERE ?x.zip <> «»$zip, ?x.zip IN «»$zips",
    "DEFINE Zip(?z) FROM MATCH Shop(?x) { zip: ?z } MATCH Zip(«»$zip)",
    'MATCH ?x { zip: $zip }, Depot(?y) { zip: 1 }, Shop(?z) { zip: "1", tags: [... "y" ...] } WHERE ?z.zip = $other',
  ],
  shop,
  { params: { zip: 10115, zips: [10115] } },
);

warns(
  "not_portable",
  [
    '«»-- a comment\nUSING NAMESPACE «»"urn:t:" DEFINE R(?x, ?y) FROM MATCH Dog(?x) { n: ?y } MATCH «»R(?a, ?b), «»"urn:t:a" { n: «»$n }',
    "DEFINE «»R(«»1) DEFINE S(?x, «»SUM(?n)) FROM MATCH ?x { n: ?n, «»to+: ?y }, «»?z IN [1] MATCH R(?a), «»Dog(?a)",
    `${M} WHERE «»EXISTS(?x.k), «»EXISTS(MATCH ?x {}), «»LOWER(?n) = «»?m[0], «»{ a: 1 } = «»[?m][0].a`,
    `${M} GROUP BY ?n HAVING «»?n > 1 RETURN { «»"a b": «»COUNT(DISTINCT ?m), c: «»?n + 1, d: «»MEDIAN(?m) } ORDER BY «»c`,
    "DEFINE R(?x, ?y) FROM MATCH ?x { to: ?y } MATCH R(?x)",
    `// a comment\nUSING "urn:t:Dog" MATCH Dog(?x) { n: ?n, to: [... ?y ...] }, Class(?c), NOT ?y { n: 1 }
     WHERE LENGTH(?x.name) > 1 GROUP BY ?n RETURN { "urn:t:n": ?n, c: COUNT(?x) } ORDER BY COUNT(?x) LIMIT 3`,
  ],
  undefined,
  { portable: true },
);

warns(
  "not_portable",
  [
    'USING NAMESPACE "urn:other:" MATCH «»Shop(?x) { «»colour: ?c, box: ?b }, «»?b { w: ?w }',
    'USING NAMESPACE "urn:t:" MATCH Depot(?x) { p17: ?c, near: ?y }, ?y { zip: ?z } RETURN { w: ?y.box.w }',
  ],
  shop,
  { portable: true },
);

test("`emit` gives the warnings too", () => {
  const { warnings } = emit(`${M} RETURN { n: LOWER(?n) } ORDER BY 1`, { portable: true });
  expect(warnings.map(({ rule }) => rule)).toEqual(["not_portable", "constant_key"]);
});

test("the benchmark's queries get no warning", () => {
  const folder = new URL("../bench/queries/", import.meta.url);
  const sources = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), "utf8"));
  expect(sources.length).toBeGreaterThan(5);
  expect(sources.flatMap((source) => check(source))).toEqual([]);
});
