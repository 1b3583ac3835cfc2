import { readFileSync } from "node:fs";
import { crc32 as zlibCrc32 } from "node:zlib";
import { compile } from "eigenql";
import { Layer } from "eigenql/runtime";
import { pack, unpack } from "eigenql/snapshot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { crc32 } from "../runtime/snapshot/crc.ts";
import { Snapshot } from "../runtime/snapshot/store.ts";
import { CONTENTS } from "./frozen/snapshots/contents.js";

const frozen = (name) => readFileSync(new URL(`frozen/snapshots/${name}`, import.meta.url));
const textOf = (layer) => JSON.stringify([...layer.resources()]);

describe.each(Object.entries(CONTENTS))("%s", (name, resources) => {
  test("gives back exactly what went in, and finds each resource", () => {
    const layer = unpack(frozen(name));
    expect(textOf(layer)).toBe(JSON.stringify(resources));
    expect(layer.size).toBe(resources.length);
    expect(JSON.stringify(resources.map((resource) => layer.get(resource["@id"])))).toBe(JSON.stringify(resources));
    expect(layer.get("urn:t:A")).toBeUndefined();
  });

  test("is what packing gives today", () => {
    expect(Buffer.compare(pack(Layer.from(resources)), frozen(name))).toBe(0);
  });
});

test("a frozen snapshot finds the holder of a value of each kind", () => {
  const layer = unpack(frozen("1-values.eqlb"));
  for (const { "@id": iri, ...properties } of CONTENTS["1-values.eqlb"]) {
    for (const [key, value] of Object.entries(properties).filter(([key]) => /^\w+$/.test(key))) {
      expect(compile(`MATCH ?r { "${key}": $value } RETURN { r: ?r }`)(layer, { value }).rows).toEqual([{ r: iri }]);
    }
  }
});

test.each([
  "MATCH A(?a) { next: ?b }, B(?b) { price: ?p } RETURN { n: COUNT(?a), most: MAX(?p) }",
  "MATCH ?a { tags: [... 3 ...] } RETURN { a: ?a, next: ?a.next.next } ORDER BY ?a",
  "MATCH ?a { price: 2000 } RETURN { a: ?a }",
])("a frozen snapshot answers as its resources do: %s", (source) => {
  const { rows } = compile(source)(unpack(frozen("1-blocks.eqlb")));
  expect(rows).not.toEqual([]);
  expect(rows).toEqual(compile(source)(Layer.from(CONTENTS["1-blocks.eqlb"])).rows);
});

test("the same contents give the same bytes, however the layer was made", () => {
  const resources = CONTENTS["1-values.eqlb"];
  const edited = Layer.from([{ "@id": "x", old: { d: 3, c: 2 } }, { "@id": "urn:first" }])
    .extend(resources)
    .without(["x"]);
  for (const layer of [edited, unpack(frozen("1-values.eqlb"))]) {
    expect(Buffer.compare(pack(layer), frozen("1-values.eqlb"))).toBe(0);
  }
});

test("a snapshot is smaller than its JSON, and a look-up reads little of it, after an edit too", () => {
  const bytes = frozen("1-blocks.eqlb");
  expect(bytes.length).toBeLessThan(JSON.stringify(CONTENTS["1-blocks.eqlb"]).length / 4);
  let read = 0;
  const counted = (start, end) => {
    read += end - start;
    return bytes.subarray(start, end);
  };
  const layer = Layer.of(new Snapshot({ size: bytes.length, read: counted }));
  const query = compile("MATCH B($key) { next: ?n }, ?n { price: ?p } RETURN { n: ?n }");
  expect(query(layer, { key: "urn:n:5" }).rows).toEqual([{ n: "urn:n:5595" }]);
  const edited = layer.extend([{ ...layer.get("urn:n:5"), next: "urn:n:10" }]);
  expect(query(edited, { key: "urn:n:5" }).rows).toEqual([{ n: "urn:n:10" }]);
  expect(read).toBeLessThan(bytes.length / 3);
});

