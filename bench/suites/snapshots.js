// The first answer of a new process on two million resources: from JSON, from a snapshot, and from the peers' own files.
import { statSync } from "node:fs";
import { check } from "../lib/answer.js";
import { dataFile, storedFile } from "../lib/data.js";
import { COLD, median, THOROUGH } from "../lib/measure.js";
import { emitQueries } from "../lib/modules.js";
import { atLeast, atMost, printHeading, printTable, rowName, timeCell } from "../lib/report.js";
import { supervise } from "../lib/supervise.js";

/** `eigenql` parses the JSON. */
export const ENGINES = ["eigenql", "snapshot", "sqlite", "duckdb"];

/** How many times sooner than from JSON each first answer should come. */
const TARGETS = { point: 100, group_by: 20, join3: 20 };

/** A process has only one first answer, so this many are started. The last goes on to the warm runs. */
const PROCESSES = 3;

const total = (outcome) => outcome?.loadMs + outcome?.firstMs;

export async function run({ engines, scale = 9 }) {
  const names = Object.keys(TARGETS);
  const modules = emitQueries(names);
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  const sizes = {};
  const firsts = Object.fromEntries(names.map((name) => [name, Object.fromEntries(engines.map((each) => [each, []]))]));
  for (let round = 1; round <= PROCESSES; round++) {
    for (const engine of engines) {
      const isStored = engine !== "eigenql";
      const file = isStored ? storedFile(engine, "shop", scale) : dataFile("shop", scale);
      sizes[engine] = statSync(file).size / 2 ** 20;
      for (const name of names) {
        console.error(`${engine}: ${name}`);
        const cases = [{ label: name, name, module: modules[name] }];
        const policy = round === PROCESSES ? THOROUGH : COLD;
        results[name][engine] = (await supervise({ engine, file, isStored, scale, policy, cases }))[name];
        firsts[name][engine].push(total(results[name][engine]));
      }
    }
  }
  const first = (name, engine) => median(firsts[name][engine] ?? []);
  for (const name of names) check(name, scale, results[name]);

  const labels = engines.map((engine) => (engine === "eigenql" ? "JSON" : engine));
  printHeading(`Snapshots at scale ${scale}`);
  printTable(`Opening and the first answer, median ms of ${PROCESSES} processes`, [
    ["workload", ...labels, "JSON / snapshot"],
    ...Object.entries(results).map(([name, outcomes]) => [
      `${name} (≥ ${TARGETS[name]})`,
      ...engines.map((engine) => outcomes[engine].status ?? first(name, engine)),
      atLeast(TARGETS[name], first(name, "eigenql") / first(name, "snapshot")),
    ]),
  ]);
  printTable("Warm, median ms, and the files", [
    ["figure", ...labels, "snapshot / JSON"],
    ...Object.entries(results).map(([name, outcomes]) => [
      rowName(name),
      ...engines.map((engine) => timeCell(name, outcomes[engine])),
      outcomes.snapshot?.ms / outcomes.eigenql?.ms,
    ]),
    ["MB (≤ 1)", ...engines.map((engine) => sizes[engine]), atMost(1, sizes.snapshot / sizes.eigenql)],
  ]);
}
