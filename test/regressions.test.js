import { Layer } from "eigenql/runtime";
import { compareEngines } from "eigenql/testing";
import { expect, test } from "vitest";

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

// Under `NOT`, an inlined head's repeated variable leaves `?x = $p`, which the planner later folds into a rule's head.
test.each([
  ["pairs", "?x, ?z", "?y, ?z", "?x, ?y", "?x, ?x"],
  ["triples", "?x, ?z, ?n", "?y, ?z, ?n", "?x, ?y, ?n", "?x, ?x, ?x"],
])("demand in %s for a value that the layer lacks", async (_, head, onward, first, loop) => {
  const ring = Layer.from([1, 2, 3].map((n) => ({ "@id": `urn:${n}`, n, next: `urn:${(n % 3) + 1}`, twin: "urn:1" })));
  for (const [wanted, p, rowCount] of [
    ["$p", "urn:1", head.includes("?n") ? 3 : 0],
    ["$p", "nowhere", 3],
    ["$p", [], 3],
    ['"nowhere"', 0, 3],
  ]) {
    const source = `
      DEFINE Path(${head}) FROM MATCH ?x { next: ?z, n: ?n }
      DEFINE Path(${head}) FROM MATCH ?x { twin: ?a, n: ?n }, ?z { twin: ?b }, Path(${head.replace("?x, ?z", "?a, ?b")})
      DEFINE Path(${head}) FROM MATCH Path(${onward}), Path(${first})
      DEFINE Loop(?x, ?x) FROM MATCH Path(${loop})
      MATCH ?r { n: ?n }, NOT Loop(?any, ${wanted}) RETURN { n: ?n }`;
    expect(await compareEngines(source, ring, { params: { p } })).toMatchObject({ verdict: "same", rowCount });
  }
});
