import { Layer } from "eigenql/runtime";
import { programs } from "eigenql/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { holds, listings, mediumLayers, scenarios, smallLayers } from "../../props/support.js";
import { OPTIMISATIONS } from "../../src/plan/index.ts";
import { compareOn, onBoth } from "./support.js";

/** `RUNS=20 SEED=7` makes a longer search. */
const RUNS = Number(process.env.RUNS ?? 1);
const LIMITS = { maxRows: 1000, maxFacts: 300, maxSteps: 300_000, timeoutMs: 300_000 };

const KINDS = [
  ["core programs", scenarios(smallLayers, programs({ computing: false })), 16],
  ["programs that compute", scenarios(smallLayers, programs({ computing: true })), 16],
  ["reports", scenarios(mediumLayers, programs({ onlyAnalytics: true })), 8],
  ["relations", listings, 8],
];

onBoth("ClickHouse equals the interpreter", (context, engine) => {
  test.each(KINDS)("in %s", { timeout: RUNS * 600_000 }, async (name, someScenarios, runs) => {
    const comparisons = [];
    const property = fc.asyncProperty(someScenarios, fc.noBias(fc.nat()), async (program, choice) => {
      const layer = Layer.from(program.resources);
      const remote = await context.db.push(name, layer);
      const without = choice % 3 === 0 ? OPTIMISATIONS.filter((_, i) => (choice >> (i + 2)) & 1) : [];
      const comparison = await compareOn(remote, layer, program.source, {
        ...LIMITS,
        params: program.params[0],
        without,
      });
      comparisons.push(comparison);
      if (comparison.verdict === "different" && comparison.failure !== "not_supported")
        throw new Error(`${comparison.reason}\nWithout [${without}].`);
    });
    await holds(property, RUNS * (engine === "chdb" ? runs / 2 : runs));
    const withRows = comparisons.filter(({ verdict, rowCount }) => verdict === "same" && rowCount > 0);
    expect(withRows.length / comparisons.length).toBeGreaterThan(0.15);
  });
});
