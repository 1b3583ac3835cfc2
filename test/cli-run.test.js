import { encode } from "cbor-x";
import { describe, expect, test } from "vitest";
import { DOGS, folderWith, NAME_ROWS, NAMES } from "./cli-support.js";

const project = (files) => folderWith({ "names.eql": NAMES, "dogs.json": DOGS, ...files });

function rowsOf({ code, stdout, stderr }) {
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
}

describe("run", () => {
  test.each([
    ["a file", ["names.eql", "dogs.json"]],
    ["the interpreter", ["names.eql", "dogs.json", "--interpret"]],
    ["-e", ["-e", NAMES, "dogs.json"]],
    ["a query on standard input", ["-", "dogs.json"], NAMES],
    ["data on standard input", ["names.eql", "-"], DOGS],
    ["CBOR on standard input", ["names.eql", "-"], encode(JSON.parse(DOGS))],
  ])("%s", async (_, args, input) => {
    expect(rowsOf(await project().eigenql(["run", ...args, "--format", "rows"], { input }))).toEqual(NAME_ROWS);
  });

  test.each(["zip.eql", "zip.eql.js"])(
    "%s: a number for a property that has only strings gets a warning",
    async (query) => {
      const folder = folderWith({
        "package.json": '{ "type": "module" }',
        "zip.eql": "MATCH ?shop { zip: $zip } RETURN { shop: ?shop }",
        "shops.jsonl": '{"@id":"urn:a","zip":"10115"}',
      });
      await folder.eigenql("compile zip.eql");
      const run = (param) => folder.eigenql(["run", query, "shops.jsonl", "--format", "rows", "--param", param]);
      expect(await run("zip=10115")).toMatchObject({
        code: 0,
        stderr: expect.stringContaining(`--param 'zip="10115"'`),
      });
      expect(rowsOf(await run('zip="10115"'))).toEqual([{ shop: "urn:a" }]);
    },
  );

  test("each data file is a layer on top of the one before", async () => {
    const folder = project({ "later.jsonl": '{"@id":"urn:Rex"}' });
    const run = await folder.eigenql("run names.eql dogs.json later.jsonl --format rows");
    expect(rowsOf(run)).toEqual([{ name: "Zoë" }]);
  });

  test("files saved on Windows give the very same document", async () => {
    const windows = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const folder = project({ "windows.eql": windows(NAMES), "windows.json": windows(DOGS) });
    const document = rowsOf(await folder.eigenql("run names.eql dogs.json"));
    expect(document.at(-1)["urn:eigenius:query:row_count"]).toBe(2);
    expect(rowsOf(await folder.eigenql("run windows.eql windows.json"))).toEqual(document);
  });

  test("a parameter is JSON if it can be, else a string", async () => {
    const query = 'MATCH "urn:Rex" {} RETURN { all: [$a, $b, $c, $d, $__proto__] }';
    const params = ["a=1.5", 'b="7"', "c=x=[1", "d=", '__proto__={"k":[true]}'].flatMap((p) => ["--param", p]);
    const run = await project().eigenql(["run", "-e", query, "dogs.json", "--format", "rows", ...params]);
    expect(rowsOf(run)).toEqual([{ all: [1.5, "7", "x=[1", "", { k: [true] }] }]);
  });

  test("warns against its data, and still answers", async () => {
    const { code, stdout, stderr } = await project({ "typo.eql": NAMES.replace("name:", "nmae:") }).eigenql(
      "run typo.eql dogs.json --format rows",
    );
    expect([code, JSON.parse(stdout)]).toEqual([0, []]);
    expect(stderr).toMatch(/^typo\.eql:1:17: warning\[unknown_property\].*Did you mean `name`/s);
  });

  test("a compiled module runs where it could import neither as a module nor eigenql", async () => {
    const folder = project({
      "package.json": '{"type":"commonjs"}',
      "ratio.eql": "MATCH Dog(?d) { age: ?age }\nRETURN { x: ?age / $by }\nORDER BY ?age",
    });
    await folder.eigenql("compile ratio.eql");
    const run = (by) => folder.eigenql(`run ratio.eql.js dogs.json --format rows --param by=${by}`);
    expect(rowsOf(await run(2))).toEqual([{ x: 1 }, { x: 3.5 }]);
    expect((await run(0)).stderr).toMatch(/^ratio\.eql:2:13: error\[division_by_zero\].*\n2 \| RETURN/);
  });
});

describe("explain", () => {
  test.each([
    ["explain names.eql", /Dog/],
    ["explain names.eql --js", /from "eigenql\/abi\/2"/],
    ["explain names.eql dogs.json --analyze", /\b2\b/],
  ])("%s", async (args, expected) => {
    expect(await project().eigenql(args)).toEqual({ code: 0, stdout: expect.stringMatching(expected), stderr: "" });
  });
});

describe("check", () => {
  const files = { "q/bad.eql": "MATCH ?d {} RETURN { x: ?e }", "q/typo.eql": NAMES.replace("name:", "nmae:") };

  test("reports on every file, as JSON if asked", async () => {
    const { code, stdout } = await project(files).eigenql("check gone.eql q names.eql --schema dogs.json --json");
    expect(JSON.parse(stdout).map(({ file, severity, rule }) => [file, severity, rule])).toEqual([
      ["gone.eql", "error", "invalid_argument"],
      ["q/bad.eql", "error", "unbound_variable"],
      ["q/typo.eql", "warning", "unknown_property"],
    ]);
    expect(code).toBe(1);
  });

  test("a warning fails it only with --deny-warnings", async () => {
    const folder = project(files);
    const stderr = expect.stringContaining("Checked 1 file: 0 errors, 1 warning.");
    const args = "check q/typo.eql --schema dogs.json";
    expect(await folder.eigenql(args)).toEqual({ code: 0, stdout: "", stderr });
    expect(await folder.eigenql(`${args} --deny-warnings`)).toEqual({ code: 1, stdout: "", stderr });
  });
});
