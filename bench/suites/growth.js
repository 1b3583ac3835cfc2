// Scale 1 against a larger one. The limit checks the answers, and shows how much growth is the machine's own doing.
import { statSync } from "node:fs";
import { check } from "../lib/answer.js";
import { dataFile } from "../lib/data.js";
import { THOROUGH } from "../lib/measure.js";
import { emitQueries } from "../lib/modules.js";
import { atMost, printHeading, printTable, rowName, timeCell } from "../lib/report.js";
import { supervise } from "../lib/supervise.js";
import { byDataset, workloads } from "../workloads.js";

const DATASETS = ["shop", "social"];

/** Returns the input's size, and `{ workload: { eigenql, limit } }`. */
async function measureAt(scale, dataset, names, modules) {
  console.error(`${dataset} at scale ${scale}`);
  const file = dataFile(dataset, scale);
  const job = {
    file,
    scale,
    // A first run builds indexes, which takes seconds on a large layer.
    policy: { ...THOROUGH, soleMs: THOROUGH.soleMs * scale },
    cases: names.map((name) => ({ label: name, name, module: modules[name] })),
  };
  const ours = await supervise({ ...job, engine: "eigenql" });
  const limit = await supervise({ ...job, engine: "limit" });
  const results = Object.fromEntries(names.map((name) => [name, { eigenql: ours[name], limit: limit[name] }]));
  for (const name of names) check(name, scale, results[name]);
  return { mb: statSync(file).size / 2 ** 20, results };
}

/** The number of rows, or of the things counted if the answer is one count. */
const outputOf = ({ answer }) => (answer?.values?.length === 1 ? answer.values[0][0] : answer?.rows);

export async function run({ names, scale = 10 }) {
  const chosen = names.filter((name) => DATASETS.includes(workloads[name].dataset));
  const modules = emitQueries(chosen);
  const layers = [];
  const queries = [];
  for (const [dataset, group] of byDataset(chosen)) {
    const small = await measureAt(1, dataset, group, modules);
    const large = await measureAt(scale, dataset, group, modules);
    const input = large.mb / small.mb;
    layers.push([`${dataset}: input MB`, small.mb, large.mb, input]);
    for (const [title, figure] of [
      ["load ms", "loadMs"],
      ["peak MB after the queries", "peakMb"],
    ]) {
      const [before, after] = [small, large].map(({ results }) => results[group.at(-1)].eigenql[figure]);
      layers.push([`${dataset}: ${title}`, before, after, atMost(input, after / before)]);
    }
    for (const name of group) {
      const [before, after] = [small.results[name], large.results[name]];
      const output = outputOf(after.eigenql) / outputOf(before.eigenql);
      const time = atMost(Math.max(input, output), after.eigenql.ms / before.eigenql.ms);
      const times = [before, after].map(({ eigenql }) => timeCell(name, eigenql));
      queries.push([rowName(name), ...times, input, output, time, after.limit.ms / before.limit.ms]);
    }
  }
  printHeading(`Growth from scale 1 to ${scale}`);
  printTable("Layers", [["figure", "scale 1", `scale ${scale}`, "growth (≤ input's)"], ...layers]);
  const head = [
    "workload",
    "scale 1",
    `scale ${scale}`,
    "input ×",
    "output ×",
    "time × (≤ the larger)",
    "the limit's time ×",
  ];
  printTable("Warm queries, median ms", [head, ...queries]);
}
