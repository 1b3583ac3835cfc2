// Modules that were emitted for `abi/1`: on this runtime, against the one that they were emitted for.
import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { check } from "../lib/answer.js";
import { BRIEF } from "../lib/measure.js";
import { querySource } from "../lib/modules.js";
import { probe } from "../lib/probe.js";
import { releasedFolder } from "../lib/released.js";
import { atMost, printHeading, printTable, rowName, timeCell } from "../lib/report.js";
import { measureAll } from "./queries.js";

export async function run({ names, scale = 1 }) {
  const sources = Object.fromEntries(names.map((name) => [name, querySource(name)]));
  const there = probe("probes/emit.js", "emitAll", sources, releasedFolder());
  // A module imports the package that it lies in, so its copy here runs on this runtime.
  const here = {};
  const folder = join(import.meta.dirname, "../.emitted/abi-1");
  mkdirSync(folder, { recursive: true });
  for (const name of names) {
    here[name] = pathToFileURL(join(folder, `${name}.eql.js`));
    copyFileSync(new URL(there[name]), here[name]);
  }
  const before = await measureAll({ names, engines: ["released"], scale }, BRIEF, there);
  const now = await measureAll({ names, engines: ["eigenql"], scale }, BRIEF, here);
  const rows = names.map((name) => {
    const outcomes = { ...now[name], ...before[name] };
    check(name, scale, outcomes);
    const { released, eigenql } = outcomes;
    return [rowName(name), timeCell(name, released), timeCell(name, eigenql), atMost(2, eigenql.ms / released.ms)];
  });
  printHeading(`Modules of abi/1 at scale ${scale}`);
  printTable("Warm, median ms", [["workload", "on their own runtime", "on this one", "ratio (≤ 2)"], ...rows]);
}
