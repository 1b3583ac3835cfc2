import { parseArgs } from "node:util";
import { ENGINES } from "./engines/index.js";
import { workloads } from "./workloads.js";

/** The options that each suite takes. */
const SUITES = {
  queries: ["only", "engines", "scale", "all"],
  wordings: ["only", "scale"],
  load: ["scale"],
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

function readArguments() {
  const text = { type: "string" };
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: text, engines: text, scale: text, all: { type: "boolean" } },
  });
  const [suite, ...more] = choose(positionals.join() || "queries", Object.keys(SUITES));
  if (more.length > 0) throw new Error("Name one suite at a time.");
  const stray = Object.keys(values).find((option) => !SUITES[suite].includes(option));
  if (stray) throw new Error(`The suite ${suite} does not take --${stray}.`);
  const scale = values.scale === undefined ? undefined : Number(values.scale);
  if (scale !== undefined && !(scale > 0)) throw new Error("--scale must be a positive number.");
  const names = choose(values.only, Object.keys(workloads));
  return { suite, names, engines: choose(values.engines, ENGINES), scale, all: values.all };
}

let options;
try {
  options = readArguments();
} catch (error) {
  console.error(error.message);
  console.error(
    `Usage: npm run bench -- [${Object.keys(SUITES).join("|")}] [--only a,b] [--engines a,b] [--scale n] [--all]`,
  );
  process.exit(2);
}
const { run } = await import(`./suites/${options.suite}.js`);
await run(options);
