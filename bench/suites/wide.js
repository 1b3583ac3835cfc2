// The wide workloads beside DuckDB: warm, cold from JSON, and cold from each engine's own file.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { COLD, QUICK } from "../lib/measure.js";
import { atLeast, fault, geometricMean, printHeading, printTable } from "../lib/report.js";
import { supervise } from "../lib/supervise.js";
import { wideFile, wideFolder, wideWorkloads } from "../wide/index.js";
import { byDataset } from "../workloads.js";

export const WORKLOADS = wideWorkloads;
export const ENGINES = ["eigenql", "duckdb"];

/** Sums may differ by rounding. */
const isClose = (a, b) =>
  a === b ||
  ([a, b].every(Number.isFinite) && ![a, b].every(Number.isInteger) && Math.abs(a - b) <= 1e-9 * Math.abs(b));

function compareRows(a, b) {
  const at = a.findIndex((value, i) => !isClose(value, b[i]));
  return at < 0 ? a.length - b.length : a[at] < b[at] ? -1 : 1;
}

/** The first difference between two answers, each a list of rows for each set of parameters. */
function difference(found, expected, isOrdered) {
  for (const call of expected.keys()) {
    const [a, b] = [found[call], expected[call]].map((rows) => (isOrdered ? rows : rows.toSorted(compareRows)));
    if (a.length !== b.length) return `${a.length} rows, not ${b.length}`;
    const at = a.findIndex((row, i) => compareRows(row, b[i]) !== 0);
    if (at >= 0) return `${JSON.stringify(a[at])}, not ${JSON.stringify(b[at])}`;
  }
  return undefined;
}

/** Checks `{ label: outcome }` against DuckDB's answer, which is kept for the runs that leave DuckDB out. */
function check(name, outcomes) {
  const { dataset, eql } = wideWorkloads[name];
  const file = join(wideFolder(dataset), `${name}.answer.json`);
  if (outcomes.duckdb?.answers) writeFileSync(file, JSON.stringify(outcomes.duckdb.answers));
  const expected = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  if (!expected) fault(`${name}: there is no answer of DuckDB's to compare with`);
  for (const [label, { error, answers }] of Object.entries(outcomes)) {
    if (error) fault(`${name}, ${label}: ${error}`);
    const wrong = answers && expected && difference(answers, expected, /ORDER BY/.test(eql));
    if (!wrong) continue;
    fault(`${name}, ${label}: got ${wrong}`);
    outcomes[label] = { status: "WRONG" };
  }
}

/** Returns `{ workload: { label: outcome } }`. The label of an engine on its own file ends in " file". */
async function measureAll(names, engines, isStoredToo) {
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  for (const [group, members] of byDataset(names, wideWorkloads)) {
    const cases = members.map((name) => ({ label: name, name }));
    for (const isStored of isStoredToo ? [false, true] : [false]) {
      for (const engine of engines) {
        const label = isStored ? `${engine} file` : engine;
        console.error(`${group}: ${label}`);
        const file = isStored ? wideFile(group, engine) : wideFolder(group);
        const job = { engine, file, isStored, scale: 1, policy: isStored ? COLD : QUICK, cases };
        const outcomes = await supervise(job, "wide-child.js");
        for (const name of members) results[name][label] = outcomes[name];
      }
    }
    for (const name of members) check(name, results[name]);
  }
  return results;
}

function printWarm(names, results) {
  const isLookUp = (name) => "params" in wideWorkloads[name];
  const lead = (name) => results[name].duckdb?.ms / (results[name].eigenql?.ms ?? Infinity);
  const times = (outcome) => [outcome?.firstMs, outcome?.status ?? outcome?.ms];
  printTable("Each workload, ms a call", [
    ["workload", "eigenql first", "eigenql warm", "DuckDB first", "DuckDB warm", "warm DuckDB / eigenql (≥ 1)"],
    ...names.map((name) => [
      isLookUp(name) ? `${name} *` : name,
      ...times(results[name].eigenql),
      ...times(results[name].duckdb),
      atLeast(1, lead(name)),
    ]),
    [
      "geometric mean (≥ 5)",
      "",
      "",
      "",
      "",
      atLeast(5, geometricMean(names.filter((name) => !isLookUp(name)).map(lead))),
    ],
  ]);
  console.log("* A look-up by parameter. DuckDB has no index for it, so it is left out of the mean.\n");
}

function printCold(title, names, results, suffix) {
  const rows = byDataset(names, wideWorkloads).map(([group, members]) => {
    const [ours, theirs] = ENGINES.map((engine) => {
      const outcomes = members.map((name) => results[name][engine + suffix]);
      const loadMs = outcomes[0]?.loadMs;
      return [loadMs, outcomes.reduce((sum, outcome) => sum + outcome?.firstMs, loadMs)];
    });
    return [group, ...ours, ...theirs, theirs[1] / ours[1]];
  });
  printTable(`${title}, and then one answer to each workload, ms`, [
    ["data", "eigenql load", "eigenql total", "DuckDB load", "DuckDB total", "DuckDB / eigenql"],
    ...rows,
    ["geometric mean (≥ 1)", "", "", "", "", atLeast(1, geometricMean(rows.map((row) => row.at(-1))))],
  ]);
}

export async function run({ names, engines, withoutFiles }) {
  const results = await measureAll(names, engines, !withoutFiles);
  printHeading("Wide workloads");
  printWarm(names, results);
  printCold("Loading JSON", names, results, "");
  if (!withoutFiles) printCold("Opening a snapshot or DuckDB's own file", names, results, " file");
}
