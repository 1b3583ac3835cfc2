import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Command } from "commander";
import { afterEach, describe, expect, test, vi } from "vitest";
import { checkOutputOptions } from "../../src/cli/output.ts";

const ROOT = join(import.meta.dirname, "../..");
const MAIN = join(ROOT, "dist/src/cli/main.js");
const NAMES = ["-e", "MATCH ?p { name: ?n } RETURN { n: ?n } ORDER BY ?n"];

const run = (args, input) =>
  spawnSync(process.execPath, [MAIN, "run", ...args], { cwd: join(ROOT, "examples/http"), input });

describe("the examples of docs/formats.md", () => {
  const page = readFileSync(join(ROOT, "docs/formats.md"), "utf8");
  const examples = [...page.matchAll(/^\$ eigenql run (.*)\n([^$`]*)/gm)].map(([, line, output]) => [line, output]);

  test("show every format", () => {
    expect(new Set(examples.map(([line]) => line.match(/--format (\S+)/)[1])).size).toBe(11);
  });

  test.each(examples)("%s", (line, output) => {
    let printed;
    for (const command of line.split(" | eigenql run ")) {
      const words = command.match(/'[^']*'|\S+/g).map((word) => word.replaceAll("'", ""));
      printed = run(words, printed?.stdout);
    }
    // The page breaks long lines of JSON, and indents what follows.
    const unbroken = /^[[{]/.test(output) ? output.replace(/\n +/g, "") : output;
    expect([String(printed.stdout).replaceAll("\r", ""), String(printed.stderr)]).toEqual([
      unbroken.trimEnd() + (output.startsWith("format_version") ? "" : "\n"),
      "",
    ]);
  });
});

test.each([
  [["--strict"], /--strict needs --format jolt or jolt-v2, not eigon/],
  [["--format", "csv", "--view", "paths"], /--view needs --format neo4j, jolt, jolt-v2, graph or toon/],
  [["--format", "jolt", "--offset", "0"], /--offset needs --format graph or toon/],
  [["--format", "rows", "--no-formula-guard"], /needs --format csv/],
  [["--format", "graph", "--page-size", "0"], /whole number from 1/],
  [["--format", "xml"], /eigon, cbor/],
])("%j is wrong usage, before any data is read", (flags, message) => {
  const { status, stderr } = run([...NAMES, "missing.json", ...flags]);
  expect([status, String(stderr)]).toEqual([2, expect.stringMatching(message)]);
});

test("the flags reach the writers", () => {
  const flagged = (...flags) =>
    String(run(["-e", 'MATCH ?p { hours: 40 } RETURN { f: "=1" }', "staff.jsonl", ...flags]).stdout);
  expect(JSON.parse(flagged("--view", "none"))).toHaveLength(3);
  expect(flagged("--format", "csv")).toBe("f\r\n'=1\r\n");
  expect(flagged("--format", "csv", "--no-formula-guard")).toBe("f\r\n=1\r\n");
  expect(flagged("--format", "jolt", "--seq", "--strict")).toContain('\x1e{"data":[{"U":"=1"}]}\n');
});

test("a refusal prints no part of an answer", () => {
  const { status, stdout, stderr } = run([...NAMES, "staff.jsonl", "--format", "graph"]);
  expect([status, String(stdout), String(stderr)]).toEqual([1, "", expect.stringMatching(/return a subject variable/)]);
});

test("a closed pipe ends the run quietly", async () => {
  const child = spawn(process.execPath, [MAIN, "run", ...NAMES, "-", "--format", "jsonl"]);
  child.stdin.end(JSON.stringify(Array.from({ length: 200_000 }, (_, n) => ({ "@id": `r${n}`, name: `name ${n}` }))));
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

describe("on a terminal", () => {
  afterEach(() => vi.unstubAllGlobals());

  test.each([
    [{ format: "cbor" }, /CBOR is binary/],
    [{ seq: true }, /not table/],
  ])("%j is wrong usage", (options, message) => {
    const command = new Command().exitOverride().configureOutput({ writeErr() {} });
    vi.stubGlobal("process", { ...process, stdout: { isTTY: true } });
    expect(() => checkOutputOptions(options, command)).toThrow(message);
  });
});
