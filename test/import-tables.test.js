import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { encode } from "cborg";
import { describe, expect, test } from "vitest";
import { fromRows, readParquet, streamData } from "../src/import/index.ts";
import { compile } from "../src/index.ts";
import { IS_A, load, pieces, propertiesOf, refusal, summary } from "./import-support.js";

const SHOP = {
  "orders.csv": "no,customer\n1,7\n2,9\n3,\n4,9\n",
  "data/customers.json.gz": gzipSync('[{"no":7,"name":"Ada","boss":null},{"no":1,"name":"Bo","boss":7}]'),
};
const KEYS = { id: { orders: "no", customers: "no" }, link: { "orders.customer": "customers" } };

describe("keys and links", () => {
  test("a dot-path follows a link, and those that dangle are counted", async () => {
    const { layer, warnings } = await load(SHOP, KEYS);
    const query = compile("MATCH orders(?o) { no: ?n } RETURN { n: ?n, by: ?o.customer.name } ORDER BY ?n LIMIT 2");
    expect(query(layer).rows).toEqual([{ n: 1, by: "Ada" }, { n: 2 }]);
    expect(layer.size).toBe(6);
    expect(warnings.map(summary)).toEqual([
      expect.stringMatching(/^dangling_links 2 of the 3 links in "orders.customer".*"9"/),
    ]);
  });

  test("joining by value needs no option", async () => {
    const query = compile("MATCH orders(?o) { customer: ?c }, customers(?p) { no: ?c, name: ?n } RETURN { n: ?n }");
    expect(query((await load(SHOP)).layer).rows).toEqual([{ n: "Ada" }]);
  });

  test("files of one class are numbered through, and with a key the later one replaces", async () => {
    const files = { "2023/t.csv": "k,v\n1,a\n", "2024/t.tsv": "k\tv\n1\tb\n" };
    expect((await load(files)).resources.map((row) => row["@id"])).toEqual(["urn:row:t:1", "urn:row:t:2"]);
    expect((await load(files, { id: { t: "k" } })).rows).toEqual([{ k: 1, v: "b" }]);
  });

  test("ids of different classes never collide", () => {
    const idOf = (name, k) => fromRows([{ k }], { class: name, id: "k" })[0]["@id"];
    expect(new Set([idOf("a", "b:c"), idOf("a:b", "c"), idOf("a%3Ab", "c")]).size).toBe(3);
  });

  test("fromRows links keys and arrays of keys, and leaves the rows alone", () => {
    const rows = [{ no: 1, customer: "x", items: [1, 2], gone: undefined }];
    expect(fromRows(rows, { class: "Order", id: "no", links: { customer: "Customer", items: "Item" } })).toEqual([
      {
        "@id": "urn:row:Order:1",
        [IS_A]: "Order",
        no: 1,
        customer: "urn:row:Customer:x",
        items: ["urn:row:Item:1", "urn:row:Item:2"],
      },
    ]);
    expect(rows[0].customer).toBe("x");
    expect(() => fromRows([{}, { at: new Date(0) }])).toThrow('Row 2 holds a Date at ["at"]');
  });

  test("a table with no rows still has its class", async () => {
    const { layer } = await load({ "t.csv": "a,b\n", "u.json": "[]" }, { id: { u: "k" } });
    expect(compile("MATCH t(?x) {}, u(?y) {} RETURN { x: ?x }")(layer).rows).toEqual([]);
  });

  test.each([
    [{ "t.csv": "k\n1\n2\n1\n" }, { id: { t: "k" } }, /^4 duplicate_id Row 3 has the key "1" in "k", as row 1 does/],
    [{ "t.jsonl": '{"k":1}\n{"k":"1"}' }, { id: { t: "k" } }, /^2 duplicate_id Row 2/],
    [{ "t.csv": "k,v\n,1\n" }, { id: { t: "k" } }, /^2 missing_id Row 1/],
    [{ "t.json": '[{"k":[1]}]' }, { id: { t: "k" } }, /invalid_value Row 1 has an array/],
    [SHOP, { id: { order: "no" } }, /invalid_argument .*Did you mean `orders`/],
    [SHOP, { id: { orders: "on" } }, /invalid_argument .*no column "on"/],
    [SHOP, { type: { "customers.nmae": "string" } }, /invalid_argument .*Did you mean `name`/],
    [SHOP, { link: KEYS.link }, /invalid_argument .*no key.*--id customers=COLUMN/],
    [SHOP, { encoding: "klingon" }, /invalid_argument .*"encoding"/],
  ])("mistake %# is refused", async (files, options, message) =>
    expect(await refusal(files, options)).toMatch(message),
  );
});

