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