describe("a first result of several batches", () => {
  const resources = Array.from({ length: 700 }, (_, n) => ({ "@id": `urn:t:${n}`, n, name: `Name ${n}` }));
  const bytes = pack(Layer.from(resources));
  const query = compile("MATCH ?a { n: ?n }, ?b { name: ?name } RETURN { a: ?a, next: ?n + 1, b: ?b, name: ?name }");

  test("has every row once", () => {
    const { rows } = query(unpack(bytes));
    const isRight = ({ a, next, b, name }) => a === `urn:t:${next - 1}` && name === `Name ${b.slice(6)}`;
    expect(new Set(rows.filter(isRight).map(({ a, b }) => a + b)).size).toBe(700 * 700);
    expect(rows).toHaveLength(700 * 700);
  });

  test("is held to maxRows exactly", () => {
    expect(query(unpack(bytes), {}, { maxRows: 700 * 700 }).rowCount).toBe(700 * 700);
    for (const maxRows of [0, 700 * 700 - 1]) expect(() => query(unpack(bytes), {}, { maxRows })).toThrow("maxRows");
  });
});

describe("a first run on a snapshot stops", () => {
  const members = Array.from({ length: 300 }, (_, x) => ({ x }));
  const bytes = pack(Layer.from(Array.from({ length: 100 }, (_, n) => ({ "@id": `urn:t:${n}`, n, members }))));

  test("at the first row past maxRows, before the join ends", () => {
    const endless = `MATCH ?a { n: ?i }, ?b { n: ?j }, ?c { n: ?k }, ?d { n: ?l }, ?e { n: ?m }
      WHERE ?i + ?j + ?k + ?l + ?m <= 0 RETURN { a: ?a }`;
    expect(() => compile(endless)(unpack(bytes), {}, { maxRows: 0, timeoutMs: 10_000 })).toThrow("maxRows");
  });

  test("when its time is up while values are copied", () => {
    // The clock moves only when it is looked at. The join then takes about 100 ms, and copying as long again.
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 2));
    onTestFinished(() => clock.mockRestore());
    const query = compile("MATCH ?a { members: ?all } RETURN { all: ?all }");
    expect(() => query(unpack(bytes), {}, { timeoutMs: 150 })).toThrow("timeoutMs");
  });
});

test("bytes may be an ArrayBuffer, or start anywhere in one", () => {
  const bytes = pack(Layer.from([{ "@id": "a", n: 0.1 / 3 }]));
  for (const input of [bytes.buffer, Uint8Array.of(0, ...bytes).subarray(1)])
    expect(unpack(input).get("a").n).toBe(0.1 / 3);
});

describe("invalid_snapshot", () => {
  const resources = [{ "@id": "a", "urn:eigenius:core:is_a": ["A"], n: 1.5, s: "x", list: [{ k: true }] }];
  const bytes = pack(Layer.from(resources));
  const readAll = (input) => {
    const layer = unpack(input, { name: "f.eqlb" });
    const { rows } = compile('MATCH A("a") { n: ?n } RETURN { n: ?n }')(layer);
    return [textOf(layer), rows, layer.without(["a"]).store.schema.keys];
  };

  test("for a file cut off anywhere, or with more after it", () => {
    for (let size = 0; size < bytes.length; size++)
      expect(() => unpack(bytes.subarray(0, size))).toThrow(/invalid_snapshot/);
    expect(() => unpack(Uint8Array.of(...bytes, 0))).toThrow(/invalid_snapshot/);
  });

  test("for a flipped bit in any byte", () => {
    for (let at = 0; at < bytes.length; at++) {
      expect(() => readAll(bytes.with(at, bytes[at] ^ (1 << (at % 8))))).toThrow(/^f\.eqlb: invalid_snapshot/);
    }
  });

  test("for a later version, and for other files", () => {
    expect(() => unpack(bytes.with(8, 2))).toThrow(/version 2.*Upgrade/);
    expect(() => unpack(new TextEncoder().encode(JSON.stringify(resources)))).toThrow(/not a snapshot/);
  });
});

test("other arguments are refused", () => {
  expect(() => pack([])).toThrow(/invalid_argument/);
  expect(() => unpack("data.eqlb")).toThrow(/invalid_argument/);
});

test("the checksum is zlib's CRC-32", () => {
  const bytes = frozen("1-values.eqlb").subarray(0, 1003);
  expect(crc32(new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length, 7) >>> 0).toBe(zlibCrc32(bytes, 7));
});
