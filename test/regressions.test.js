import { compile, interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import { compareEngines } from "eigenql/testing";
import { describe, expect, test } from "vitest";

// Differences that the properties have found.

const layer = Layer.from([1, 2, 3].map((n) => ({ "@id": `urn:${n}`, n })));

test.each(["RETURN { n: ?n }", "RETURN { n: ?n } ORDER BY ?n", ""])("LIMIT 0 after an OFFSET: %s", async (output) => {
  for (const limit of ["0", "$none"]) {
    const source = `MATCH ?x { n: ?n } ${output} LIMIT ${limit} OFFSET 1`;
    expect(await compareEngines(source, layer, { params: { none: 0 } })).toMatchObject({
      verdict: "same",
      rowCount: 0,
    });
  }
});

test.each([compile, interpret])("a guard fails by the sort key of a row that comes last and sorts first", (make) => {
  const guard = (divisor) => make(`MATCH ?x { n: ?n } ORDER BY ?n DESC, 1 / (${divisor}) LIMIT 1 OFFSET $skip`);
  expect(() => guard("?n - 3")(layer, { skip: 0 })).toThrow("division_by_zero");
  expect([0, 2, 3].map((skip) => guard("?n")(layer, { skip }).rowCount)).toEqual([1, 1, 0]);
});

// Under `NOT`, an inlined head's repeated variable leaves `?x = $p`, which the planner later folds into a rule's head.
describe("demand for a value that the layer may lack", () => {
  const ring = Layer.from([1, 2, 3].map((n) => ({ "@id": `urn:${n}`, n, next: `urn:${(n % 3) + 1}`, twin: "urn:1" })));
  const rules = {
    pairs: `
      DEFINE Path(?x, ?z) FROM MATCH ?x { next: ?z, n: ?n }
      DEFINE Path(?x, ?z) FROM MATCH ?x { twin: ?a, n: ?n }, ?z { twin: ?b }, Path(?a, ?b)
      DEFINE Path(?x, ?z) FROM MATCH Path(?y, ?z), Path(?x, ?y)
      DEFINE Loop(?x, ?x) FROM MATCH Path(?x, ?x)`,
    triples: `
      DEFINE Path(?x, ?z, ?n) FROM MATCH ?x { next: ?z, n: ?n }
      DEFINE Path(?x, ?z, ?n) FROM MATCH ?x { twin: ?a, n: ?n }, ?z { twin: ?b }, Path(?a, ?b, ?n)
      DEFINE Path(?x, ?z, ?n) FROM MATCH Path(?y, ?z, ?n), Path(?x, ?y, ?n)
      DEFINE Loop(?x, ?x) FROM MATCH Path(?x, ?x, ?x)`,
  };

  test.each([
    ["pairs", "$p", "urn:1", 0],
    ["pairs", "$p", "nowhere", 3],
    ["pairs", "$p", [], 3],
    ["pairs", '"nowhere"', 0, 3],
    ["triples", "$p", "urn:1", 3],
    ["triples", "$p", "nowhere", 3],
    ["triples", "$p", [], 3],
    ["triples", '"nowhere"', 0, 3],
  ])("in %s, for %s given %j", async (shape, wanted, p, rowCount) => {
    const source = `${rules[shape]} MATCH ?r { n: ?n }, NOT Loop(?any, ${wanted}) RETURN { n: ?n }`;
    expect(await compareEngines(source, ring, { params: { p } })).toMatchObject({ verdict: "same", rowCount });
  });
});

test.each([
  ["?start = ?n + 1", [], 2],
  ["?start = ?n", ["unify"], 5],
])("demand passes on a list's values through %s", async (definition, without, rowCount) => {
  const source = `DEFINE Above(?a, ?b) FROM MATCH ?x { n: ?a }, ?y { n: ?b } WHERE ?b = ?a + 1 OR ?b = ?a
    DEFINE Above(?a, ?c) FROM MATCH Above(?a, ?b), Above(?b, ?c)
    MATCH ?r { n: ?n }, ${definition}, Above(?start, ?m) WHERE ?n IN $list RETURN { n: ?n, m: ?m }`;
  const options = {
    params: { list: without.length > 0 ? [1, 2, 2, 9] : [1, 1, 9] },
    compiled: compile(source, { without }),
  };
  expect(await compareEngines(source, layer, options)).toMatchObject({ verdict: "same", rowCount });
});
