// What differs between versions of Node: module hooks and the heap's layout. CI also runs this under the newest one.
import { describe, expect, test } from "vitest";
import { DOGS, folderWith, MAIN, NAME_ROWS, NAMES } from "./cli-support.js";

const ANSWER = { code: 0, stdout: `${JSON.stringify(NAME_ROWS)}\n`, stderr: "" };

describe("eigenql/register", () => {
  const project = () =>
    folderWith({
      "names.eigenql": Buffer.from(`\ufeff${NAMES.replaceAll("\n", "\r\n")}`, "utf16le"),
      "schema.json": DOGS,
      "print.cjs": "module.exports = (rows) => console.log(JSON.stringify(rows));",
      "main.mjs": `import { Layer } from "eigenql/runtime";
        import names from "./names.eigenql";
        import print from "./print.cjs";
        print(names(Layer.from(${DOGS})).rows);`,
    }).link();
  const run = (folder) =>
    folder.node(["--import", "eigenql/register", "main.mjs"], { env: { EIGENQL_SCHEMA: "schema.json" } });

  test("lets Node import a query", async () => {
    expect(await run(project())).toEqual(ANSWER);
  });

  test("prints a warning with its place", async () => {
    expect(await run(project().write({ "names.eigenql": NAMES.replace("name:", "nmae:") }))).toEqual({
      code: 0,
      stdout: "[]\n",
      stderr: expect.stringContaining("names.eigenql:1:17: warning"),
    });
  });

  test.each([
    [DOGS.replaceAll("Dog", "Cat"), "names.eigenql:1:7: error[unknown_class]"],
    ["[\n#]", "schema.json:2:1: error[invalid_json]"],
  ])("fails the import with an error's place: %#", async (schema, message) => {
    const { code, stderr } = await run(project().write({ "schema.json": schema }));
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test("a compiled module runs and verifies with no warning, in a CommonJS project that lacks eigenql", async () => {
  const folder = folderWith({ "package.json": '{"type":"commonjs"}', "names.eigenql": NAMES, "dogs.json": DOGS });
  await folder.eigenql("compile .");
  expect(await folder.eigenql("run names.eigenql.js dogs.json --format rows")).toEqual(ANSWER);
  expect(await folder.eigenql("verify names.eigenql.js dogs.json")).toMatchObject({ code: 0, stderr: "" });
});

test.each([
  [["--max-old-space-size=100"], {}],
  [["--max-semi-space-size=32"], { NODE_OPTIONS: "--max_old_space_size=100" }],
])("the heap guard knows the old generation's size: %j %j", async (flags, env) => {
  const input = Array.from({ length: 4000 }, (_, i) => `{"@id":"${i}","p":[${"[],".repeat(1000)}0]}`).join("\n");
  const run = await folderWith({ "names.eql": NAMES }).node([...flags, MAIN, "run", "names.eql", "-"], { input, env });
  expect(run).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/limit_exceeded.*heap of 100 MiB/) });
});
