import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";

/** The packages in a browser's bundle of some of the formats. A `node:` import would fail the build. */
async function packagesFor(names) {
  const { metafile } = await build({
    stdin: {
      contents: `export { ${names} } from "./runtime/formats/index.ts"`,
      resolveDir: join(import.meta.dirname, "../.."),
    },
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const files = Object.keys(Object.values(metafile.outputs)[0].inputs).join(" ");
  return ["cborg", "string-width", "toon-format"].filter((name) => files.includes(name));
}

test.each([
  ["eigon, rows, jsonl, csv, neo4j, jolt, graph, toStream", []],
  ["parseCbor", ["cborg"]],
  ["negotiate", ["cborg", "string-width", "toon-format"]],
])("a bundle of %s carries %j", async (names, packages) => {
  expect(await packagesFor(names)).toEqual(packages);
});
