import { programs } from "eigenql/testing";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { OPTIMISATIONS } from "../src/plan/index.ts";
import {
  compiledEqualsInterpreted,
  holds,
  largeLayers,
  listings,
  mediumLayers,
  scenarios,
  smallLayers,
} from "./support.js";

/** Room for a busy machine, and for shrinking. */
const LONGEST_MS = 600_000;

describe("compiled equals interpreted, in rows, documents and failures", () => {
  const passed = [];
  const share = (isCounted) => passed.filter(isCounted).length / passed.length;
  const hasRows = ({ comparisons }) => comparisons.some(({ rowCount }) => rowCount > 0);

  beforeAll(async () => {
    const note = (run) => passed.push(run);
    await holds(compiledEqualsInterpreted(scenarios(smallLayers), note), 650);
    await holds(compiledEqualsInterpreted(scenarios(smallLayers, programs({ onlyAnalytics: true })), note), 250);
  }, LONGEST_MS);

  test("most programs return rows, some fail, and few are undecided", () => {
    expect(share(hasRows)).toBeGreaterThan(0.5);
    expect(share(({ comparisons }) => comparisons.some(({ failure }) => failure))).toBeGreaterThan(0.015);
    expect(share(({ comparisons }) => comparisons.some(({ verdict }) => verdict === "undecided"))).toBeLessThan(0.05);
  });

  test("many programs recurse and return rows", () => {
    const recurses = ({ program }) => /^DEFINE (\w+)\(.* FROM .*\b\1\(/m.test(program.source);
    expect(share((run) => recurses(run) && hasRows(run))).toBeGreaterThan(0.15);
  });

  test.each(OPTIMISATIONS)("the pass %s often fires, and is often turned off", (name) => {
    expect(share((run) => run.fired.has(name) && hasRows(run))).toBeGreaterThan(0.005);
    expect(share((run) => run.without.includes(name))).toBeGreaterThan(0.002);
  });
});

/** An undecided trial compares nothing, so a property with many of them would pass for no reason. */
async function agreeAndDecide(someScenarios, runs, mostUndecided) {
  let undecided = 0;
  const note = ({ comparisons }) => {
    if (comparisons.some(({ verdict }) => verdict === "undecided")) undecided++;
  };
  await holds(compiledEqualsInterpreted(someScenarios, note), runs);
  expect(undecided).toBeLessThanOrEqual(mostUndecided);
}

test(
  "they are equal on layers large enough for tables to grow",
  () => agreeAndDecide(scenarios(largeLayers), 50, 12),
  LONGEST_MS,
);

test(
  "they are equal on reporting queries over such layers",
  () => agreeAndDecide(scenarios(largeLayers, programs({ onlyAnalytics: true })), 60, 20),
  LONGEST_MS,
);

test("they derive the same relations", () => agreeAndDecide(listings, 150, 8), LONGEST_MS);

test(
  "they are equal around institutions",
  () => agreeAndDecide(scenarios(smallLayers, programs({ withInstitutions: true })), 150, 8),
  LONGEST_MS,
);

/** Generated programs seldom show the whole of a small relation, or read one on a `FIBER`'s response. */
const smallRelations = fc
  .record({
    body: fc.constantFrom('"urn:t:links": [... ?b ...]', '"urn:t:marks": [... ?b ...]', '"urn:t:next": ?b'),
    query: fc.constantFrom(
      "MATCH Small(?x, ?y) RETURN { x: ?x, y: ?y }",
      "MATCH Small(?x, ?y) GROUP BY ?x RETURN { x: ?x, n: COUNT(?y) }",
      'FIBER lab:measure { "urn:t:misc": 1 } AS ?r MATCH Small(?r, ?y) RETURN { y: ?y }',
      'FIBER lab:measure { "urn:t:misc": 1 } AS ?r MATCH ?r { "urn:t:size": ?n }, NOT Small(?r, ?y) RETURN { n: ?n }',
    ),
  })
  .map(({ body, query }) => ({
    source: `USING INSTITUTION "urn:t:lab" AS lab\nDEFINE Small(?a, ?b) FROM MATCH ?a { ${body} }\n${query}`,
    params: [{}],
  }));

test(
  "a relation that is small enough to inline has no repeats, and sees no FIBER's response",
  () => agreeAndDecide(scenarios(mediumLayers, smallRelations), 60, 0),
  LONGEST_MS,
);

const EDGES = [
  (from, to) => `${from} { "urn:t:next": ${to} }`,
  (from, to) => `${from} { "urn:t:links": [... ${to} ...] }`,
];
const BASE_BODIES = EDGES.map((edge) => edge("?x", "?z"));
const RECURSIVE_BODIES = [
  "Path(?x, ?y), Path(?y, ?z)",
  ...EDGES.flatMap((edge) => [
    `Path(?x, ?y), ${edge("?y", "?z")}`,
    `${edge("?x", "?y")}, Path(?y, ?z)`,
    `${edge("?x", "?y")}, Path(?y, ?z) WHERE ?y <> ?z`,
  ]),
];

/** Whether a recursion is a transitive closure turns on the mix of its rules, which generated programs seldom vary. */
const nearClosures = fc
  .record({
    bases: fc.subarray(BASE_BODIES, { minLength: 1 }),
    steps: fc.subarray(RECURSIVE_BODIES, { minLength: 1, maxLength: 3 }),
    end: fc.constantFrom("", ', ?a { "urn:t:size": 1 }', ', ?b { "urn:t:size": 1 }'),
  })
  .map(({ bases, steps, end }) => {
    const rules = [...bases, ...steps].map((body) => `DEFINE Path(?x, ?z) FROM MATCH ${body}\n`);
    return { source: `${rules.join("")}MATCH Path(?a, ?b)${end} RETURN { a: ?a, b: ?b }`, params: [{}] };
  });

test(
  "any mix of left, right and double recursion over two kinds of link gives the same pairs",
  () => agreeAndDecide(scenarios(mediumLayers, nearClosures), 150, 0),
  LONGEST_MS,
);
