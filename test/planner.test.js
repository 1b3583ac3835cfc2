import { compile, explain, interpret, Layer, profile } from "eigenql";
import { describe, expect, test } from "vitest";

// These tests count the bindings that a plan visits, which unlike its time is the same on every machine.

const IS_A = "urn:eigenius:core:is_a";
const SIZE = 400;
const line = Layer.from(
  Array.from({ length: SIZE }, (_, i) => ({
    "@id": `n${i}`,
    [IS_A]: i === 7 ? ["Node", "Rare"] : ["Node"],
    at: i,
    twin: SIZE - 1 - i,
    next: `n${(i + 1) % SIZE}`,
    to: i + 1 < SIZE ? [`n${i + 1}`] : [],
  })),
);

async function work(source, params, options) {
  const tallies = (await profile(source, line, params, options)).match(/ {2}[\d,]+$/gm);
  return tallies.reduce((sum, tally) => sum + Number(tally.replaceAll(",", "")), 0);
}

async function expectLinear(source, params = {}) {
  expect(await work(source, params)).toBeLessThan(25 * SIZE);
  const { rowCount } = compile(source)(line, params);
  expect(rowCount).toBeGreaterThan(0);
  return rowCount;
}

const BASE = "DEFINE P(?a, ?b) FROM MATCH ?a { to: [... ?b ...] }";
const CLOSURES = {
  left: `${BASE} DEFINE P(?a, ?c) FROM MATCH P(?a, ?b), ?b { to: [... ?c ...] }`,
  right: `${BASE} DEFINE P(?a, ?c) FROM MATCH ?a { to: [... ?b ...] }, P(?b, ?c)`,
  double: `${BASE} DEFINE P(?a, ?c) FROM MATCH P(?a, ?b), P(?b, ?c)`,
  helper: `DEFINE E(?a, ?b) FROM MATCH ?a { to: [... ?b ...] } DEFINE P(?a, ?b) FROM MATCH E(?a, ?b)
           DEFINE P(?a, ?c) FROM MATCH P(?a, ?b), E(?b, ?c)`,
};

describe.each(Object.entries(CLOSURES))("demand on a %s closure", (_, rules) => {
  test.each([
    ['P("n100", ?x)', 299],
    ['P(?x, "n300")', 300],
    ["P($from, ?x)", 299],
    ["P(?x, ?y) WHERE ?y = $from", 100],
    ['P(?x, ?y) WHERE ?x IN ["n100", "n200"]', 498],
    ["?y { at: 300 }, P(?x, ?y)", 300],
    ["P(?x, ?y) WHERE ?x.at = 100", 299],
    ["P(?x, ?y), ?y { at: ?n } WHERE ?n > 398", 399],
    ["Rare(?x), P(?x, ?y)", 392],
    ['?x {}, NOT P(?x, "n300")', 100],
    ["?y { at: 300 }, ?x {}, NOT P(?x, ?y)", 100],
  ])("%s builds no whole closure", async (body, count) => {
    expect(await expectLinear(`${rules} MATCH ${body}`, { from: "n100" })).toBe(count);
  });

  test("without the pass, the whole closure is built", async () => {
    expect(await work(`${rules} MATCH P("n100", ?x)`, {}, { without: ["demand"] })).toBeGreaterThan((SIZE * SIZE) / 4);
  });
});

test("a tail recursion with another base than step is factored", async () => {
  const rules = "DEFINE R(?a, ?n) FROM MATCH ?a { at: ?n } DEFINE R(?a, ?n) FROM MATCH ?a { next: ?b }, R(?b, ?n)";
  expect(await expectLinear(`${rules} MATCH R("n5", ?n)`)).toBe(SIZE);
});

test("demand that would close a cycle through NOT is dropped", () => {
  const source = `${CLOSURES.left}
    DEFINE Walk(?a, ?b) FROM MATCH ?a { next: ?b }
    DEFINE Walk(?a, ?c) FROM MATCH Walk(?a, ?b), ?b { next: ?c }, NOT P(?b, ?a)
    MATCH Walk("n390", ?x) RETURN { x: ?x } ORDER BY ?x`;
  const { rows } = compile(source)(line);
  expect(rows).toHaveLength(10);
  expect(rows).toEqual(
    interpret(source)(Layer.from([...line.resources()].slice(380).concat(line.get("n0")))).rows.filter(
      ({ x }) => x !== "n1",
    ),
  );
});

test.each([
  "?a { at: ?v }, ?b { twin: ?v }",
  "?a { at: ?v }, ?b { twin: ?w } WHERE ?v = ?w",
  "?a {}, ?b {} WHERE ?a.at = ?b.twin",
  "?a { at: ?v }, ?b { twin: ?w } WHERE ?v = ?w + 1",
  "?a { at: ?v }, ?b { twin: ?w } WHERE ?v * 2 = ?w + 1",
  "?a {}, ?b { to: ?all } WHERE ?a IN ?all",
  "?a {}, ?b {} WHERE CONTAINS(?b.to, ?a)",
  "?a { at: ?v }, NOT ?b { twin: ?v, at: 3 }",
])("the join %s is not quadratic", async (body) => {
  await expectLinear(`MATCH ${body}`);
});

test.each([
  ["an equality", "MATCH ?x { at: ?n } WHERE ?n = 5"],
  ["a list", "MATCH ?x { at: ?n } WHERE ?n IN [5, 6]"],
  ["alternatives", "MATCH ?x {} WHERE ?x.at = 5 OR ?x.at = 6"],
  ["a small class, written last", "MATCH Node(?a) { next: ?b }, Node(?b) { next: ?c }, Rare(?c)"],
  ["LIMIT", "MATCH ?a {}, ?b {} RETURN { a: ?a } LIMIT 3"],
  ["a negation that fails at once", "MATCH Rare(?x), NOT ?y { at: ?n }"],
])("%s visits a handful of bindings", async (_, source) => {
  expect(await work(source)).toBeLessThan(12);
});

test.each(["Few(?a, ?b), Many(?a, ?k), Many(?b, ?k)", "Many(?a, ?k), Many(?b, ?k), Few(?a, ?b)"])(
  "the join %s is ordered by what its relations turn out to hold",
  async (body) => {
    const rules = `DEFINE Few(?a, ?b) FROM MATCH ?a { next: ?b } DEFINE Few(?a, ?b) FROM MATCH ?a { to: [?b] }
      DEFINE Many(?x, ?k) FROM MATCH ?x {}, Rare(?k) DEFINE Many(?x, ?k) FROM MATCH Rare(?x), Rare(?k)`;
    expect(await expectLinear(`${rules} MATCH ${body}`)).toBe(SIZE);
  },
);

test("unused rules are not run, and simple ones are not stored", () => {
  const plan = explain(`${CLOSURES.left} DEFINE At(?x, ?n) FROM MATCH ?x { at: ?n } MATCH At(?x, 5)`);
  expect(plan).not.toContain("derive");
});

test("a schema with data settles the join order, and one without leaves the choice to the module", () => {
  const source = "MATCH Node(?a) { next: ?b }, Rare(?b)";
  expect(explain(source, { schema: line })).toMatch(/^query\n {2}scan \?b in Rare\n/);
  const declarations = Layer.from(["Node", "Rare"].map((name) => ({ "@id": name, [IS_A]: "urn:eigenius:core:Class" })));
  expect(explain(source, { schema: declarations })).toContain("either");
});

test("a triangle's closing link is tested against marks", () => {
  expect(explain("MATCH ?a { to: [... ?b ...] }, ?b { to: [... ?c ...] }, ?a { to: [... ?c ...] }")).toContain(
    "by the marks",
  );
});
