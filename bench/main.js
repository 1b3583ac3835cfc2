import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { ENGINES } from "./engines/index.js";
import { reportAsJson } from "./lib/report.js";
import { workloads } from "./workloads.js";

/** The options that each suite takes, apart from `--out`. A suite may export its own `WORKLOADS` and `ENGINES`. */
const SUITES = {
  queries: ["only", "engines", "scale", "all"],
  wide: ["only", "engines", "no-files"],
  computing: ["only", "engines", "scale"],
  wordings: ["only", "scale"],
  company: ["only"],
  passes: ["only"],
  load: ["scale"],
  memory: [],
  edits: ["engines", "scale"],
  snapshots: ["engines", "scale"],
  huge: ["scale"],
  abi1: ["only", "scale"],
  import: ["scale"],
  growth: ["only", "scale"],
  compile: [],
  startup: [],
  search: ["scale"],
  formats: ["scale"],
};

function choose(list, known) {
  const chosen = list?.split(",") ?? known;
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is none of ${known.join(", ")}.`);
  return chosen;
}

/** The workloads that `--only` names, themselves or by their data. */
function chooseWorkloads(list, known) {
  const datasets = Object.values(known).map(({ dataset }) => dataset);
  const chosen = choose(list, [...new Set([...Object.keys(known), ...datasets])]);
  return Object.keys(known).filter((name) => chosen.includes(name) || chosen.includes(known[name].dataset));
}

function readArguments() {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: text, engines: text, scale: text, out: text, all: flag, "no-files": flag },
  });
  const [suite, ...more] = choose(positionals.join() || "queries", Object.keys(SUITES));
  if (more.length > 0) throw new Error("Name one suite at a time.");
  const stray = Object.keys(values).find((option) => option !== "out" && !SUITES[suite].includes(option));
  if (stray) throw new Error(`The suite ${suite} does not take --${stray}.`);
  const scale = values.scale === undefined ? undefined : Number(values.scale);
  if (scale !== undefined && !(scale > 0)) throw new Error("--scale must be a positive number.");
  return { ...values, suite, scale };
}

function orUsage(read) {
  try {
    return read();
  } catch (error) {
    console.error(error.message);
    const options = "[--only a,b] [--engines a,b] [--scale n] [--all] [--no-files] [--out file.json]";
    console.error(`Usage: npm run bench -- [${Object.keys(SUITES).join("|")}] ${options}`);
    return process.exit(2);
  }
}

const { suite: name, only, engines, scale, all, out, "no-files": withoutFiles } = orUsage(readArguments);
const suite = await import(`./suites/${name}.js`);
await suite.run({
  names: orUsage(() => chooseWorkloads(only, suite.WORKLOADS ?? workloads)),
  engines: orUsage(() => choose(engines, suite.ENGINES ?? ENGINES)),
  scale,
  all,
  withoutFiles,
});
// npm runs this in bench/, and says where it was called from.
if (out) writeFileSync(resolve(process.env.INIT_CWD ?? ".", out), reportAsJson());
