import { compile, interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";
import { wholeLinks } from "../runtime/store/links.ts";
import { Slots } from "../runtime/store/slots.ts";
import { LAYER_KINDS } from "./layer-kinds.js";

const IS_A = "urn:eigenius:core:is_a";
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));

describe.each(LAYER_KINDS)("a layer that is %s", (_, make) => {
  test("lets the key that is exactly an unquoted name win over others with that local name", () => {
    const layer = make([
      { "@id": "urn:a", title: "mine", "og:title": "other" },
      { "@id": "urn:b", "og:title": "second", "dc:title": "first" },
    ]);
    const { rows } = compile("MATCH ?x { title: ?t } RETURN { t: ?t } ORDER BY ?x")(layer);
    expect(rows).toEqual([{ t: "mine" }, { t: "first" }]);
  });

  // Classes that fill a half, a tenth and a hundredth of their range of ids are each laid out in another way.
  const classOf = (i) => (i % 100 === 1 ? "Rare" : i % 10 === 3 ? "Some" : i % 2 === 0 ? "Half" : "Rest");
  const mixed = make(many(1000, (i) => ({ "@id": `n${i}`, [IS_A]: classOf(i), n: i, next: `n${(i * 7 + 1) % 1000}` })));

  test.each([
    "MATCH Half(?a) { next: ?b }, Rare(?b) { n: ?n } RETURN { a: ?a, n: ?n } ORDER BY ?a",
    "MATCH Some(?a) { next: ?b, n: ?m }, Half(?b) { n: ?n } WHERE ?n > ?m RETURN { n: ?n } ORDER BY ?n",
    "MATCH Rare(?a) {} RETURN { far: ?a.next.next.n } ORDER BY ?a",
  ])("joins classes whose instances are mixed: %s", (source) => {
    const { rows } = compile(source)(mixed);
    expect(rows.length).toBeGreaterThan(5);
    expect(rows).toEqual(interpret(source)(mixed).rows);
  });

  test("gives the same first row whatever other queries have numbered", () => {
    const resources = many(60, (i) => ({
      "@id": `n${i}`,
      tag: `t${59 - i}`,
      label: `t${i}`,
      next: `n${(i * 7) % 60}`,
    }));
    const first = compile(
      "DEFINE R(?t, ?n) FROM MATCH ?a { label: ?t, next: ?n }\nMATCH R(?t, ?n) RETURN { t: ?t } LIMIT 1",
    );
    const used = make(resources);
    compile("MATCH ?a { tag: ?t }, ?b { tag: ?t } RETURN { n: COUNT(?a) }")(used);
    expect(first(used).rows).toEqual(first(make(resources)).rows);
  });

  test("tells long strings and deeply nested resources apart by their last character", () => {
    const long = (last) => "x".repeat(17_000) + last;
    const nested = (last) => many(200, String).reduce((inner) => ({ inner }), { last });
    const layer = make(["1", "2", "1"].map((last, i) => ({ "@id": long(i), s: long(last), d: nested(last) })));
    for (const property of ["s", "d"]) {
      const { rows } = compile(`MATCH ?a { ${property}: ?v }, ?b { ${property}: ?v } RETURN { n: COUNT(?a) }`)(layer);
      expect(rows).toEqual([{ n: 5 }]);
    }
  });
});

test.each(LAYER_KINDS.filter(([kind]) => !kind.startsWith("edited")))(
  "a small class or a rare property has small arrays in a large layer that is %s",
  (_, make) => {
    const isRare = (i) => i % 4000 === 7;
    const resource = (i) => ({ "@id": `n${i}`, [IS_A]: [isRare(i) ? "Rare" : "Common"], to: `n${19_999 - i}` });
    const { store } = make(many(20_000, (i) => ({ ...resource(i), ...(isRare(i) && { rare: i }) })));
    for (const name of [{ classes: ["Rare"], keys: ["to"] }, { keys: ["rare"] }]) {
      const column = store.column({ ...name, withEmbedded: false });
      const { forward, backward } = wholeLinks(column);
      expect(column.subjects).toHaveLength(5);
      const arrays = [column.has, column.ids, column.numbers, column.values, forward.start, backward.start];
      expect(Math.max(...arrays.map(({ length }) => length))).toBeLessThan(110);
    }
  },
);

test.each([1, 10, 1000])("slots give ids that are %i apart one each, and all others none", (step) => {
  const ids = Int32Array.from(many(200, (i) => 50 + i * step));
  const base = new Slots(ids, 2);
  const slots = new Slots(Int32Array.of(49, 2 ** 29), 0, base);
  const taken = [...ids, 49, 2 ** 29].map((id) => slots.of(id));
  expect(taken).toEqual([...new Set(taken)].sort((a, b) => a - b));
  expect(Math.max(...taken)).toBe(slots.size - 1);
  for (const id of [0, 48, 51 + 199 * step, 2 ** 30 - 1]) expect(taken).not.toContain(slots.of(id));
  expect(base.of(49)).toBe(base.span);
});

test("a query answers on each of several large layers, for which its code is evaluated again", () => {
  const query = compile("MATCH ?r { n: ?n } WHERE ?n < $most RETURN { sum: SUM(?n) }");
  const layers = [1, 2, 3].map((step) => Layer.from(many(10_000, (i) => ({ "@id": `n${i}`, n: i * step }))));
  expect([...layers, layers[0]].map((layer) => query(layer, { most: 7 }).rows[0].sum)).toEqual([21, 12, 9, 21]);
});
