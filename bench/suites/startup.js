// Whole runs of the command on a tiny file, against a Node that does nothing.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "../lib/measure.js";
import { atMost, fault, printHeading, printTable } from "../lib/report.js";

const MAIN = fileURLToPath(new URL("../../dist/src/cli/main.js", import.meta.url));
const TARGET = 2.5;
const ROUNDS = 31;

const FILES = {
  "names.eql": "MATCH Dog(?d) { name: ?name, age: ?age } WHERE ?age > 3 RETURN { name: ?name } ORDER BY ?name",
  "dogs.jsonl": JSON.stringify({ "@id": "urn:rex", "urn:eigenius:core:is_a": ["urn:Dog"], name: "Rex", age: 7 }),
};

const RUN = [MAIN, "run", "names.eql", "dogs.jsonl"];

/** The first is the baseline. `compile` comes before the run that needs its module. */
const CASES = [
  { name: "node -e 0", args: ["-e", "0"] },
  { name: `run (≤ ${TARGET})`, args: RUN, prints: "Rex", target: TARGET },
  { name: "run, with no bytecode cache", args: RUN, prints: "Rex", env: { NODE_DISABLE_COMPILE_CACHE: "1" } },
  { name: "check", args: [MAIN, "check", "names.eql"] },
  { name: "compile", args: [MAIN, "compile", "names.eql"] },
  { name: "run, a compiled module", args: [MAIN, "run", "names.eql.js", "dogs.jsonl"], prints: "Rex" },
];

function timeOf({ name, args, env, prints = "" }, cwd) {
  // These two would add the same work to every case, and so flatter the ratios.
  const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...inherited } = process.env;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env: { ...inherited, ...env } });
  const ms = performance.now() - start;
  if (status !== 0 || !stdout.includes(prints)) fault(`${name}: ${stderr}`);
  return ms;
}

export function run({ rounds = ROUNDS } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "eigenql-startup-"));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  // The cases take turns, so that a drift in the machine's speed touches all alike. The first round fills the cache.
  const [, ...times] = Array.from({ length: rounds + 1 }, () => CASES.map((each) => timeOf(each, folder)));
  rmSync(folder, { recursive: true });
  const medians = CASES.map((_, i) => median(times.map((round) => round[i])));
  printHeading("Start-up");
  printTable(`Median of ${rounds} runs`, [
    ["command", "ms", "× node -e 0"],
    ...CASES.map(({ name, target = Infinity }, i) => [name, medians[i], atMost(target, medians[i] / medians[0])]),
  ]);
}
