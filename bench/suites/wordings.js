// Each workload in several wordings, against the fastest of them.
import { check } from "../lib/answer.js";
import { dataFile } from "../lib/data.js";
import { BRIEF } from "../lib/measure.js";
import { emitModules } from "../lib/modules.js";
import { atMost, lowest, printHeading, printTable, rowName, timeCell } from "../lib/report.js";
import { supervise } from "../lib/supervise.js";
import { wordingsOf } from "../wordings/index.js";
import { workloads } from "../workloads.js";

/** Returns `{ wording: outcome }`. */
function measureWordings(name, scale) {
  const wordings = Object.entries(wordingsOf(name));
  const modules = emitModules(Object.fromEntries(wordings.map(([label, source]) => [`${name} ${label}`, source])));
  const cases = wordings.map(([label]) => ({ label, name, module: modules[`${name} ${label}`] }));
  return supervise({ engine: "eigenql", file: dataFile(workloads[name].dataset, scale), scale, policy: BRIEF, cases });
}

export async function run({ names, scale = 1 }) {
  const rows = [];
  for (const name of names) {
    console.error(name);
    const outcomes = await measureWordings(name, scale);
    check(name, scale, outcomes);
    const [, best] = lowest(Object.values(outcomes).map(({ ms }) => ms));
    for (const [wording, outcome] of Object.entries(outcomes)) {
      rows.push([
        rowName(name),
        wording,
        timeCell(name, outcome),
        outcome.status ? "MISSED" : atMost(2, outcome.ms / best),
      ]);
    }
  }
  printHeading(`Wordings at scale ${scale}`);
  printTable("Warm, median ms", [["workload", "wording", "time", "time / best (≤ 2)"], ...rows]);
}
