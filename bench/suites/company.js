// Whether a query is as fast on its tenth layer, and after 30 other queries have run, as it is alone.
import { check } from "../lib/answer.js";
import { dataFile } from "../lib/data.js";
import { emitModules, emitQueries } from "../lib/modules.js";
import { probe } from "../lib/probe.js";
import { atMost, geometricMean, printHeading, printTable } from "../lib/report.js";
import { wordingsOf } from "../wordings/index.js";
import { workloads } from "../workloads.js";

const SMALL_SCALE = 0.02;
const OTHERS = 30;
/** What two measurements of the same thing differ by. */
const TOLERANCE = 1.2;

/** Other wordings of every workload in turn, each on a small layer. */
function otherQueries() {
  const chosen = Object.keys(workloads)
    .flatMap((name) => Object.values(wordingsOf(name)).map((source, turn) => ({ name, source, turn })))
    .filter(({ turn }) => turn > 0)
    .sort((a, b) => a.turn - b.turn)
    .slice(0, OTHERS);
  const modules = emitModules(Object.fromEntries(chosen.map(({ source }, i) => [`other ${i}`, source])));
  return chosen.map(({ name }, i) => ({
    name,
    module: modules[`other ${i}`],
    file: dataFile(workloads[name].dataset, SMALL_SCALE),
  }));
}

export function run({ names }) {
  const modules = emitQueries(names);
  const others = otherQueries();
  const rows = names.map((name) => {
    console.error(name);
    const { dataset } = workloads[name];
    const subject = { name, module: modules[name], file: dataFile(dataset, 1) };
    const pairs = [
      probe("probes/company.js", "onTenthLayer", subject, dataFile(dataset, SMALL_SCALE)),
      probe("probes/company.js", "amongOthers", subject, others),
    ];
    for (const pair of pairs) check(name, 1, pair);
    return { name, ms: pairs[0].alone.ms, ratios: pairs.map(({ alone, after }) => after.ms / alone.ms) };
  });
  const means = [0, 1].map((i) => geometricMean(rows.map(({ ratios }) => ratios[i])));
  const marked = (ratios) => ratios.map((ratio) => atMost(TOLERANCE, ratio));
  printHeading("In company");
  printTable(`Warm time over the time alone (≤ ${TOLERANCE})`, [
    ["workload", "alone, ms", "on its tenth layer", `among ${OTHERS} other queries`],
    ...rows.map(({ name, ms, ratios }) => [name, ms, ...marked(ratios)]),
    ["geometric mean", "", ...marked(means)],
  ]);
}
