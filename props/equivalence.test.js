import { programs } from "eigenql/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { OPTIMISATIONS } from "../src/plan/index.ts";
import {
  agreeAndDecide,
  compiledEqualsInterpreted,
  holds,
  LONGEST_MS,
  largeLayers,
  listings,
  scenarios,
  smallLayers,
} from "./support.js";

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
