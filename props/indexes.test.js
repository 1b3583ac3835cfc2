import { compile, Layer } from "eigenql";
import fc from "fast-check";
import { expect, test } from "vitest";
import { agree, holds } from "./support.js";

const values = fc.oneof(
  fc.integer({ min: -3, max: 9 }),
  fc.constantFrom("", "a", "ab", "\uff5e", "😀", true, false, [1], 0.5),
);
const comparisons = fc.constantFrom("<", "<=", ">", ">=");

const layerOf = (rows) => Layer.from(rows.map((row, i) => ({ "@id": `r${i}`, ...row })));

test("a band join compares only values of one type", () => {
  const rows = fc.array(fc.record({ low: values, high: values, at: values }), { minLength: 8, maxLength: 20 });
  const property = fc.asyncProperty(rows, comparisons, fc.option(comparisons), async (all, first, second) => {
    const source = `MATCH ?a { low: ?low, high: ?high }, ?b { at: ?at }
      WHERE ?at ${first} ?low${second ? `, ?at ${second} ?high` : ""} RETURN { a: ?a, b: ?b }`;
    expect((await agree(source, layerOf(all))).verdict).toBe("same");
  });
  return holds(property, 40);
});

test("two columns of few strings compare by their ranks as they do by their values", () => {
  const strings = fc.constantFrom("", "a", "ab", "b", "\uff5e", "😀");
  const row = fc.record({ x: strings, y: strings }, { requiredKeys: [] });
  const property = fc.property(fc.array(row, { minLength: 300, maxLength: 320 }), comparisons, (all, comparison) => {
    const idsWhere = (condition) =>
      compile(`MATCH ?r {} WHERE ${condition} RETURN { r: ?r } ORDER BY r`)(layerOf(all)).rows;
    const expected = idsWhere(`[?r.x][0] ${comparison} [?r.y][0]`);
    expect(idsWhere(`?r.x ${comparison} ?r.y`)).toEqual(expected);
    expect(idsWhere(`?r.x ${comparison} ?r.y OR false`)).toEqual(expected);
  });
  return holds(property, 10);
});
