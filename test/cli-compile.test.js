import { readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DOGS, eventually, folderWith, MAIN, NAME_ROWS, NAMES, ROOT, start } from "./cli-support.js";

const outputsOf = (name) => [`${name}.d.ts`, `${name}.js`, `${name}.js.map`];
const filesIn = (path) =>
  readdirSync(path, { recursive: true })
    .filter((name) => statSync(join(path, name)).isFile())
    .sort();

test("writes a module that runs without eval, whatever its file is called", async () => {
  const name = "a #1 \u2028*%é.eql";
  const folder = folderWith({
    [name]: NAMES,
    "package.json": '{"type":"module"}',
    "main.js": `
      import { findSourceMap } from "node:module";
      import { Layer } from "eigenql/runtime";
      const url = new URL(encodeURIComponent(${JSON.stringify(`${name}.js`)}), import.meta.url).href;
      const { default: names } = await import(url);
      const { sources, sourcesContent } = findSourceMap(url).payload;
      console.log(JSON.stringify([names(Layer.from(${DOGS})).rows, decodeURIComponent(sources[0]), sourcesContent]));`,
  }).link();
  expect(await folder.eigenql(["compile", name])).toMatchObject({ code: 0, stdout: "" });
  const { stdout } = await folder.node(["--disallow-code-generation-from-strings", "--enable-source-maps", "main.js"]);
  expect(JSON.parse(stdout)).toEqual([NAME_ROWS, `file://${folder.at(name)}`, [NAMES]]);
});

test("mirrors a folder into --out-dir, with the same bytes from any place and any line endings", async () => {
  const one = folderWith({ "q/a.eql": NAMES, "q/sub/a.eql": NAMES, "q/node_modules/x.eql": "", "q/.git/x.eql": "" });
  const other = folderWith({ "q/a.eql": `\ufeff${NAMES}`, "q/sub/a.eql": NAMES.replaceAll("\n", "\r\n") });
  await one.eigenql("compile q --out-dir out");
  await other.eigenql(["compile", ".", "--out-dir", other.at("out")], { cwd: other.at("q") });
  const names = filesIn(one.at("out"));
  expect(names).toEqual([...outputsOf("a.eql"), ...outputsOf("sub/a.eql")]);
  for (const name of names) expect(other.read(`out/${name}`)).toBe(one.read(`out/${name}`));
  expect(JSON.parse(one.read("out/sub/a.eql.js.map")).sources).toEqual(["../../q/sub/a.eql"]);
});

test("refuses two queries with one output, and a place that cannot be written", async () => {
  const folder = folderWith({ "x/a.eql": NAMES, "y/a.eql": NAMES, file: "" });
  const failure = (message) => ({ code: 1, stdout: "", stderr: expect.stringMatching(message) });
  expect(await folder.eigenql("compile x y -o out")).toEqual(failure(/^y\/a\.eql: .*replace that of x\/a\.eql/));
  expect(await folder.eigenql("compile x -o file")).toEqual(failure(/^file\/a\.eql\.d\.ts: .*Cannot write/));
});

test("a bad query keeps its old output and stops no other; a fresh file is left alone", async () => {
  const folder = folderWith({ "a.eql": NAMES, "b.eql": NAMES, "dogs.json": DOGS });
  await folder.eigenql("compile . --schema dogs.json");
  const [before, inode] = [folder.read("a.eql.js"), statSync(folder.at("b.eql.js")).ino];
  folder.write({ "a.eql": NAMES.replace("Dog", "Dgo"), "c.eql": "MATCH", "d.eql": NAMES.replace("name:", "nmae:") });
  const { code, stderr } = await folder.eigenql("compile . --schema dogs.json");
  expect(code).toBe(1);
  expect(stderr).toMatch(/^a\.eql:1:7: error.*\nc\.eql:1:6: error.*\nd\.eql:1:17: warning.*2 of 4 files: 3 outputs/s);
  expect([folder.read("a.eql.js"), statSync(folder.at("b.eql.js")).ino]).toEqual([before, inode]);
  const compiled = ["a.eql", "b.eql", "d.eql"].flatMap((name) => [name, ...outputsOf(name)]);
  expect(filesIn(folder.path)).toEqual([...compiled, "c.eql", "dogs.json"].sort());
});

test("--check names what is stale or missing, and writes nothing", async () => {
  const folder = folderWith({ "a.eql": NAMES, "b.eql": NAMES });
  await folder.eigenql("compile .");
  folder.write({ "a.eql.js": folder.read("a.eql.js").replaceAll("\n", "\r\n") });
  expect((await folder.eigenql("compile . --check")).code).toBe(0);
  folder.write({ "a.eql.js": "edited" });
  rmSync(folder.at("b.eql.d.ts"));
  const stderr = expect.stringMatching(/^stale: a\.eql\.js\nmissing: b\.eql\.d\.ts\n/);
  expect(await folder.eigenql("compile . --check")).toEqual({ code: 1, stdout: "", stderr });
  expect(folder.read("a.eql.js")).toBe("edited");
});

test("--watch follows edits, new files and the schema, and outlives errors", async () => {
  const folder = folderWith({ "q/a.eql": NAMES, "dogs.json": DOGS });
  const args = [MAIN, "compile", "q", "--schema", "dogs.json", "--watch"];
  const { child, output } = start(process.execPath, args, { cwd: folder.path });
  onTestFinished(() => child.kill());
  const after = (change, message) => {
    output.stderr = "";
    change();
    return eventually(() => expect(output.stderr).toMatch(new RegExp(`${message}.*Watching`, "s")));
  };
  await after(() => {}, "1 of 1");
  await after(() => folder.write({ "q/a.eql": NAMES.replace("Dog", "Cat") }), "unknown_class");
  await after(() => folder.write({ "dogs.json": "[" }), "invalid_json");
  folder.write({ draft: DOGS.replaceAll("Dog", "Cat") });
  await after(() => renameSync(folder.at("draft"), folder.at("dogs.json")), "1 of 1");
  expect(folder.read("q/a.eql.js")).toContain("Cat");
  await after(() => folder.write({ "q/new/b.eql": "MATCH ?x {}" }), "2 of 2");
  expect(filesIn(folder.at("q/new"))).toEqual(["b.eql", ...outputsOf("b.eql")]);
  await after(() => rmSync(folder.at("q"), { recursive: true }), "neither a .eql file nor a folder");
  await after(() => folder.write({ "q/c.eql": "MATCH ?x {}" }), "1 of 1");
});

test.each([
  ["./names.eql.js", "compile .", { module: "nodenext" }],
  ["./names.eql", "compile .", { module: "preserve" }],
  ["./names.eql", "compile . --types-only", { module: "nodenext", allowArbitraryExtensions: true }],
])("TypeScript finds the types of %s after `%s`", async (specifier, args, options) => {
  const folder = folderWith({
    "names.eql": NAMES,
    "package.json": '{"type":"module"}',
    "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, noEmit: true, ...options } }),
    "main.ts": `import { Layer } from "eigenql/runtime";
      import names from "${specifier}";
      const [row] = names(Layer.from([])).rows;
      export const cells = [row.name, row.nmae];`,
  }).link();
  await folder.eigenql(args);
  const { stdout } = await folder.node([join(ROOT, "node_modules/typescript/bin/tsc"), "--pretty", "false"]);
  expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^main\.ts\(4,.*'nmae' does not exist/)]);
});
