// The workloads that compute, beside the limit and the peers that can express them.
import { check } from "../lib/answer.js";
import { THOROUGH } from "../lib/measure.js";
import { emitQueries } from "../lib/modules.js";
import { atLeast, atMost, printHeading, printTable, timeCell } from "../lib/report.js";
import { computing } from "../workloads.js";
import { fastestPeer, measureAll } from "./queries.js";

export const WORKLOADS = computing;
export const ENGINES = ["eigenql", "limit", "duckdb", "sqlite"];

export async function run({ names, engines, scale = 1 }) {
  const modules = engines.includes("eigenql") ? emitQueries(names) : {};
  const results = await measureAll({ names, engines, scale }, THOROUGH, modules);
  const rows = names.map((name) => {
    check(name, scale, results[name]);
    const { eigenql, limit } = results[name];
    const [, peerMs] = fastestPeer(results[name], (outcome) => outcome?.ms);
    const times = engines.map((engine) => timeCell(name, results[name][engine]));
    return [name, ...times, atLeast(1, peerMs / eigenql?.ms), atMost(3, eigenql?.ms / limit?.ms)];
  });
  printHeading(`Computing at scale ${scale}`);
  printTable("Warm, median ms", [
    ["workload", ...engines, "fastest peer / eigenql (≥ 1)", "eigenql / limit (≤ 3)"],
    ...rows,
  ]);
}
