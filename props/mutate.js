// Plants each bug of mutants.js, or those named as arguments, in a copy of the project, and sees whether props/ fails.

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { MUTANTS } from "./mutants.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const COPIED = ["src", "codegen", "runtime", "props", "test", "package.json", "tsconfig.json", "vitest.config.js"];
const EQUIVALENCE = ["props/equivalence.test.js"];
/** mutants.test.js would notice any planted bug by its text. */
const OTHERS = ["props", "--exclude", "props/{equivalence,mutants}.test.js"];
/** Bugs in other files mostly fall to the test of equivalence, which then goes first. */
const TESTED_BY_OTHERS = /^runtime\/(store|snapshot|search|output\/ranks)/;
const LONGEST_RUN_MS = 600_000;

/** The first failure in props/, if there is one. */
function failureIn(copy, file = "") {
  for (const suite of TESTED_BY_OTHERS.test(file) ? [OTHERS, EQUIVALENCE] : [EQUIVALENCE, OTHERS]) {
    // With threads, one signal ends a run that a bug has sent into an endless loop.
    const command = [join(ROOT, "node_modules/vitest/vitest.mjs"), "run", "--pool=threads", "--bail=1", ...suite];
    const env = { ...process.env, NO_SHRINK: "1", NO_COLOR: "1" };
    const options = {
      cwd: copy,
      env,
      encoding: "utf8",
      timeout: LONGEST_RUN_MS,
      killSignal: "SIGKILL",
      maxBuffer: 2 ** 30,
    };
    const { status, stderr, error } = spawnSync(process.execPath, command, options);
    if (status !== 0) return error?.message ?? /^\w*Error: .{0,100}/m.exec(stderr)?.[0] ?? stderr;
  }
  return undefined;
}

function outcomeOf({ file, find, put }, copy) {
  const path = join(copy, file);
  const original = readFileSync(path, "utf8");
  const parts = original.split(find);
  if (parts.length !== 2) return `STALE     its text occurs ${parts.length - 1} times in ${file}`;
  writeFileSync(path, parts.join(put));
  const failure = failureIn(copy, file);
  writeFileSync(path, original);
  if (failure === undefined) return "SURVIVED";
  // Only a property's counterexample counts: not a broken import, nor a generator's statistics.
  return `${failure.startsWith("Error: Seed") ? "caught   " : "UNCLEAR  "} ${failure.replace("Error: ", "")}`;
}

function main(names, copy) {
  const unknown = names.filter((name) => !MUTANTS.some((mutant) => mutant.name === name));
  if (unknown.length > 0) throw new Error(`mutants.js has no ${unknown.join(", ")}.`);
  for (const name of COPIED) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
  const baseline = names.length === 0 && failureIn(copy);
  if (baseline) throw new Error(`props/ fails with no bug planted: ${baseline}`);

  const chosen = MUTANTS.filter(({ name }) => names.length === 0 || names.includes(name));
  let caught = 0;
  for (const mutant of chosen) {
    const outcome = outcomeOf(mutant, copy);
    if (outcome.startsWith("caught")) caught++;
    console.log(mutant.name.padEnd(32), outcome);
  }
  console.log(`props/ caught ${caught} of ${chosen.length} bugs.`);
  return caught === chosen.length;
}

const copy = mkdtempSync(join(tmpdir(), "eigenql-mutant-"));
try {
  process.exitCode = main(process.argv.slice(2), copy) ? 0 : 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(copy, { recursive: true });
}
