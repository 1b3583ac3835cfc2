import { parse } from "csv-parse/sync";
import { compile } from "eigenql";
import { cbor, csv, eigon, FORMATS, jsonl, rows, table, toon, toStream, writerFor } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";
import { bytesOf, ENGINES, KENNEL, refusal, textOf } from "./support.js";

const layerOf = (values) => Layer.from(values.map((v, n) => ({ "@id": `r${n}`, n, v })));
const VALUES = "MATCH ?x { n: ?n } RETURN { v: ?x.v } ORDER BY ?n";

describe.each(ENGINES)("%s", (_, engine) => {
  const run = (source, layer = KENNEL) => engine(source)(layer);
  const column = (...values) => run(VALUES, layerOf(values));

  test.each([0, 1, 5000])("the JSON formats hold all of %i rows", (count) => {
    const result = column(...Array.from({ length: count }, (_, n) => (n % 7 === 3 ? undefined : `"${n}"\n`)));
    expect(JSON.parse(textOf(eigon(), result))).toEqual(result.document());
    expect(JSON.parse(textOf(rows(), result))).toEqual(result.rows);
    expect(textOf(jsonl(), result)).toBe(result.rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
  });

  test("a document with huge whole numbers loads as a layer", () => {
    const result = column(2 ** 53, [-1e20, 2 ** 53 - 1, 1e21, 0.1 + 0.2], '":12345678901234567890,');
    expect([...Layer.parse(textOf(eigon(), result)).resources()]).toEqual(result.document());
  });

  test("JSON Lines breaks only between rows", () => {
    expect(textOf(jsonl(), column("},{", [{}, {}], undefined))).toBe('{"v":"},{"}\n{"v":[{},{}]}\n{}\n');
  });

  test("a column may be named as the document's list of rows is", () => {
    const result = run('MATCH Dog(?d) {} RETURN { "urn:eigenius:query:rows": [?d] }');
    expect(JSON.parse(textOf(eigon(), result))).toEqual(result.document());
  });

  test("a guard is one row, but in the document", () => {
    const guard = run("MATCH Dog(?d) {}");
    expect(JSON.parse(textOf(eigon(), guard))).toEqual(guard.document());
    expect(textOf(rows(), guard)).toBe('[{"matched":true,"row_count":2}]\n');
    expect(textOf(jsonl(), run("MATCH Dog(?d) { weight: 1 }"))).toBe('{"matched":false,"row_count":0}\n');
    expect(textOf(csv(), guard)).toBe("matched,row_count\r\ntrue,2\r\n");
    expect(textOf(table(), guard)).toBe("matched  row_count\n-------  ---------\ntrue             2\n");
  });

  test("CSV quotes what needs it, and has arrays and embedded resources as JSON", () => {
    const text = textOf(csv(), column('a "b", c', "x\r\ny", [1, "é"], { k: true }, undefined, 1.5));
    expect(parse(text, { skip_empty_lines: true }).flat()).toEqual([
      "v",
      'a "b", c',
      "x\r\ny",
      '[1,"é"]',
      '{"k":true}',
      "",
      "1.5",
    ]);
  });

  test("CSV tells absent, empty and null apart", () => {
    const result = run("MATCH ?x { v: [?e, ?z] } RETURN { constructor: ?x.no, e: ?e, z: ?z }", layerOf([["", null]]));
    expect(textOf(csv(), result)).toBe('constructor,e,z\r\n,"",null\r\n');
  });

  test("CSV guards strings against spreadsheets, unless told not to", () => {
    const formulas = ["=1+1", "+1", "-1", "@a", "\tx", "\rx", "\n=1", "\0=1", "＝1", "＋1", "－1", "＠a"];
    const result = column(...formulas, -1, "a=b");
    expect(parse(textOf(csv(), result)).flat()).toEqual(["v", ...formulas.map((text) => `'${text}`), "-1", "a=b"]);
    expect(parse(textOf(csv({ formulaGuard: false }), result)).flat()).toEqual(["v", ...formulas, "-1", "a=b"]);
    expect(textOf(csv(), run('MATCH ?x { age: ?a } RETURN { "=a:b": ?a }'))).toBe("'=a:b\r\n70\r\n");
  });

  test("the table measures wide characters and escapes control characters", () => {
    const values = ["日本語", "e\u0301", "👩‍🔬", "\x1b[2J\n\x9b\u202e", undefined, [1, "\x7f"]];
    const result = run("MATCH ?x { n: ?n } RETURN { v: ?x.v, n: ?n * 5 } ORDER BY ?n", layerOf(values));
    expect(textOf(table(), result).split("\n")).toEqual([
      "v                         n",
      "-----------------------  --",
      "日本語                    0",
      "e\u0301                         5",
      "👩‍🔬                       10",
      "\\u001b[2J\\n\\u009b\\u202e  15",
      "                         20",
      '[1,"\\u007f"]             25',
      "",
    ]);
  });

  test("one huge cell does not pad the whole table", () => {
    const result = run(
      "MATCH ?x { n: ?n, v: ?v } RETURN { v: ?v, n: ?n }",
      layerOf(["x".repeat(1e5), ...Array(99).fill("y")]),
    );
    expect(textOf(table(), result).length).toBeLessThan(2e5);
  });

  test("half a surrogate pair is escaped, or refused before the first chunk", () => {
    const result = run("MATCH ?x { v: ?v } RETURN { x: ?x, v: ?v }", layerOf(["a\ud800"]));
    expect(JSON.parse(bytesOf(rows(), result))).toEqual(result.rows);
    expect(textOf(table(), result)).toContain("a\\ud800");
    for (const writer of [csv(), cbor(), toon()]) {
      expect(() => writer.write(result)).toThrow(refusal("format_not_applicable", /half a surrogate pair/));
    }
  });
});

describe("writers", () => {
  const large = compile("MATCH ?x { v: ?v } RETURN { x: ?x, v: ?v }")(
    layerOf(Array(20_000).fill("some text".repeat(5))),
  );

  test.each(Object.keys(FORMATS))("%s gives many small chunks", (name) => {
    const lengths = Array.from(writerFor(name).write(large), (chunk) => chunk.length);
    expect(lengths.length).toBeGreaterThan(20);
    expect(Math.max(...lengths)).toBeLessThan(1 << 16);
  });

  test("a stream takes chunks only as they are read, and lets go when it is cancelled", async () => {
    const log = [];
    function* endless() {
      try {
        for (;;) yield `é${log.push("chunk")}`;
      } finally {
        log.push("closed");
      }
    }
    const reader = toStream(endless()).getReader();
    expect((await reader.read()).value).toEqual(new TextEncoder().encode("é1"));
    await reader.cancel();
    expect(log.length).toBeLessThan(5);
    expect(log.at(-1)).toBe("closed");
  });

  test.each([jsonl(), cbor()])("$mediaType makes a Fetch body", async (writer) => {
    const body = await new Response(toStream(writer.write(large))).arrayBuffer();
    expect(Buffer.from(body).equals(bytesOf(writer, large))).toBe(true);
  });

  test.each([
    [/no format "xml"/, () => writerFor("xml")],
    [/no format "toString"/, () => writerFor("toString")],
    [/does not take the option `view`/, () => writerFor("csv", { view: "paths" })],
    [/`view` must be/, () => writerFor("neo4j", { view: "all" })],
    [/`strict` must be/, () => writerFor("jolt", { strict: "false" })],
    [/`offset` must be/, () => writerFor("graph", { offset: -1 })],
    [/`pageSize` must be/, () => writerFor("toon", { pageSize: 0 })],
    [/Expected a query's result/, () => csv().write(large.rows)],
    [/Expected a query's result/, () => writerFor("jolt").writeAll([new Error("other")])],
    [/Expected a list/, () => writerFor("neo4j").writeAll(large)],
  ])("a wrong argument is named: %s", (message, call) => {
    expect(call).toThrow(refusal("invalid_argument", message));
  });
});
