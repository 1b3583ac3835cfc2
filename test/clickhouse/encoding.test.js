// The parts of the back end that need no server.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { admit } from "../../runtime/load/admit.ts";
import { compare } from "../../runtime/order.ts";
import { RowWriter, readRows } from "../../src/clickhouse/cluster/row-binary.ts";
import { decode, encode } from "../../src/clickhouse/layout/encoding.ts";
import { murmurHash } from "../../src/clickhouse/layout/rows.ts";
import { bytes, call, Name, utf8 } from "../../src/clickhouse/sql/expressions.ts";
import { print, sql } from "../../src/clickhouse/sql/print.ts";

const options = { seed: 1, numRuns: 1000 };
const text = fc.string({ unit: fc.constantFrom(..."\0\x01\x02a'\\é\uff5e\ufeff", "\ud83d", "\ude00"), maxLength: 4 });
const { any } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.constantFrom(null, true, false, 0, 1, -1), fc.double({ noNaN: true, noDefaultInfinity: true })),
    fc.array(tie("any"), { maxLength: 3 }),
    fc.dictionary(fc.oneof(text, fc.constant("__proto__")), tie("any"), { maxKeys: 3 }),
  ),
}));
const value = any.map((each) => admit(each));

describe("the encoding", () => {
  test("gives every value back", () => {
    fc.assert(
      fc.property(value, (a) => compare(decode(encode(a)), a) === 0),
      options,
    );
  });

  test("has the language's equality and order", () => {
    const inOrder = (a, b) => Buffer.compare(Buffer.from(encode(a), "latin1"), Buffer.from(encode(b), "latin1"));
    fc.assert(
      fc.property(value, value, (a, b) => inOrder(a, b) === Math.sign(compare(a, b))),
      options,
    );
  });

  test("is the one of layout 1, which pushed layers hold", () => {
    const hex = (each) => Buffer.from(encode(each), "latin1").toString("hex");
    expect([null, false, true, 1, -1, "é\ud800"].map(hex)).toEqual([
      "2d",
      "46",
      "54",
      "6ebff0000000000000",
      "6e400fffffffffffff",
      "73c3a9eda080",
    ]);
    expect(hex({ b: ["\0"], a: true })).toBe("7b610054006200767301020102010100");
  });

  test("shards by ClickHouse's murmurHash3_32", () => {
    const hash = (latin1) => murmurHash(Buffer.from(latin1, "latin1"), 0, latin1.length);
    expect([hash("hello"), hash("\xff\x00\xfeabc\xf0")]).toEqual([613153351, 3653981176]);
  });
});

test("the quick writers give the encoding, and rows are read back however the stream is cut", () => {
  const long = text.map((each) => each.repeat(70));
  const cell = fc.oneof(
    text,
    long,
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.array(fc.oneof(text, long)),
  );
  const property = fc.asyncProperty(
    fc.array(cell, { minLength: 1 }),
    fc.integer({ min: 1, max: 99 }),
    async (cells, size) => {
      const writer = new RowWriter();
      for (const each of cells) writer[Array.isArray(each) ? "strings" : typeof each](each);
      const written = writer.take();
      const chunks = Array.from({ length: Math.ceil(written.length / size) }, (_, i) =>
        written.subarray(i * size, (i + 1) * size),
      );
      const rows = [];
      expect(await readRows(chunks, 1, (some) => rows.push(...some))).toBe(true);
      expect(rows.flat()).toEqual(cells.map((each) => encode(each)));
      expect(await readRows([written.subarray(0, -1)], 1, () => {})).toBe(false);
    },
  );
  return fc.assert(property, { ...options, numRuns: 200 });
});

describe("SQL", () => {
  test("holds any text only as one literal of printable ASCII", () => {
    const isOneLiteral = (each) =>
      /^SELECT '(?:[ -&(-[\]-~]|\\x[0-9a-f]{2})*'$/.test(print(sql`SELECT ${utf8(each)}`, {}));
    fc.assert(fc.property(fc.oneof(text, fc.string({ unit: "binary" })), isOneLiteral), options);
  });

  test("refuses text as a name, a function or bytes", () => {
    expect(() => new Name("a b")).toThrow();
    expect(() => call("f(1)", "Int", [])).toThrow();
    expect(() => bytes("\u0127")).toThrow();
    expect(() => print(sql`SELECT ${"1"}`, {})).toThrow();
  });
});
