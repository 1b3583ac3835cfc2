import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Layer } from "../runtime/index.ts";
import { Tokenizer } from "../src/import/csv/tokenizer.ts";
import { readCsv } from "../src/import/index.ts";
import { exactNumber, shortNumber } from "../src/import/numbers.ts";
import { IS_A, load, pieces, propertiesOf, refusal, summary } from "./import-support.js";

const CLEAN = 'id,name,zip,price,ok\n1,"Zoë, ""Z"" €",01067,12.5,true\n2,NA,10115,-0.25,false\n3,,75001,,true\n';
const ROWS = [
  { id: 1, name: 'Zoë, "Z" €', zip: "01067", price: 12.5, ok: true },
  { id: 2, name: "NA", zip: "10115", price: -0.25, ok: false },
  { id: 3, zip: "75001", ok: true },
];
const withDelimiter = (delimiter) => CLEAN.replace(/,(?! )/g, delimiter);
const GERMAN = withDelimiter(";").replace(/(\d)\.(\d)/g, "$1,$2");
const utf16 = (text) => Buffer.from(text, "utf16le");
const WINDOWS = Buffer.from(CLEAN.replace("€", "\x80"), "latin1");

const csv = (text, options) => load({ "t.csv": text }, options);

describe("a file as people save it gives the clean file's rows", () => {
  test.each([
    ["clean", CLEAN],
    ["no last line break", CLEAN.trimEnd()],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["semicolons", withDelimiter(";")],
    ["tabs", withDelimiter("\t")],
    ["bars", withDelimiter("|")],
    ["spaces after commas", withDelimiter(", ")],
    ["a sep= line", `sep=:\n${withDelimiter(":")}`],
    ["decimal commas", GERMAN],
    ["a typographic minus", CLEAN.replace("-", "−")],
    ["a byte-order mark", Buffer.from(`\ufeff${CLEAN}`)],
    ["UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["UTF-16 with no mark, big-endian", utf16(CLEAN).swap16()],
    ["empty rows", `\n${CLEAN.replaceAll("\n", "\n,,,,\n\n")}`],
    ["a delimiter after every line", CLEAN.replaceAll("\n", ",\n")],
    ["a delimiter after the header alone", CLEAN.replace("\n", ",\n")],
    ["Ctrl-Z", `${CLEAN}\x1a`],
    ["capital booleans", CLEAN.replace("true", "TRUE").replace("false", "False")],
    ["gzip", gzipSync(CLEAN)],
    ["Windows-1252", WINDOWS, { encoding: "windows-1252" }],
    ["UTF-8 among Windows-1252", Buffer.from(CLEAN), { encoding: "windows-1252" }],
    ["lines to skip", `a "b\nc,d\n${CLEAN}`, { skip: 2 }],
  ])("%s", async (_, contents, options) => {
    expect(await csv(contents, options)).toMatchObject({ rows: ROWS, warnings: [] });
    expect((await csv(pieces(Buffer.from(contents), 3), options)).rows).toEqual(ROWS);
  });

  test.each(["Sales\n", "Sales,,,,\n,,,,\n", "Sales\nMay\n\n", "# made by a, b\n"])("the title %j", async (title) => {
    const { rows, warnings } = await csv(title + CLEAN);
    expect(rows).toEqual(ROWS);
    expect(warnings.map(summary)).toEqual([expect.stringMatching(/^1 table_layout .*title.*--skip/)]);
  });
});

describe("a column has one type", () => {
  const column = async (cells, options) => {
    const { rows, warnings } = await csv(`a,b\n${cells.map((cell) => `"${cell}",x\n`).join("")}`, options);
    return { values: rows.map(({ a }) => a), warned: warnings.map(summary).join() };
  };

  test.each([
    [
      ["1", "-2.50", "1e3", ".5", " 7 ", "-0", ""],
      [1, -2.5, 1000, 0.5, 7, 0, undefined],
    ],
    [
      ["+1.5", "2"],
      [1.5, 2],
    ],
    [["9007199254740991"], [9007199254740991]],
    [
      ["0.10000000000000001", "1.000000000000000056e-01"],
      [0.1, 0.1],
    ],
    [
      ["1,234.5", "12,000"],
      [1234.5, 12000],
    ],
  ])("%j are numbers", async (cells, values) => expect(await column(cells)).toEqual({ values, warned: "" }));

  test.each([
    [["1", "01067"]],
    [["1", "9007199254740993"]],
    [["1", "1234567890123456789"]],
    [["+4930123456", "+1555"]],
    [["1", "NA"]],
    [["1", "true"]],
    [["1", "0x10"]],
    [["1", "1e999"]],
    [["1", "1e-999"]],
    [["2024-01-15"]],
  ])("%j are text", async (cells) => expect(await column(cells)).toEqual({ values: cells, warned: "" }));

  test.each([
    [["1", "2", "NA"], /^4 column_as_text .*--missing NA/],
    [["0.1234567890123456789"], /more digits.*--type t\.a=number/],
    [["1,234"], /--decimal/],
    [["1,5"], /--decimal/],
  ])("%j are text, with a warning", async (cells, warning) => {
    expect(await column(cells)).toEqual({ values: cells, warned: expect.stringMatching(warning) });
  });

  test("the last of many cells counts", async () => {
    const { rows } = await csv(`a,b\n${"1,2\n".repeat(70_000)}01,3\n`);
    expect([rows[0], rows.at(-1)]).toEqual([
      { a: "1", b: 2 },
      { a: "01", b: 3 },
    ]);
  });

  test.each([
    [["01067", "1"], { type: { "t.a": "number" } }, [1067, 1]],
    [["1.50"], { type: { "t.a": "string" } }, ["1.50"]],
    [["yes", "0"], { type: { "t.a": "boolean" } }, [true, false]],
    [["1"], { type: { "t.a": "skip" } }, [undefined]],
    [["1", "NA", "-999"], { missing: ["NA", "-999"] }, [1, undefined, undefined]],
    [["1,234"], { decimal: "." }, [1234]],
    [["1,234", "1.234"], { decimal: "," }, [1.234, 1234]],
  ])("%j with %j", async (cells, options, values) =>
    expect(await column(cells, options)).toEqual({ values, warned: "" }),
  );

  test("one column's decimal commas settle another's", async () => {
    expect((await csv("a;b\n1,5;1,234\n")).rows).toEqual([{ a: 1.5, b: 1.234 }]);
    expect((await csv("a;b\n1.000,5;1.234\n")).rows).toEqual([{ a: 1000.5, b: 1234 }]);
  });

  test("the fast path agrees with Number, and every double survives", () => {
    fc.assert(
      fc.property(
        fc.stringMatching(/^-?(0|[1-9]\d{0,6})(\.\d{1,7})?$/),
        fc.double({ noNaN: true, noDefaultInfinity: true }),
        (text, double) => {
          expect(shortNumber(`,${text},`, 1, text.length + 1)).toBe(Number(text) + 0);
          expect(exactNumber(double.toExponential())).toBe(double + 0);
        },
      ),
      { seed: 1, numRuns: 2000 },
    );
  });
});

test("repeated, empty and reserved headers get names, and nothing is lost", async () => {
  const { rows, warnings } = await csv("a,a,a_2,,@id,__proto__\n1,2,3,4,5,6\n");
  expect(JSON.stringify(rows)).toBe('[{"a":1,"a_3":2,"a_2":3,"column_4":4,"@id_2":5,"__proto__":6}]');
  expect(warnings.map(summary).join()).toMatch(/"a_3".*"column_4".*"@id_2"/);
});

test("wide rows keep their own cells", async () => {
  const names = Array.from({ length: 20 }, (_, i) => (i === 3 ? "__proto__" : `c${i}`));
  const entries = [0, 1, 2, 0].map((row, n) => names.map((name, i) => [name, i % 3 === row ? "" : n + i]));
  const { rows } = await csv([names, ...entries.map((row) => row.map(([, cell]) => cell))].join("\n"));
  expect(rows.map(Object.entries)).toEqual(entries.map((row) => row.filter(([, cell]) => cell !== "")));
});

test("without a header or quotes", async () => {
  const { rows } = await load({ "t.tsv": '"Weird" Al\t1\n' }, { header: false, quotes: false });
  expect(rows).toEqual([{ column_1: '"Weird" Al', column_2: 1 }]);
});

test.each([
  ['a,b\n"x\ny",2\n3\n', /^4 invalid_csv This row has 1 cell, but the header has 2/],
  ["a,b\r\n1,2\r\n1,2,3\r\n", /^3 invalid_csv This row has 3 cells/],
  ["a,b\n1,2\n3,4,\n", /^3 invalid_csv This row has 3 cells/],
  ["a\n1,2\n3,4\n", /^2 invalid_csv .*--skip 1/],
  ['a,b\n1,2\n3,"x\n4,5\n', /^3 invalid_csv .*never closed/],
  ['a,b\n1,"x\n2,"y"\n', /^2 invalid_csv .*closes it on line 3/],
  ["a;b\n1;1,234\n", /^2 invalid_csv "1,234" in "b" is ambiguous.*--decimal/],
  ["a;b\n1,5;1.234\n", /^2 invalid_csv "1.234" in "b" is ambiguous/],
  ["a,b;c\n1,2;3\n", /^1 invalid_csv .*--delimiter/],
  ["", /invalid_csv The file is empty/],
  [WINDOWS, /^2 invalid_encoding .*--encoding windows-1252/],
  [gzipSync(CLEAN).subarray(0, 60), /invalid_encoding The gzip data is damaged or cut off/],
  ["a\n1\nNA\n", /^3 invalid_value Row 2 has "NA" in "a".*--missing NA/, { type: { "t.a": "number" } }],
  ["a\n1234567890123456789\n", /^2 number_out_of_range/, { type: { "t.a": "number" } }],
])("bad file %# is refused", async (contents, message, options) => {
  expect(await refusal({ "t.csv": contents }, options)).toMatch(message);
});

test("the tokenizer agrees with csv-parse, wherever the chunks are cut", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", "\r\n", " ", "😀"), maxLength: 5 });
  const written = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 });
  fc.assert(
    fc.property(
      table,
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 9 }),
      fc.boolean(),
      (rows, end, size, isEnded) => {
        const text = rows.map((row) => row.map(written).join()).join(end) + (isEnded ? end : "");
        const tokenizer = new Tokenizer({ delimiter: ",", quotes: true, padded: false, skip: 0 });
        const records = [];
        for (let at = 0; at <= text.length; at += size) {
          tokenizer.push(text.slice(at, at + size), at + size > text.length);
          while (tokenizer.next()) records.push(tokenizer.cells());
        }
        const expected = parse(text, { relax_column_count: true, record_delimiter: end });
        expect(records).toEqual(expected.filter((row) => /[^ ]/.test(row.join(""))));
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test("readCsv's resources can be iterated, awaited or streamed", async () => {
  const options = { class: "Item", id: "id" };
  const layer = Layer.from(readCsv(CLEAN, options));
  expect(layer.get("urn:row:Item:3")).toEqual({ "@id": "urn:row:Item:3", [IS_A]: "Item", ...ROWS[2] });
  expect(await readCsv(new Blob([CLEAN]), options)).toEqual([...layer.resources()]);
  const streamed = [];
  for await (const resource of readCsv(new Blob([gzipSync(CLEAN)]).stream())) streamed.push(resource);
  expect(streamed.map(propertiesOf)).toEqual(ROWS);
  expect(() => readCsv(CLEAN, { delimeter: ";" })).toThrow("Did you mean `delimiter`?");
});

test("a gzipped stream that is longer than what is read ahead loses nothing", async () => {
  const numbers = Array.from({ length: 30_000 }, (_, i) => (i * 2654435761) % 2 ** 32);
  const { rows } = await csv(pieces(gzipSync(`n\n${numbers.join("\n")}`), 500));
  expect(rows.map(({ n }) => n).join()).toBe(numbers.join());
});
