// Whether any optimisation makes a workload slower than it is without it.
import { join } from "node:path";
import { dataFile } from "../lib/data.js";
import { probe } from "../lib/probe.js";
import { atMost, fault, printHeading, printTable } from "../lib/report.js";
import { wideFolder, wideWorkloads } from "../wide/index.js";
import { allWorkloads, byDataset } from "../workloads.js";

export const WORKLOADS = { ...allWorkloads, ...wideWorkloads };

export function run({ names }) {
  const namesIn = (workloads) =>
    byDataset(
      names.filter((name) => name in workloads),
      workloads,
    );
  const jobs = [
    ...namesIn(allWorkloads).map(([dataset, members]) => [dataFile(dataset, 1), members]),
    ...namesIn(wideWorkloads).map(([group, members]) => [join(wideFolder(group), "data.jsonl"), members]),
  ];
  const rows = jobs.flatMap(([file, members]) => {
    console.error(members.join(", "));
    return Object.entries(probe("probes/passes.js", "passes", file, members)).map(([name, outcome]) => {
      const { error, ms, passes, ratios = {} } = outcome;
      if (error) fault(`${name}: ${error}`);
      const [pass, ratio] = Object.entries(ratios).sort((a, b) => b[1] - a[1])[0] ?? [];
      return [name, ms, passes, pass, atMost(1.5, ratio)];
    });
  });
  printHeading("Each optimisation, on and off");
  printTable("The optimisation that helps least", [
    ["workload", "warm ms", "optimisations that apply", "least helpful", "with it / without it (≤ 1.5)"],
    ...rows,
  ]);
}
