import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { DOGS, eventually, Folder, MAIN, NAMES, ROOT, start } from "./cli-support.js";

const folder = new Folder().write({
  "names.eql": NAMES,
  "dogs.json": DOGS,
  "many.jsonl": Array.from({ length: 300 }, (_, n) => JSON.stringify({ "@id": `urn:${n}`, n })).join("\n"),
  "pairs.eql": "MATCH ?a {}, ?b {} RETURN { a: ?a, b: ?b }",
  "endless.eql": "MATCH ?a {n: ?p}, ?b {n: ?q}, ?c {n: ?r}, ?d {n: ?s}, ?e {n: ?t} WHERE ?p * ?q * ?r * ?s * ?t < 0",
  "closure.eql":
    "DEFINE R(?a, ?b) FROM MATCH ?a {}, ?b {}\nDEFINE R(?a, ?c) FROM MATCH R(?a, ?b), R(?b, ?c)\nMATCH R(?a, ?b)",
  "unbound.eql": "MATCH Dog(?d) {}\nRETURN { name: ?n }",
  "latin1.eql": Buffer.from('MATCH Dog(?d)\n  { name: "Zoë" }', "latin1"),
  "huge.eql": " ".repeat(9 << 20),
  "comma.json": '[{"@id":"a"},\n]',
  "empty.json": "",
  "folder/file": "",
  "other.mjs": "export default 7;",
  "broken.mjs": "throw new Error('no licence');",
});
afterAll(() => folder.remove());

async function expectRefusal(args, code, message) {
  const run = await folder.eigenql(args);
  expect(run).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
  expect(run.stderr).not.toMatch(/^\s+at /m);
}

describe.concurrent("a fault in the query or the data exits with 1", () => {
  test.each([
    ["run unbound.eql gone.json", /^unbound\.eql:2:16: error\[unbound_variable\].*\n2 \| RETURN.*\n.*\^\^\n.*help/],
    ["run latin1.eql", /^latin1\.eql:2:14: error\[invalid_encoding\].*legacy code page/],
    ["run huge.eql", /^huge\.eql: error\[limit_exceeded\].*4 MiB/],
    ["run gone.eql", /^gone\.eql: .*no such file/],
    ["run names.eql folder", /^folder: .*is a folder/],
    ["run names.eql dogs.json comma.json", /^comma\.json:1:13: error\[invalid_json\].*comma\.\n +=/],
    ["run names.eql empty.json", /^empty\.json:1:1: .*empty/],
    ["run other.mjs", /^other\.mjs: .*not a query/],
    ["run names.eql dogs.json --host other.mjs", /^other\.mjs: .*exports no code/],
    ["run names.eql dogs.json --host broken.mjs", /^broken\.mjs: .*no licence/],
    ["run pairs.eql many.jsonl --max-rows 10", /limit_exceeded.*maxRows/],
    ["run closure.eql many.jsonl --max-facts 10", /limit_exceeded.*maxFacts/],
    ["run endless.eql many.jsonl --timeout 20", /limit_exceeded.*timeoutMs/],
    ["check folder", /^folder: .*no \.eql file/],
  ])("%s", (args, message) => expectRefusal(args, 1, message));
});

describe.concurrent("wrong usage exits with 2", () => {
  test.each([
    [[], /^Usage: eigenql/],
    ["rnu", /Did you mean run/],
    ["run", /name a query file/],
    ["run - -", /standard input can be read only once/],
    ["run names.eql --timeout 1s", /--timeout.*whole number/],
    ["run names.eql --param id", /NAME=VALUE/],
    ["run names.eql --param id=[12345678901234567890]", /cannot be held exactly/],
    ["compile names.eql --watch --check", /cannot be used with/],
    ["run dogs.json names.eql", /looks like data/],
    [["run", "MATCH ?x {}", "dogs.json"], /with -e/],
  ])("%s", (args, message) => expectRefusal(args, 2, message));
});

test("data that would fill the heap is refused", async () => {
  const input = Array.from({ length: 4000 }, (_, i) => `{"@id":"${i}","p":[${"[],".repeat(1000)}0]}`).join("\n");
  const run = await folder.node(["--max-old-space-size=100", MAIN, "run", "names.eql", "-"], { input });
  expect(run).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/limit_exceeded.*max-old-space-size/s) });
});

test("the interpreter stops before it fills the heap", async () => {
  const query = "MATCH ?a {}, ?b {}, ?c {} RETURN { a: ?a, b: ?b, c: ?c } ORDER BY ?c";
  const run = await folder.node(["--max-old-space-size=128", MAIN, "run", "-e", query, "many.jsonl", "--interpret"]);
  expect(run).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/interpreter holds does not fit/) });
});

test("--version", async () => {
  expect(await folder.eigenql("--version")).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: "" });
});

test("a closed pipe ends it quietly", async () => {
  const args = [MAIN, "run", "pairs.eql", "many.jsonl", "--format", "jsonl"];
  const { child, done } = start(process.execPath, args, { cwd: folder.path });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ code: 0, stderr: "" });
});

test.each([
  ["never answers", "new Promise(() => {})", [], /can never settle/],
  [
    "keeps a timer past the time-out",
    "new Promise(() => setInterval(() => {}, 1000))",
    ["--timeout", "50"],
    /timeoutMs/,
  ],
])("a host that %s does not hang it", async (_, promise, more, message) => {
  folder.write({ "slow.mjs": `export const institutions = { "urn:lab:docking": { extract: () => ${promise} } };` });
  const files = ["screen.eql", "institutions.json", "data.jsonl"].map((name) => `${ROOT}examples/docking/${name}`);
  await expectRefusal(["run", ...files, "--host", "slow.mjs", ...more], 1, message);
});

describe("a terminal", () => {
  const onTerminal = ["--import", "data:text/javascript,process.stderr.isTTY=true", MAIN];

  test("gets colour, unless NO_COLOR is set", async () => {
    const check = async (env) => (await folder.node([...onTerminal, "check", "unbound.eql"], { env })).stderr;
    expect(await check({})).toContain("\x1b[");
    expect(await check({ NO_COLOR: "1" })).not.toContain("\x1b");
  });

  test("gets no control character from a file's name or an argument", async () => {
    for (const argument of ["\x1b[2J.eql", "--\x1b[2J"]) {
      const { stderr } = await folder.eigenql(["run", argument]);
      expect(stderr).toContain("\\u{1b}[2J");
      expect(stderr).not.toContain("\x1b");
    }
  });

  test("shows a long load's progress, then wipes it", async () => {
    const args = [...onTerminal, "run", "names.eql", "-", "--format", "jsonl"];
    const { child, output, done } = start(process.execPath, args, { cwd: folder.path });
    onTestFinished(() => child.kill());
    await eventually(() => {
      child.stdin.write("\n");
      expect(output.stderr).toContain("Loading 0 MB: <stdin>");
    });
    child.stdin.end(DOGS);
    const { code, stdout, stderr } = await done;
    expect([code, stdout, stderr.slice(-4)]).toEqual([0, '{"name":"Rex"}\n{"name":"Zoë"}\n', "\r\x1b[K"]);
  });
});
