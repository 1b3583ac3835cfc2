import { cpSync, existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DOGS, folderWith, NAME_ROWS, NAMES, ROOT } from "./cli-support.js";

const ANSWER = { code: 0, stdout: expect.toSatisfy((text) => text.includes(NAME_ROWS[1].name)), stderr: "" };

/** An installed copy, with a cache of its own, that has only the named parts of dist/. */
function installed(...parts) {
  const folder = folderWith({ "names.eql": NAMES, "dogs.json": DOGS });
  for (const name of ["package.json", ...parts.map((part) => `dist/${part}`)]) {
    cpSync(join(ROOT, name), folder.at(`node_modules/eigenql/${name}`), { recursive: true });
  }
  const eigenql = (args, env) =>
    folder.node(["node_modules/eigenql/dist/src/cli/main.js", ...args.split(" ")], { env });
  return { folder, eigenql, cache: folder.at("node_modules/eigenql/dist/cache") };
}

const justTheBundle = () => installed("src/cli/main.js", "bundle");

test("a small run loads the launcher and the bundle, and no other module or package", async () => {
  const { eigenql } = justTheBundle();
  expect(await eigenql("run names.eql dogs.json")).toEqual(ANSWER);
  expect(await eigenql("run names.eql dogs.json --format table")).toEqual(ANSWER);
  expect((await eigenql("compile names.eql")).code).toBe(0);
});

test("a small run loads none of Node's modules that are slow to start", async () => {
  const { folder, eigenql } = justTheBundle();
  folder.write({ "list.cjs": 'process.on("exit", () => console.error(process.moduleLoadList.join("\\n")));' });
  await eigenql("run names.eql dogs.json");
  const { stderr } = await eigenql("run names.eql dogs.json", { NODE_OPTIONS: "--require ./list.cjs" });
  expect(stderr).toMatch(/^NativeModule vm$/m);
  expect(stderr.match(/^NativeModule (child_process|crypto|http|v8|worker_threads|zlib)$/gm)).toBeNull();
});

test("the bytecode is cached once, and again if V8 rejects it", async () => {
  const { folder, eigenql, cache } = justTheBundle();
  await eigenql("run names.eql dogs.json", { NODE_DISABLE_COMPILE_CACHE: "1" });
  await eigenql("run names.eql gone.json");
  expect(existsSync(cache)).toBe(false);

  await eigenql("run names.eql dogs.json");
  const [name, ...others] = readdirSync(cache);
  const written = statSync(join(cache, name));
  expect(await eigenql("run names.eql dogs.json")).toEqual(ANSWER);
  expect([others, statSync(join(cache, name)).mtimeMs]).toEqual([[], written.mtimeMs]);

  folder.write({ [`node_modules/eigenql/dist/cache/${name}`]: "cut off" });
  expect(await eigenql("run names.eql dogs.json")).toEqual(ANSWER);
  expect(statSync(join(cache, name)).size).toBeGreaterThan(written.size / 2);
});

test("a cache that cannot be written is no fault", async () => {
  const { folder, eigenql } = justTheBundle();
  folder.write({ "node_modules/eigenql/dist/cache": "a file in the folder's place" });
  expect(await eigenql("run names.eql dogs.json")).toEqual(ANSWER);
});

test("a host has the same classes as the command", async () => {
  const folder = folderWith({
    "names.eql": NAMES,
    "dogs.json": DOGS,
    "host.mjs": `import { Layer } from "eigenql/runtime";
      const { from } = Layer;
      Layer.from = (...args) => (console.error("shared"), from(...args));
      export const institutions = {};`,
  }).link();
  expect((await folder.eigenql("run -e MATCH\t?a{} --host=host.mjs")).stderr).toContain("shared");
});
