// Loading a CSV file, beside the same rows as JSON Lines and beside DuckDB. Each sample is a fresh process.
import { rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../lib/measure.js";
import { probe } from "../lib/probe.js";
import { atMost, fault, printHeading, printTable } from "../lib/report.js";

const MEGABYTES = 100;
const CSV_CASES = [
  ["eigenql, CSV", "eigenql", "csv"],
  ["eigenql, CSV streamed", "stream", "csv"],
  ["DuckDB, CSV", "duckdb", "csv"],
];
const JSON_CASES = [
  ["eigenql, plain JSON Lines", "eigenql", "jsonl"],
  ["eigenql, Eigon JSON Lines", "eigenql", "eigon.jsonl"],
];

function measure(cases, megabytes, samples) {
  console.error(`${megabytes} MB`);
  const folder = join(tmpdir(), "eigenql-bench", "import");
  try {
    const rows = probe("probes/import.js", "write", folder, megabytes, [...new Set(cases.map(([, , form]) => form))]);
    const fileOf = (form) => join(folder, `orders.${form}`);
    // Taking turns spreads the machine's drift over all.
    const rounds = Array.from({ length: samples }, () =>
      cases.map(([, loader, form]) => probe("probes/import.js", "load", loader, fileOf(form))),
    );
    return cases.map(([label, , form], i) => {
      const { answer } = rounds[0][i];
      if (answer[0] !== rows || answer[1] !== rounds[0][0].answer[1]) fault(`${label}: the answer differs`);
      const [ms, answerMs, peakMb] = ["ms", "answerMs", "peakMb"].map((figure) =>
        median(rounds.map((round) => round[i][figure])),
      );
      return { label, megabytes: statSync(fileOf(form)).size / 1e6, ms, answerMs, peakMb };
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function run({ scale = 1 }) {
  const small = measure([...CSV_CASES, ...JSON_CASES], MEGABYTES * scale, 3);
  const ratio = ({ ms }, i) => (i >= CSV_CASES.length ? atMost(2, small[0].ms / ms) : undefined);
  printHeading(`Importing at scale ${scale}`);
  printTable("Median of 3 processes", [
    ["reader", "MB", "load ms", "with a first query ms", "peak MB", "CSV's load against it (≤ 2)"],
    ...small.map((found, i) => [found.label, found.megabytes, found.ms, found.answerMs, found.peakMb, ratio(found, i)]),
  ]);
  const large = measure(CSV_CASES, 10 * MEGABYTES * scale, 1);
  printTable("Ten times the data, one process", [
    ["reader", "MB", "load ms", "growth", "peak MB", "growth"],
    ...large.map(({ label, megabytes, ms, peakMb }, i) => [
      label,
      megabytes,
      ms,
      ms / small[i].ms,
      peakMb,
      peakMb / small[i].peakMb,
    ]),
  ]);
}
