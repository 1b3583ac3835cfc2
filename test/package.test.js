import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { DOGS, execute, Folder, folderWith, NAME_ROWS, NAMES, ROOT } from "./cli-support.js";

const ENTRIES = Object.keys(manifest.exports)
  .filter((entry) => entry !== "./package.json")
  .map((entry) => `eigenql${entry.slice(1)}`);

async function succeed(folder, command, ...args) {
  const { code, stdout, stderr } = await execute(command, args, { cwd: folder.path });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

function copyOf(folder, ...names) {
  for (const name of names) cpSync(join(ROOT, name), folder.at(name), { recursive: true });
  return folder;
}

const tool = (name) => join(ROOT, "node_modules/.bin", name);

const consumer = () =>
  folderWith({
    "package.json": '{"private":true}',
    "names.eql": NAMES,
    "dogs.json": DOGS,
    "entries.cjs": `for (const entry of ${JSON.stringify(ENTRIES)}) {
      const required = require(entry);
      import(entry).then((imported) => Object.keys(imported).every((key) => imported[key] === required[key]) && console.log(entry));
    }`,
    "main.mjs": `import { Layer } from "eigenql/runtime";
      import names from "./names.eql";
      console.log(JSON.stringify(names(Layer.from(${DOGS})).rows));`,
  });

/** Every entry loads both ways, with no bundler installed, and queries run. */
async function expectWorking(folder, ...eigenql) {
  const loaded = await succeed(folder, process.execPath, "entries.cjs");
  expect(loaded.trim().split("\n").sort()).toEqual(ENTRIES.toSorted());
  const registered = await succeed(folder, process.execPath, "--import", "eigenql/register", "main.mjs");
  expect(JSON.parse(registered)).toEqual(NAME_ROWS);
  expect(JSON.parse(await succeed(folder, ...eigenql, "run", "names.eql", "dogs.json", "--format", "rows"))).toEqual(
    NAME_ROWS,
  );
}

const packed = new Folder();
const tarball = packed.at(`eigenql-${manifest.version}.tgz`);

// From a copy, since packing runs the build, which must not rewrite dist/ under the other tests.
const BUILT = readdirSync(join(ROOT, "dist")).flatMap((name) => (name === "cache" ? [] : `dist/${name}`));
beforeAll(() => succeed(copyOf(packed, "package.json", "LICENSE", ...BUILT), "npm", "pack", "--ignore-scripts"));
afterAll(() => packed.remove());

test("publint finds nothing", async () => {
  expect(await succeed(packed, tool("publint"), "run", tarball, "--strict")).toContain("All good");
});

test("Are the Types Wrong? finds nothing", async () => {
  const report = await succeed(packed, tool("attw"), tarball, "--profile", "esm-only", "--format", "ascii");
  for (const entry of ENTRIES) expect(report).toContain(`"${entry}"`);
});

test("the tarball works with just its declared dependencies, and so do its types", async () => {
  const folder = consumer().write({ "node_modules/eigenql/package.json": "" });
  await succeed(folder, "tar", "-xzf", tarball, "-C", "node_modules/eigenql", "--strip-components=1");
  for (const name of Object.keys(manifest.dependencies)) folder.link(name, join(ROOT, "node_modules", name));
  await expectWorking(folder, process.execPath, `node_modules/eigenql/${manifest.bin.eigenql}`);

  // A plugin's types need its own bundler and no other.
  folder.link("esbuild", join(ROOT, "node_modules/esbuild"));
  const imported = ENTRIES.filter((entry) => !/vite|rollup|webpack/.test(entry));
  folder.write({ "types.mts": imported.map((entry) => `import "${entry}";`).join("\n") });
  expect(await succeed(folder, tool("tsc"), "types.mts", "--noEmit", "--strict", "--module", "nodenext")).toBe("");
});

// These need the npm registry. `.ci/run` asks for them.
describe.runIf(process.env.TEST_INSTALL)("npm installs it", () => {
  async function expectInstalls(specifier) {
    const folder = consumer();
    await succeed(folder, "npm", "install", "--prefer-offline", "--no-audit", specifier);
    const installed = readdirSync(folder.at("node_modules"));
    expect(installed.filter((name) => name in manifest.devDependencies)).toEqual([]);
    await expectWorking(folder, folder.at("node_modules/.bin/eigenql"));
  }

  test("from the tarball", () => expectInstalls(tarball));

  test("from a git URL", async () => {
    const sources = ["package.json", "package-lock.json", "tsconfig.json", ".gitignore", "src", "codegen", "runtime"];
    const repository = copyOf(folderWith({}), "LICENSE", ...sources);
    const git = (...args) =>
      succeed(repository, "git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...args);
    await git("init");
    await git("add", ".");
    await git("commit", "--message", "Test");
    await expectInstalls(`git+${pathToFileURL(repository.path)}`);
  });
});
