import { interpret } from "eigenql";
import { graphResponse, jolt } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { generatedHost } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scenarios, seed, smallLayers } from "./support.js";

const NAMES = [..."abcdef"];
const targets = fc.subarray(NAMES, { maxLength: 3 });
const graphs = fc
  .tuple(...NAMES.map(() => fc.record({ p: targets, q: targets, n: fc.nat(3) })))
  .map((nodes) => nodes.map((node, i) => ({ "@id": NAMES[i], ...node })));

/** A step from one variable to another: a link in either direction, or a relation. */
const steps = fc.constantFrom("p", "p", "q", "<p", "R", "R", "S", "<S");
const conditions = fc.constantFrom(
  "",
  "",
  '?1 <> "c"',
  "?0 <> ?1",
  "?1.n >= ?0.n",
  "?1.n > 0",
  "NOT EXISTS(MATCH ?1 { q: [] })",
);
const rules = fc.record({
  head: fc.constantFrom("R", "S"),
  chain: fc.array(steps, { minLength: 1, maxLength: 3 }),
  condition: conditions,
  shift: fc.boolean(),
});
const BASES = [
  { head: "R", chain: ["p"], condition: "" },
  { head: "S", chain: ["q"], condition: "" },
];

/** With `counting`, each relation has a third column: the fewest steps. That is the oracle. */
function textOf({ head, chain, condition, shift }, counting) {
  const lengths = chain.map((step, i) => (/[RS]/.test(step) ? `?n${i}` : "1"));
  const patterns = chain.map((step, i) => {
    const [from, to] = step.startsWith("<") ? [`?v${i + 1}`, `?v${i}`] : [`?v${i}`, `?v${i + 1}`];
    const name = step.at(-1);
    return /[RS]/.test(name)
      ? `${name}(${from}, ${to}${counting ? `, ?n${i}` : ""})`
      : `${from} { ${name}: [... ${to} ...] }`;
  });
  const where = condition.replace(/\?(\d)/g, (_, i) => `?v${Number(i) + (shift ? chain.length - 1 : 0)}`);
  const length = counting ? `, MIN(${lengths.join(" + ")})` : "";
  return `DEFINE ${head}(?v0, ?v${chain.length}${length}) FROM MATCH ${patterns.join(", ")} WHERE ${where || "true"}`;
}

test("each row's path joins its nodes, and is as long as the shortest derivation that the interpreter finds", () => {
  const property = fc.property(
    graphs,
    fc.array(rules, { minLength: 1, maxLength: 3 }),
    fc.constantFrom("true", '?b = "a"'),
    (resources, more, where) => {
      const layer = Layer.from(resources);
      const program = (counting) => [...BASES, ...more].map((rule) => textOf(rule, counting)).join("\n");
      const { rows } = interpret(
        `${program(true)} MATCH R(?a, ?b, ?n) WHERE ${where} RETURN { a: ?a, b: ?b, n: ?n } ORDER BY a, b`,
      )(layer);
      const result = interpret(
        `${program(false)} MATCH R(?a, ?b) WHERE ${where} RETURN { a: ?a, b: ?b } ORDER BY a, b`,
      )(layer);
      const { edges } = graphResponse(result, { view: "paths" });
      const walked = rows.map(({ a }, index) => {
        const path = edges.filter(({ path_id }) => path_id === index);
        const b = path.reduce((at, { from_id, to_id }) => (at === from_id ? to_id : at === to_id && from_id), a);
        return { a, b, n: path.length };
      });
      expect(walked).toEqual(rows);
    },
  );
  fc.assert(property, { seed, numRuns: 100 });
});

/** What the call gives, or nothing if it fails with an error of ours that `isExpected` accepts. */
function unless(isExpected, call) {
  try {
    return call();
  } catch (error) {
    if (error.name === "EigenQLError" && isExpected(error.rule)) return undefined;
    throw error;
  }
}

test("for any program, the view has a path for each row or is refused", () => {
  const isRefusal = (rule) => rule === "format_not_applicable";
  let shown = 0;
  const property = fc.property(scenarios(smallLayers), ({ source, params, resources }) => {
    const options = { ...generatedHost, maxRows: 1000, maxFacts: 2000 };
    const result = unless(Boolean, () => interpret(source)(Layer.from(resources), params[0], options));
    if (result === undefined) return;
    unless(isRefusal, () => graphResponse(result));
    const lines = unless(isRefusal, () => [...jolt({ view: "paths" }).write(result)].join("").match(/^\{"data"/gm));
    if (lines === undefined) return;
    expect(lines?.length ?? 0).toBe(result.rowCount);
    if (result.rowCount > 0) shown++;
  });
  fc.assert(property, { seed, numRuns: 60 });
  expect(shown).toBeGreaterThan(0);
});
