// `Layer.parse` against `JSON.parse` alone, each sample in a fresh process.
import { statSync } from "node:fs";
import { dataFile } from "../lib/data.js";
import { median } from "../lib/measure.js";
import { probe } from "../lib/probe.js";
import { atMost, fault, printHeading, printTable } from "../lib/report.js";

const SAMPLES = 5;

function compare(dataset, file, form) {
  // Taking turns spreads the machine's drift over both.
  const pairs = Array.from({ length: SAMPLES }, () =>
    ["json", "eigenql"].map((loader) => probe("probes/load.js", "load", loader, file, form)),
  );
  if (pairs.some(([json, ours]) => json.size !== ours.size)) fault(`${dataset}: the layer has the wrong size`);
  const medians = (figure) => [0, 1].map((side) => median(pairs.map((pair) => pair[side][figure])));
  const [jsonMs, ourMs] = medians("ms");
  const [jsonMb, ourMb] = medians("peakMb");
  return [jsonMs, ourMs, atMost(2, ourMs / jsonMs), jsonMb, ourMb, atMost(1.5, ourMb / jsonMb)];
}

export function run({ scale = 1 }) {
  const rows = [];
  for (const dataset of ["shop", "wordnet", "social"]) {
    console.error(dataset);
    const file = dataFile(dataset, scale);
    for (const form of ["text", "bytes"]) {
      rows.push([`${dataset}, from ${form}`, statSync(file).size / 2 ** 20, ...compare(dataset, file, form)]);
    }
  }
  printHeading(`Loading at scale ${scale}`);
  const head = [
    "data",
    "MB",
    "JSON.parse ms",
    "eigenql ms",
    "ratio (≤ 2)",
    "JSON.parse peak MB",
    "eigenql peak MB",
    "ratio (≤ 1.5)",
  ];
  printTable(`Median of ${SAMPLES} processes`, [head, ...rows]);
}
