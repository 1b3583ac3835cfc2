// A query's first rows from a snapshot are built in a batch, and later ones one by one. Both must be a loaded layer's.
import { compile, Layer } from "eigenql";
import { pack, unpack } from "eigenql/snapshot";
import fc from "fast-check";
import { expect, test } from "vitest";
import { holds, scale } from "./support.js";

const IS_A = "urn:eigenius:core:is_a";

// Neighbours share beginnings of every length, and some are too long or too odd to be decoded with the rest.
const units = fc.constantFrom("a", "a", "b", "é", "😀", "\ud83d", "\0");
const starts = fc.constantFrom("", "a", "urn:t:", "a".repeat(127), "a".repeat(255), "é".repeat(70), "b".repeat(3000));
const texts = fc.tuple(starts, fc.string({ unit: units, maxLength: 3 })).map((parts) => parts.join(""));
const values = fc.oneof(
  { weight: 5, arbitrary: texts },
  fc.constantFrom(undefined, true, false, 0, 0.1, -(2 ** 40), [], [null, "a"], { x: 1 }, "r1"),
);
const few = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 12 });

/** Enough resources for several blocks of every kind. Those of a class lie together, or mixed with the other's. */
const layers = fc
  .tuple(fc.noBias(fc.integer({ min: 40, max: 1400 })), few(texts), few(values), fc.boolean())
  .map(([count, names, all, isMixed]) => {
    const iri = (i) => `${i < 3 ? "r" : names[(i >> 4) % names.length]}${i}`;
    return Array.from({ length: count }, (_, i) => {
      const value = all[i % all.length];
      return {
        "@id": iri(i),
        [IS_A]: [(isMixed ? i % 3 : i >> 4) === 0 ? "urn:t:B" : "urn:t:A"],
        n: (i * 7919) % count,
        to: iri((i * i) % count),
        ...(value === undefined ? {} : { v: typeof value === "string" && i % 5 > 0 ? value + i : value }),
      };
    });
  });

const QUERIES = [
  "MATCH A(?a) { n: ?n } WHERE ?n >= $least RETURN { a: ?a, n: ?n, v: ?a.v }",
  "MATCH ?a { to: ?b, n: ?n }, ?b { v: ?v } WHERE ?n >= $least RETURN { b: ?b, sum: ?n + 0.5, v: ?v, far: ?b.to.v }",
  "MATCH ?a { n: ?n } WHERE ?n % 37 = $least % 37 RETURN { a: ?a, v: ?a.v, first: ?a.v[0] }",
  "MATCH A(?a) { v: ?v, n: ?n } RETURN { v: ?v, a: ?a } ORDER BY ?n DESC, ?a OFFSET $least",
  "MATCH ?a { v: ?v, n: ?n } WHERE ?n >= $least GROUP BY ?v RETURN { v: ?v, count: COUNT(?a) }",
  `DEFINE R(?a, ?n * 1.5, ?v) FROM MATCH A(?a) { n: ?n, v: ?v } WHERE ?n >= $least
   MATCH R(?a, ?x, ?v) RETURN { a: ?a, x: ?x, v: ?v }`,
].map((source) => compile(source));

const edits = fc.array(fc.tuple(fc.nat(), values, fc.constantFrom("change", "add", "remove")), { maxLength: 3 });

function edited(layer, resources, [position, v, kind]) {
  const { v: _, ...resource } = resources[position % resources.length];
  if (kind === "remove") return layer.without([resource["@id"]]);
  const iri = kind === "add" ? `new${position}` : resource["@id"];
  return layer.extend([{ ...resource, "@id": iri, n: 0.25, ...(v === undefined ? {} : { v }) }]);
}

const asBag = ({ rows }) => rows.map((row) => JSON.stringify(row)).sort();
const objectsIn = ({ rows }) => rows.flatMap(Object.values).filter((value) => typeof value === "object" && value);

test("every run on a snapshot gives a loaded layer's rows, in one order, and shares no object", () => {
  const queries = fc.shuffledSubarray([...QUERIES.keys()], { minLength: 1, maxLength: 2 });
  const property = fc.property(layers, edits, queries, fc.nat(60), (resources, changes, chosen, least) => {
    const [loaded, stored] = [Layer.from(resources), unpack(pack(Layer.from(resources)))].map((layer) =>
      changes.reduce((before, change) => edited(before, resources, change), layer),
    );
    for (const query of chosen.map((n) => QUERIES[n])) {
      const [first, ...later] = [0, 1, 2].map(() => query(stored, { least }));
      expect(asBag(first)).toEqual(asBag(query(loaded, { least })));
      for (const { rows } of later) expect(rows).toStrictEqual(first.rows);
      const objects = [first, ...later].flatMap(objectsIn);
      expect(new Set(objects).size).toBe(objects.length);
    }
  });
  return holds(property, 60 * scale);
});
