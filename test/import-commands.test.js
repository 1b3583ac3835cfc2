import { loadFiles } from "eigenql/node";
import { afterAll, expect, test } from "vitest";
import { Layer } from "../runtime/index.ts";
import { pack } from "../runtime/snapshot/index.ts";
import { describe, inferSchema } from "../src/import/index.ts";
import { compile, emit } from "../src/index.ts";
import { QueryLoader } from "../src/plugin/loader.ts";
import { Folder, MAIN } from "./cli-support.js";
import { IS_A, load } from "./import-support.js";

const folder = new Folder().write({
  "shop/orders.csv": "no,customer,total (€)\n1,7,1.5\n2,9,\n",
  "shop/people/customers.json": '[{"no":7,"name":"Ada","tags":["a"],"home":{"city":"Oslo"}}]',
  "shop/README.md": "Not data.",
  "shop/.cache/x.json": "{",
  "odd/plan.xlsx": "PK",
  "odd/a.jsonld": '{"@context":"https://context.invalid/","@graph":[{"@id":"e:a","name":"A"}]}',
  "both.jsonld": '{"@context":{"@vocab":"e:"},"@id":"e:a","name":"A"}',
  "context.json": '{"@context":{"@vocab":"e:"}}',
  "latin.txt": Buffer.from("name;n\nZoë;1\n", "latin1"),
  "q.eql": "MATCH orders(?o) { no: ?n } RETURN { n: ?n, by: ?o.customer.name } ORDER BY ?n",
  "names.eql": "MATCH latin(?x) { name: ?n } RETURN { n: ?n }",
});
afterAll(() => folder.remove());

const KEYS = "--id customers=no --link orders.customer=customers";

test("run takes a folder, keys and links, and reports what dangles", async () => {
  expect(await folder.eigenql(`run q.eql shop ${KEYS} --format jsonl`)).toEqual({
    code: 0,
    stdout: '{"n":1,"by":"Ada"}\n{"n":2}\n',
    stderr: expect.stringMatching(/orders.csv: warning\[dangling_links\]: 1 of the 2 links/),
  });
});

test("describe prints classes, types, presence and links", async () => {
  expect((await folder.eigenql(`describe shop ${KEYS}`)).stdout).toBe(`orders: 2 resources
  no           integer  100%  1
  customer     string   100%  → customers (1 dangling)
  "total (€)"  number    50%  1.5

customers: 1 resource
  no      integer   100%  7
  name    string    100%  "Ada"
  tags    string[]  100%  "a"
  home    object    100%
    city  string    100%  "Oslo"
`);
});

test("the flags reach a schema", async () => {
  const run = await folder.eigenql("check names.eql --schema latin.txt --as csv --encoding windows-1252");
  expect(run).toMatchObject({ code: 0, stderr: "Checked 1 file: 0 errors, 0 warnings.\n" });
  const loadWith = (options) =>
    new QueryLoader({ schema: folder.at("latin.txt"), ...options }).load(folder.at("names.eql"));
  expect((await loadWith({})).error.message).toContain("--encoding");
  expect(await loadWith({ encoding: "windows-1252" })).toMatchObject({ warnings: [] });
});

test.each(["describe both.jsonld", "pack both.jsonld -o both.eqlb"])(
  "%s warns once that it read Eigon-JSON",
  async (command) => {
    const { code, stderr } = await folder.eigenql(command);
    expect([code, stderr.match(/warning\[\w+\]/g)]).toEqual([0, ["warning[read_as_eigon]"]]);
    expect(stderr).toMatch(/read as Eigon-JSON because its objects have an "@id".*`--as jsonld` reads it as JSON-LD/s);
    expect(await folder.eigenql(`${command} --as jsonld`)).toMatchObject({ code: 0, stderr: "" });
  },
);

test("a wrong flag is wrong usage", async () => {
  expect(await folder.eigenql("describe shop --link orders=customers")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("CLASS.COLUMN=CLASS"),
  });
});

