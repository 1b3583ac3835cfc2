// The memory that a layer holds after five queries, against the size of its JSON.
import { statSync } from "node:fs";
import { check } from "../lib/answer.js";
import { dataFile } from "../lib/data.js";
import { emitQueries } from "../lib/modules.js";
import { probe } from "../lib/probe.js";
import { atMost, printHeading, printTable } from "../lib/report.js";

const QUERIES = {
  shop: ["scan_filter", "join3", "group_by", "top10", "anti_shop"],
  wordnet: ["anti_wordnet", "ancestors", "descendants", "tc_wordnet", "tc_wordnet_rows"],
};

export function run() {
  const rows = Object.entries(QUERIES).map(([dataset, names]) => {
    console.error(dataset);
    const file = dataFile(dataset, 1);
    const { loadedMb, queriedMb, size, outcomes } = probe("probes/memory.js", "memory", file, emitQueries(names));
    for (const [name, eigenql] of outcomes) check(name, 1, { eigenql });
    const mb = statSync(file).size / 2 ** 20;
    return [dataset, size, mb, loadedMb, queriedMb, atMost(2.5, queriedMb / mb)];
  });
  printHeading("Memory");
  printTable("The heap and array buffers after a collection, MB", [
    ["data", "resources", "JSON", "loaded", "after five queries", "over the JSON (≤ 2.5)"],
    ...rows,
  ]);
}
