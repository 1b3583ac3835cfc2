// The plugins in whole projects: nothing is external, and the bundle runs.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import forEsbuild from "../dist/src/plugin/esbuild.js";
import forRollup from "../dist/src/plugin/rollup.js";
import forVite from "../dist/src/plugin/vite.js";
import forWebpack from "../dist/src/plugin/webpack.js";
import manifest from "../package.json" with { type: "json" };
import { DOGS, folderWith, NAME_ROWS, NAMES, ROOT } from "./cli-support.js";

const FILES = {
  "package.json": '{"type":"module"}',
  "names.eigenql": NAMES,
  "main.js": `import { Layer } from "eigenql/runtime";
    import names from "./names.eigenql";
    console.log(JSON.stringify(names(Layer.from(${DOGS})).rows));`,
  "raw.js": `import "./main.js";
    import text from "./names.eigenql?raw";
    console.log(JSON.stringify(text));`,
  "page.js": 'new Worker(new URL("./main.js", import.meta.url), { type: "module" });',
  "index.html": '<script type="module" src="/page.js"></script>',
};

const project = () => folderWith(FILES).link();

/** What a script prints, a JSON value on each line. */
async function printed(folder, script) {
  const { stdout, stderr } = await folder.node([script]);
  expect(stderr).toBe("");
  return stdout.trim().split("\n").map(JSON.parse);
}

test("Rollup needs only a resolver, for the compiler and the formats too", async () => {
  const folder = project().write({
    "all.js": `import "./main.js";
      import { emit } from "eigenql";
      import { table } from "eigenql/formats";
      console.log(JSON.stringify([emit("MATCH ?a {}").map.version, typeof table]));`,
  });
  const unresolved = [];
  const onwarn = ({ code, message }) => code === "UNRESOLVED_IMPORT" && unresolved.push(message);
  const bundle = await rollup({ input: folder.at("all.js"), plugins: [nodeResolve(), forRollup()], onwarn });
  await bundle.write({ file: folder.at("out.mjs") });
  expect([unresolved, await printed(folder, "out.mjs")]).toEqual([[], [NAME_ROWS, [3, "function"]]]);
});

test("esbuild gives the text for ?raw", async () => {
  const folder = project();
  const paths = { entryPoints: [folder.at("raw.js")], outfile: folder.at("out.cjs") };
  await esbuild.build({ ...paths, bundle: true, plugins: [forEsbuild()] });
  expect(await printed(folder, "out.cjs")).toEqual([NAME_ROWS, NAMES]);
});

describe("Vite", () => {
  const build = (folder, config) =>
    vite.build({ root: folder.path, logLevel: "silent", plugins: [forVite()], ...config });

  test("compiles a worker's query", async () => {
    const folder = project();
    const { output } = await build(folder);
    const worker = output.find(({ fileName }) => fileName.includes("main"));
    expect(await printed(folder, `dist/${worker.fileName}`)).toEqual([NAME_ROWS]);
  });

  test("gives the text for ?raw, and the query whatever assetsInclude says", async () => {
    const folder = project();
    await build(folder, {
      assetsInclude: /\.eigenql$/,
      build: { lib: { entry: "raw.js", formats: ["es"], fileName: "out" } },
    });
    expect(await printed(folder, "dist/out.js")).toEqual([NAME_ROWS, NAMES]);
  });

  async function prebundled(folder, plugin) {
    const server = await vite.createServer({
      root: folder.path,
      logLevel: "silent",
      server: { middlewareMode: true, ws: false },
      plugins: [plugin],
    });
    onTestFinished(() => server.close());
    const { depsOptimizer } = server.environments.client;
    await depsOptimizer.scanProcessing;
    const { optimized, discovered } = depsOptimizer.metadata;
    const found = Object.keys({ ...optimized, ...discovered }).sort();
    // Bundling goes on in the background, and would fail once the folder is removed.
    await Promise.all(Object.values(discovered).map(({ processing }) => processing));
    return found;
  }

  test("the development server knows what queries import before it serves one", async () => {
    const folder = folderWith(FILES);
    for (const name of ["package.json", "dist/src", "dist/codegen", "dist/runtime"]) {
      cpSync(join(ROOT, name), folder.at(`node_modules/eigenql/${name}`), { recursive: true });
    }
    for (const name of Object.keys(manifest.dependencies)) folder.link(name, join(ROOT, "node_modules", name));
    const installed = await import(pathToFileURL(folder.at("node_modules/eigenql/dist/src/plugin/vite.js")).href);
    const abis = Object.keys(manifest.exports).flatMap((entry) =>
      /abi/.test(entry) ? `eigenql${entry.slice(1)}` : [],
    );
    expect(await prebundled(folder, installed.default())).toEqual([...abis, "eigenql/runtime"]);
  });

  test("no part of a linked copy is pre-bundled", async () => {
    expect(await prebundled(project(), forVite())).toEqual([]);
  });
});

describe("webpack", () => {
  const exclude = /\.js$/;

  async function bundled(entry, rules) {
    const folder = project().write({
      "url.js": `import "./raw.js";
        import { readFileSync } from "node:fs";
        console.log(JSON.stringify(readFileSync(new URL("./names.eigenql", import.meta.url), "utf8")));`,
      "node_modules/file-loader/index.js": "module.exports = () => 'export default \"a file name\"';",
    });
    const stats = await promisify(webpack)({
      mode: "development",
      target: "node",
      context: folder.path,
      entry,
      module: { rules },
      output: { path: folder.at("out"), filename: "main.cjs" },
      plugins: [forWebpack()],
    });
    expect(stats.compilation.errors).toEqual([]);
    return printed(folder, "out/main.cjs");
  }

  test.each([
    ["no rules", []],
    [
      "a catch-all asset rule",
      [
        {
          oneOf: [
            { resourceQuery: /raw/, type: "asset/source" },
            { exclude, type: "asset/resource" },
          ],
        },
      ],
    ],
  ])("gives the query, its text and its file, with %s", async (_, rules) => {
    expect(await bundled("./url.js", rules)).toEqual([NAME_ROWS, NAMES, NAMES]);
  });

  test("keeps a catch-all file-loader off the query", async () => {
    expect(await bundled("./main.js", [{ exclude, loader: "file-loader" }])).toEqual([NAME_ROWS]);
  });
});