test("loadFiles reads a context from a file, and names the data in a folder that it cannot read", async () => {
  const warnings = [];
  const contexts = { "*": folder.at("context.json") };
  const layer = await loadFiles([folder.at("odd")], { contexts, onWarning: (warning) => warnings.push(warning) });
  expect([...layer.resources()]).toEqual([{ "@id": "e:a", "e:name": "A" }]);
  expect(warnings).toMatchObject([{ file: folder.at("odd/plan.xlsx"), rule: "data_left_out" }]);
});

test("a description's names work in a query", () => {
  const resource = (id, className, more) => ({ "@id": id, [IS_A]: className, ...more });
  const layer = Layer.from([
    resource("1", "a:Dog", { "a:name": 1, "b:name": 2, "a:age": 3, COUNT: 4 }),
    resource("2", "b:Dog", { "x y": 1 }),
    resource("3", "c:Class", { n: 1 }),
    resource("4", "a:Pup", { n: 1 }),
    { "@id": "a:Pup", "urn:eigenius:core:subclass_of": "a:Dog" },
  ]);
  const classes = describe(layer).classes.filter(({ name }) => name);
  expect(classes.map(({ name, count, total }) => [name, count, total])).toEqual([
    ['"a:Dog"', 1, 2],
    ["Pup", 1, 1],
    ['"b:Dog"', 1, 1],
    ['"c:Class"', 1, 1],
  ]);
  expect(classes[0].properties.map(({ name }) => name)).toEqual(['"a:name"', '"b:name"', "age", '"COUNT"']);
  for (const { name, properties } of classes) {
    const query = `MATCH ${name}(?x) { ${properties.map((property, i) => `${property.name}: ?v${i}`)} }`;
    expect(compile(query)(layer).rowCount).toBe(1);
  }
});

test("an inferred schema gives exact types, and none where the data is mixed", async () => {
  const { layer } = await load({
    "t.json": '[{"t":"a","n":1,"ok":true,"list":[1.5],"mixed":1,"gaps":[1,null]},{"mixed":"x"}]',
  });
  const query =
    "MATCH t(?x) { t: ?t, n: ?n, ok: ?ok, list: ?l, mixed: ?m, gaps: ?g } RETURN { t: ?t, n: ?n, ok: ?ok, l: ?l, m: ?m, g: ?g }";
  const { types } = emit(query, { schema: Layer.from(inferSchema(layer)) });
  expect(types.replace(/\s+/g, " ")).toContain("t: string; n: number; ok: boolean; l: number[]; m: Value; g: Value[];");
});

test("one JSON value that would fill the heap is refused before it is parsed", async () => {
  const input = `{"rows":[${"[{}],".repeat(3_000_000)}0]}`;
  const run = await folder.node(["--max-old-space-size=64", MAIN, "describe", "-"], { input });
  expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining("limit_exceeded") });
});

test("files that are read whole survive a stream that uses one buffer for all its chunks", async () => {
  const resources = Array.from({ length: 3000 }, (_, i) => ({ "@id": `r${i}`, text: `${i * 7919}`.repeat(3) }));
  const bytes = pack(Layer.from(resources));
  function* contents() {
    const buffer = new Uint8Array(1000);
    for (let at = 0; at < bytes.length; at += buffer.length) {
      const chunk = bytes.subarray(at, at + buffer.length);
      buffer.set(chunk);
      yield buffer.subarray(0, chunk.length);
    }
  }
  expect([...(await loadFiles({ name: "data.eqlb", contents })).resources()]).toEqual(resources);
});

test("a query file longer than one chunk is read whole", async () => {
  const comment = `// ${"x".repeat(100)}\n`.repeat(15_000);
  folder.write({ "long.eql": `MATCH ?r { n: ?n }\n${comment}RETURN { n: ?n }`, "rows.csv": "n\n7\n" });
  const { stdout } = await folder.eigenql(["run", "long.eql", "rows.csv", "--format", "csv"]);
  expect(stdout.trim().split(/\s+/)).toEqual(["n", "7"]);
});
