// Compiled equals interpreted, on families of programs that the general generator reaches too seldom for a short run.
import { compile, Layer } from "eigenql";
import fc from "fast-check";
import { expect, test } from "vitest";
import { agreeAndDecide, agreeOnAll, holds, LONGEST_MS, largeLayers, mediumLayers, scenarios } from "./support.js";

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

/** Whether a recursion is a transitive closure turns on the mix of its rules. */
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

const absentConstants = fc
  .record({
    wanted: fc.constantFrom("$p", '"nowhere"'),
    recursion: fc.constantFrom(...RECURSIVE_BODIES, '?x { "urn:t:link": ?a }, ?z { "urn:t:link": ?b }, Path(?a, ?b)'),
    use: fc.constantFrom(
      "NOT Loop(?any, WANTED)",
      'NOT Path("urn:t:n0", ?r), NOT Path(WANTED, ?r)',
      'NOT Path(?r, "urn:t:n0"), NOT Path(?r, WANTED)',
      'NOT Path(WANTED, "elsewhere")',
    ),
  })
  .map(({ wanted, recursion, use }) => ({
    source: `DEFINE Path(?x, ?z) FROM MATCH ${BASE_BODIES[0]}
      DEFINE Path(?x, ?z) FROM MATCH ${recursion}
      DEFINE Path(?x, ?z) FROM MATCH Path(?y, ?z), Path(?x, ?y)
      DEFINE Loop(?x, ?x) FROM MATCH Path(?x, ?x)
      MATCH ?r { "urn:t:size": ?n }, ${use.replace("WANTED", wanted)} RETURN { r: ?r }`,
    params: wanted === "$p" ? [{ p: "nowhere" }, { p: "urn:t:n1" }] : [{}],
  }));

test(
  "a recursion can be asked about a value that the layer lacks, and makes no room for it",
  () => {
    const property = fc.asyncProperty(scenarios(mediumLayers, absentConstants), async (program) => {
      const [compiled, layer] = [[compile(program.source)], Layer.from(program.resources)];
      const before = process.memoryUsage().arrayBuffers;
      for (const { verdict } of await agreeOnAll(program, layer, compiled)) expect(verdict).toBe("same");
      // Such a value's id is the largest, so a table that is addressed by id would take gigabytes.
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 28);
    });
    return holds(property, 60);
  },
  LONGEST_MS,
);

const subqueries = fc
  .record({
    test: fc.constantFrom("?m >= ?size, ?m <> ?weight", "?m = ?size OR ?m = ?weight", "?m < ?size"),
    shown: fc.constantFrom("?m", "?b", "KEYS(?b)", "KEYS(?b.part)", "{ b: ?b }"),
    order: fc.constantFrom("?m, ?b", "?b DESC"),
    page: fc.constantFrom("", "LIMIT 2", "OFFSET 1", "LIMIT 2 OFFSET 1"),
  })
  .map(({ test, shown, order, page }) => ({
    source: `MATCH ?a { "urn:t:size": ?size, "urn:t:weight": ?weight } RETURN { a: ?a, all:
      [MATCH ?b { "urn:t:size": ?m } WHERE ${test} RETURN ${shown} ORDER BY ${order} ${page}] }`,
    params: [{}],
  }));

test(
  "a subquery that is asked again with one or two values gives the same page",
  () => agreeAndDecide(scenarios(mediumLayers, subqueries), 60, 0),
  LONGEST_MS,
);

const PATTERNS = ["a_", "a_%", "_b%", "ab_%", "a%1", "2024-_%"];

const stringScans = fc
  .oneof(
    fc.constantFrom(...PATTERNS).map((pattern) => ({ where: `?name LIKE "${pattern}"`, params: [{}] })),
    fc.record({
      where: fc.constantFrom("?name LIKE $p", "?name < $p", "?name >= $p", "UPPER(?name) = UPPER($p)"),
      params: fc.shuffledSubarray(
        [...PATTERNS, "a", "b"].map((p) => ({ p })),
        { minLength: 2, maxLength: 3 },
      ),
    }),
  )
  .map(({ where, params }) => ({ source: `MATCH ?r { "urn:t:name": ?name } WHERE ${where} RETURN { r: ?r }`, params }));

test(
  "repeated scans of strings find the same rows, whatever was asked before",
  () => agreeAndDecide(scenarios(largeLayers, stringScans), 40, 0),
  LONGEST_MS,
);
