// Every workload on every engine, warm and cold.
import { FAR_BEHIND, PEERS } from "../engines/index.js";
import { check } from "../lib/answer.js";
import { dataFile } from "../lib/data.js";
import { COLD, THOROUGH } from "../lib/measure.js";
import { emitQueries } from "../lib/modules.js";
import { atLeast, atMost, geometricMean, lowest, printHeading, printTable, rowName, timeCell } from "../lib/report.js";
import { supervise } from "../lib/supervise.js";
import { allWorkloads, byDataset } from "../workloads.js";

/** The limit answers these in less time than it takes to check a call's arguments. */
const CALL_OVERHEAD = ["point", "ancestors"];

/** Returns `{ workload: { engine: outcome } }`. */
export async function measureAll({ names, engines, scale, all }, policy, modules) {
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  for (const [dataset, group] of byDataset(names)) {
    for (const engine of engines) {
      console.error(`${dataset}: ${engine}`);
      const able = group.filter(
        (name) => !PEERS.includes(engine) || (allWorkloads[name].peers?.includes(engine) ?? true),
      );
      const chosen = able.filter((name) => all || !FAR_BEHIND[engine]?.includes(name));
      const cases = chosen.map((name) => ({ label: name, name, module: modules[name] }));
      const outcomes = await supervise({ engine, file: dataFile(dataset, scale), scale, policy, cases });
      for (const name of group)
        results[name][engine] = outcomes[name] ?? { status: able.includes(name) ? "skipped" : "n/a" };
    }
  }
  return results;
}

export const fastestPeer = (outcomes, figure) =>
  lowest(Object.fromEntries(PEERS.map((peer) => [peer, figure(outcomes[peer])])));

function printRatios(names, results) {
  const ratios = names.map((name) => {
    const { eigenql, limit } = results[name];
    const [peer, ms] = fastestPeer(results[name], (outcome) => outcome?.ms);
    return {
      name,
      peer,
      lead: ms / (eigenql.ms ?? Infinity),
      lag: eigenql.ms / limit?.ms,
      isOverhead: CALL_OVERHEAD.includes(name),
    };
  });
  const meanLead = geometricMean(ratios.map(({ lead }) => lead));
  const meanLag = geometricMean(ratios.filter(({ isOverhead }) => !isOverhead).map(({ lag }) => lag));
  printTable("Warm, as ratios", [
    ["workload", "fastest peer", "peer / eigenql (≥ 2)", "eigenql / limit (≤ 5)"],
    ...ratios.map(({ name, peer, lead, lag, isOverhead }) => [
      name,
      peer,
      atLeast(2, lead),
      isOverhead ? lag : atMost(5, lag),
    ]),
    ["geometric mean (≥ 10, ≤ 2)", "", atLeast(10, meanLead), atMost(2, meanLag)],
  ]);
  console.log(`${CALL_OVERHEAD.join(" and ")} measure call overhead, and are not held to the limit or in that mean.\n`);
}

function printCold(names, results, fresh) {
  const total = (outcome) => outcome?.loadMs + outcome?.firstMs;
  const rows = names.map((name) => {
    const ours = fresh[name].eigenql;
    const [peer, ms] = fastestPeer(results[name], total);
    return [name, ours.loadMs, ours.status ?? ours.firstMs, total(ours), peer, ms, atMost(1, total(ours) / ms)];
  });
  const head = ["workload", "load", "first answer", "total", "fastest peer", "its total", "eigenql / peer (≤ 1)"];
  printTable("Cold, ms", [head, ...rows]);
}

export async function run({ names, engines, scale = 1, all }) {
  const isOursChosen = engines.includes("eigenql");
  const modules = isOursChosen ? emitQueries(names) : {};
  const results = await measureAll({ names, engines, scale, all }, THOROUGH, modules);
  // A layer builds its indexes on first use, so each cold figure needs a process in which no other query has run.
  const fresh = {};
  for (const name of isOursChosen ? names : []) {
    Object.assign(fresh, await measureAll({ names: [name], engines: ["eigenql"], scale }, COLD, modules));
  }
  for (const name of names) check(name, scale, results[name]);
  for (const name in fresh) check(name, scale, fresh[name]);

  printHeading(`Queries at scale ${scale}`);
  const times = names.map((name) => [rowName(name), ...engines.map((engine) => timeCell(name, results[name][engine]))]);
  printTable("Warm, median ms", [["workload", ...engines], ...times]);
  if (times.flat().includes("skipped"))
    console.log("skipped: over 10× the fastest peer's time. `--all` runs these too.\n");
  if (!isOursChosen) return;
  printRatios(names, results);
  printCold(names, results, fresh);
}
