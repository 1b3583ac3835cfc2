// One edit and a query that sees it, on half a million resources, beside SQLite and DataScript.
import { isDeepStrictEqual } from "node:util";
import { dataFile } from "../lib/data.js";
import { emitQueries } from "../lib/modules.js";
import { probe } from "../lib/probe.js";
import { atLeast, fault, printHeading, printTable } from "../lib/report.js";

export const ENGINES = ["eigenql", "sqlite", "datascript"];

/** Each with how many times cheaper than loading it should be. */
const STEPS = [
  ["add an order, and look it up", 200],
  ["change an order, and look it up", 200],
  ["change its customer, and join on that", 20],
  ["change its customer, and run all of join3", 20],
];

export function run({ engines, scale = 2.25 }) {
  const file = dataFile("shop", scale);
  const modules = emitQueries(["point", "customer_orders", "join3"]);
  const outcomes = engines.map((engine) => {
    console.error(engine);
    return probe("probes/edits.js", "edits", engine, file, scale, modules);
  });
  const ours = outcomes[engines.indexOf("eigenql")];
  const rows = STEPS.map(([title, target], i) => {
    const steps = outcomes.map(({ steps }) => steps[i]);
    if (!steps.every((step) => !step || isDeepStrictEqual(step.answer, steps[0].answer)))
      fault(`${title}: the engines disagree`);
    return [
      `${title} (≥ ${target})`,
      ...steps.map((step) => step?.ms),
      atLeast(target, ours?.loadMs / ours?.steps[i].ms),
    ];
  });
  printHeading(`Edits at scale ${scale}`);
  printTable("Mean ms", [
    ["step", ...engines, "eigenql's load / step"],
    ["load", ...outcomes.map(({ loadMs }) => loadMs), ""],
    ...rows,
  ]);
  if (ours)
    printTable("eigenql's memory, with the old layers dropped", [
      ["further edits", "MB"],
      ...Object.entries(ours.held),
    ]);
}
