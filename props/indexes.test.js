import { compile, Layer } from "eigenql";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Sample } from "../runtime/indexes/costs.ts";
import { compare } from "../runtime/order.ts";
import { ranksOf } from "../runtime/output/ranks.ts";
import { wholeLinks } from "../runtime/store/links.ts";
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

test("ranks are in the order of the values, and equal where they are", () => {
  const units = fc.constantFrom("a", "b", "\0", "\xff", "\u0100", "\ud7ff", "\ud83d", "\ude00", "\uff5e");
  const texts = (unit) =>
    fc.tuple(fc.constantFrom("", "abcde", "abcdef", "abcdefghijklm"), fc.string({ unit, maxLength: 8 }));
  const lists = fc.oneof(
    ...[units, fc.constantFrom("a", "\0", "\xff"), fc.constantFrom("a", "\u0100", "\ud7ff")].map((unit) =>
      fc.array(
        texts(unit).map((parts) => parts.join("")),
        { maxLength: 200, size: "max" },
      ),
    ),
    fc.array(fc.option(values, { nil: undefined }), { maxLength: 50 }),
  );
  const property = fc.property(lists, (all) => {
    const ranks = ranksOf(all);
    const present = [...all.keys()].filter((i) => all[i] !== undefined).sort((a, b) => compare(all[a], all[b]));
    const steps = (order) => present.slice(1).map((b, i) => Math.sign(order(present[i], b)) + 0);
    expect(steps((a, b) => ranks[a] - ranks[b])).toEqual(steps((a, b) => compare(all[a], all[b])));
    expect([...ranks].map((rank) => rank >= 1 && rank <= all.length)).toEqual(all.map((value) => value !== undefined));
  });
  return holds(property, 150);
});

test("an index for a few targets gives them the partners that the whole index does", () => {
  const resources = Array.from({ length: 70_000 }, (_, i) => ({ "@id": `r${i}`, to: `r${(i * i) % 69_997}` }));
  const linksOf = (layer) => wholeLinks(layer.store.column({ withEmbedded: false, keys: ["to"] }));
  const whole = linksOf(Layer.from(resources)).backward;
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 70_000 }), { size: "medium" }), (ids) => {
    const index = linksOf(Layer.from(resources)).intoEach(Int32Array.from(ids));
    expect(index.to.length).toBeLessThan(2000);
    for (const id of ids) expect(index.partners(id)).toEqual(whole.partners(id));
  });
  return holds(property, 4);
});

test("a sample through a part of a large table's links has about their matches, whatever their period", () => {
  const size = 300_000;
  const periods = fc.constantFrom(512, 1000, 4096, 7777);
  const property = fc.property(periods, fc.boolean(), (period, isClustered) => {
    const to = (i) => (isClustered ? Math.floor((i * period) / size) : i % period);
    const layer = Layer.from(Array.from({ length: size }, (_, i) => ({ "@id": `r${i}`, to: `r${to(i)}` })));
    const links = wholeLinks(layer.store.column({ withEmbedded: false, keys: ["to"] }));
    const everyFourth = Sample.of(Int32Array.from({ length: period >> 2 }, (_, i) => 1 + 4 * i));
    const sample = everyFourth.into(links);
    expect(Math.abs(sample.matches / (size / period) - 1)).toBeLessThan(0.2);
    expect(sample.slowdown > 1).toBe(!isClustered);
    // An index that another query has built must not change which join is picked.
    expect(links.backward.keyCount).toBe(period);
    expect(everyFourth.into(links)).toEqual(sample);
  });
  return holds(property, 3);
});

test("a page from among many rows is that part of them all", () => {
  const keys = fc.oneof(
    fc.constant((i) => (i * 7919) % 2003),
    fc.constant((i) => i % 3),
    fc.constant((i) => (i % 20 === 0 ? i : -i)),
    fc.tuple(fc.nat(2999), fc.option(values, { nil: undefined })).map(
      ([odd, value]) =>
        (i) =>
          i === odd ? value : i >> 2,
    ),
  );
  const order = "MATCH ?r { n: ?n } RETURN { n: ?n } ORDER BY ?r.key DESC, ?r";
  const [whole, page] = [compile(order), compile(`${order} LIMIT $count OFFSET $skip`)];
  const property = fc.property(keys, fc.noBias(fc.nat(3100)), fc.nat(300), (keyOf, skip, count) => {
    const layer = layerOf(Array.from({ length: 3000 }, (_, n) => ({ n, key: keyOf(n) })));
    expect(page(layer, { skip, count }).rows).toEqual(whole(layer).rows.slice(skip, skip + count));
  });
  return holds(property, 40);
});
