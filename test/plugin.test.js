import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import forVite from "../dist/src/plugin/vite.js";
import { DOGS, eventually, folderWith, NAME_ROWS, NAMES } from "./cli-support.js";
import { BUNDLERS } from "./plugin-bundlers.js";

const project = () =>
  folderWith({
    "package.json": '{"type":"module"}',
    "names.eql": Buffer.from(`\ufeff${NAMES.replaceAll("\n", "\r\n")}`, "utf16le"),
    "schema.json": DOGS,
    "main.js": `import { Layer } from "eigenql/runtime";
      import names from "./names.eql";
      console.log(JSON.stringify(names(Layer.from(${DOGS})).rows));`,
  }).link();

const AGES = "MATCH Dog(?d) { age: ?a }\nRETURN { years: ?a * 7 }\nORDER BY ?a";
const CATS = DOGS.replaceAll("Dog", "Cat");

/** Saves files until it shows, since no bundler tells when its watcher is armed. */
async function afterSaving(folder, files, assertion) {
  folder.write(files);
  const timer = setInterval(() => folder.write(files), 1000);
  await eventually(assertion).finally(() => clearInterval(timer));
}

test.each(Object.keys(BUNDLERS))("%s builds, reports, and watches the query and the schema", async (name) => {
  const folder = project();
  const logged = [];
  const log = (severity, message, place) => logged.push({ severity, message, place });
  onTestFinished(await BUNDLERS[name](folder, { schema: folder.at("schema.json") }, log));
  const rows = async () => JSON.parse((await folder.node(["out/main.mjs"])).stdout);
  const builtWith = (text) => () => expect(folder.read("out/main.mjs")).toContain(text);
  const reported = (severity, rule, file, line, column) => () =>
    expect(logged).toContainEqual({
      severity,
      message: expect.stringContaining(`${file}:${line}:${column}: ${severity}[${rule}]`),
      // webpack's loaders can give a place only in the message.
      place: name === "webpack" ? undefined : expect.stringContaining(`${file}:${line}:${column - 1}`),
    });

  await eventually(builtWith("Dog"));
  await eventually(async () => expect(await rows()).toEqual(NAME_ROWS));
  expect(logged).toEqual([]);

  const typo = NAMES.replace("name:", "nmae:");
  await afterSaving(folder, { "names.eql": typo }, reported("warning", "unknown_property", "names.eql", 1, 17));
  await afterSaving(folder, { "schema.json": CATS }, reported("error", "unknown_class", "names.eql", 1, 7));
  await afterSaving(folder, { "schema.json": "[\n#]" }, reported("error", "invalid_json", "schema.json", 2, 1));
  folder.write({ "names.eql": AGES });
  await afterSaving(folder, { "schema.json": DOGS }, builtWith("years"));
  await eventually(async () => expect(await rows()).toEqual([{ years: 14 }, { years: 49 }]));
  await eventually(() => expect(JSON.parse(folder.read("out/main.mjs.map")).sourcesContent).toContain(AGES));
});

test("Vite's development server compiles again when the query or the schema changes", async () => {
  const folder = project();
  const server = await createServer({
    root: folder.path,
    logLevel: "silent",
    server: { middlewareMode: true, ws: false },
    plugins: [forVite({ schema: [folder.at("schema.json")] })],
  });
  onTestFinished(() => server.close());
  const served = async () => (await server.transformRequest("/names.eql")).code;
  expect(await served()).toContain("Dog");
  await afterSaving(folder, { "names.eql": AGES }, async () => expect(await served()).toContain("years"));
  await afterSaving(folder, { "schema.json": CATS }, () => expect(served()).rejects.toThrow("unknown_class"));
});

test.each(["schema.json", { schema: {} }])("the options %j are refused", (options) => {
  expect(() => forVite(options)).toThrow("invalid_argument");
});
