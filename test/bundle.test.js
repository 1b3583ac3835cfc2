import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";
import eigenql from "../dist/src/plugin/esbuild.js";
import { folderWith } from "./cli-support.js";

const JOIN = `MATCH Order(?o) { customer: ?c, quantity: ?quantity }, Customer(?c) { name: ?name }
WHERE ?quantity > 10
RETURN { name: ?name, quantity: ?quantity }`;

const DATA = [
  { "@id": "c", "urn:eigenius:core:is_a": ["Customer"], name: "Ada" },
  { "@id": "o", "urn:eigenius:core:is_a": ["Order"], customer: "c", quantity: 12 },
];

test("a precompiled join bundles with its runtime, and nothing else, into 21 KB", async () => {
  const folder = folderWith({
    "join.eql": JOIN,
    "main.js": `import { Layer } from "eigenql/runtime";
      import join from "./join.eql";
      console.log(JSON.stringify(join(Layer.parse(process.argv[2])).rows));`,
  }).link();
  const { metafile } = await build({
    absWorkingDir: folder.path,
    entryPoints: ["main.js"],
    outfile: "out.mjs",
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    plugins: [eigenql()],
  });

  const { stdout } = await folder.node(["--disallow-code-generation-from-strings", "out.mjs", JSON.stringify(DATA)]);
  expect(JSON.parse(stdout)).toEqual([{ name: "Ada", quantity: 12 }]);

  const parts = Object.entries(metafile.outputs["out.mjs"].inputs).filter(([, { bytesInOutput }]) => bytesInOutput > 0);
  const isNeeded = (path) => /\/dist\/runtime\/(?!formats|search|calls|rules)/.test(path);
  expect(parts.map(([path]) => path).filter((path) => !isNeeded(path))).toEqual(["join.eql", "main.js"]);
  expect(gzipSync(folder.read("out.mjs"), { level: 9 }).length).toBeLessThanOrEqual(21 * 1024);
});