describe("telling formats", () => {
  const EIGON = [{ name: "x", "@id": "a", "@context": "https://example.org", "@type": "T" }];

  test.each(["a.json", "a.csv", "a.ttl", "a.parquet", "a.xlsx", "a.jsonld", "a.eqlb", "a"])(
    "Eigon is Eigon when it is called %s",
    async (name) => {
      expect((await load({ [name]: JSON.stringify(EIGON) })).resources).toEqual(EIGON);
      expect((await load({ [name]: encode(EIGON) })).resources).toEqual(EIGON);
      expect((await load({ [name]: " ".repeat(5000) + JSON.stringify(EIGON) })).resources).toEqual(EIGON);
      const lateId = [{ a: "1,2\n".repeat(2000), "@id": "e:a" }];
      expect((await load({ [name]: pieces(encode(lateId), 100) })).resources).toEqual(lateId);
      expect((await load({ [name]: Uint8Array.of(0x9f, 0xff) })).resources).toEqual([]);
    },
  );

  test.each([
    ["<stdin>", "a;b\n1;2\n", "stdin"],
    ["C:\\data\\T.TXT", "a\tb\n1\t2\n", "T"],
    ["v1.2.json", '{"a":1,"b":2}', "v1.2"],
    ["part-0.csv.gz", gzipSync("a,b\n1,2"), "part-0"],
  ])("%s is a table", async (name, contents, className) => {
    expect((await load({ [name]: contents })).resources).toMatchObject([{ [IS_A]: className, a: 1, b: 2 }]);
  });

  test.each(["PK", "PAR1", "Obj", "[a]", "موضوع"])("a table may start with %s", async (header) => {
    expect((await load({ "t.tsv": `${header}\tb\r\nxl/\t1\r\n` })).rows).toEqual([{ [header]: "xl/", b: 1 }]);
  });

  test("a format that is given counts over the name", async () => {
    expect((await load({ "t.json": "a\n1\n" }, { as: "csv" })).rows).toEqual([{ a: 1 }]);
  });

  test.each([
    ["t.csv", "PK\x03\x04....xl/workbook.xml", /unknown_format This is a spreadsheet.*as CSV/],
    ["t.xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), /unknown_format This is a spreadsheet/],
    ["t.esl", "class Dog {}", /unknown_format This is ESL source.*Eigon-JSON/],
    ["t", '// Dogs\nnamespace x = "urn:x";', /unknown_format This is ESL source/],
    ["t.owl", '<?xml version="1.0"?>\n<rdf:RDF >', /unknown_format This is RDF\/XML.*Turtle/],
    ["t.csv", "<!DOCTYPE html>", /unknown_format This is an HTML page/],
    ["t.csv", "\n".repeat(200), /invalid_csv The file is empty/],
    ["t.eqlb", "a,b\n1,2\n", /invalid_snapshot/],
    ["t", "Dear Ada", /unknown_format .*--as/],
    ["t.json", '[{"a":1},\n{"@id":"b"}]', /^2 missing_id/],
    ["t.json", '[{"@id":"b"},\n{"a":1}]', /^2 missing_id/],
    ["t.jsonl", '{"a":1}\n{"a":1234567890123456789}', /^2 number_out_of_range/],
  ])("%s holding %j is refused", async (name, contents, message) =>
    expect(await refusal({ [name]: contents })).toMatch(message),
  );
});

test("streaming gives the same resources as loading, before a file's end", async () => {
  const files = { ...SHOP, "e.json": '{"@id":"a","gone":null}', "g.ttl": "<a:s> <a:p> 1 ." };
  const batches = [];
  for await (const batch of streamData(Object.entries(files).map(([name, contents]) => ({ name, contents }))))
    batches.push(batch);
  expect(batches.flatMap(({ resources }) => resources)).toEqual((await load(files)).resources);
  expect([...new Set(batches.map(({ layer }) => layer))]).toEqual([0, 1, 2, 3]);

  function* endless() {
    for (;;) yield '{"a":1}\n'.repeat(1000);
  }
  const stream = streamData([{ name: "t.jsonl", contents: endless() }]);
  expect((await stream.next()).value.resources).toHaveLength(1000);
  await stream.return();
});

// test/parquet/README.md has the statements that DuckDB wrote these from.
describe("Parquet", () => {
  const bytesOf = (name) => readFileSync(new URL(`parquet/${name}.parquet`, import.meta.url));
  const rowsOf = async (name, options) => (await readParquet(bytesOf(name), options)).map(propertiesOf);

  test("a column of wide numbers is numbers if all fit, and else text", async () => {
    expect(await rowsOf("numbers")).toEqual([
      { u32: 4000000000, u64: "1", fits: -5, wide: "2", price: 1.1, long: "-0.50000", float: Math.fround(0.1) },
      {
        u64: "18446744073709551615",
        fits: 9007199254740991,
        wide: "9007199254740993",
        long: "12345678901234567890.12345",
      },
    ]);
  });

  test("dates and times keep every digit", async () => {
    expect(await rowsOf("times")).toEqual([
      {
        day: "2024-02-29",
        before: "1969-12-31T23:59:59.999999",
        nanos: "2024-01-02T03:04:05.123456789",
        zoned: "2024-01-02T01:04:05.000000Z",
        clock: "23:59:01.500000",
        uuid: "123e4567-e89b-12d3-a456-426614174000",
        json: { a: [1, null] },
      },
    ]);
  });

  test("lists, structs and maps keep their shape", async () => {
    expect(await rowsOf("nested")).toEqual([
      { lists: [[1], [], null, [2, null]], struct: { a: 1, b: { c: ["2020-01-01"] } }, map: { "2020-01-01": 1.5 } },
      { lists: [], struct: {}, map: {} },
      {},
    ]);
  });

  test("what the language cannot hold is refused by name, with a way out", async () => {
    const types = { span: "skip" };
    await expect(rowsOf("odd", { class: "odd" })).rejects.toThrow(/Row 1 .*INTERVAL in "span".*--type odd.span=skip/);
    await expect(rowsOf("odd", { types })).rejects.toThrow(/NaN in "nan".*--missing NaN/);
    await expect(rowsOf("odd", { types, missing: ["NaN"] })).rejects.toThrow(/not UTF-8 text in "blob"/);
    expect(await rowsOf("odd", { types: { ...types, blob: "string" }, missing: ["NaN"] })).toEqual([{ blob: "ff00" }]);
  });

  test("it is known by its content, and a cut file is refused", async () => {
    const { layer } = await load({ t: bytesOf("numbers") }, { id: { t: "wide" } });
    expect(layer.get("urn:row:t:9007199254740993").fits).toBe(9007199254740991);
    expect(await refusal({ "t.parquet": bytesOf("numbers").subarray(0, 300) })).toMatch(/^invalid_parquet/);
  });
});
