import { decode as decodeToon } from "@toon-format/toon";
import { Decoder, Tag } from "cbor-x";
import { parse as parseCsv } from "csv-parse/sync";
import { cbor, csv, eigon, graph, jolt, negotiate, parseCbor, toon } from "eigenql/formats";
import { EigenQLError, Layer } from "eigenql/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, checkGraph, ENGINES, IS_A, textOf } from "../test/formats/support.js";

const holds = (arbitraries, check, numRuns = 150) =>
  fc.assert(fc.property(...arbitraries, check), { seed: 27182, numRuns });

const IRIS = ["n0", "n1", "n2", "n3", "n4", "n5"];
const iri = fc.constantFrom(...IRIS);
const key = fc.constantFrom("id", "_id", "type", "a:type", "a:k", "b:k", "k", "__proto__", "toJSON", "a b", "");
const text = fc.oneof(
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(...'"\\,:-=@#[]{}\r\n\t 1e'), maxLength: 5 }),
  fc.constantFrom("true", "null", "1.0"),
);
const number = fc.oneof(
  fc.integer(),
  fc.maxSafeInteger(),
  fc.maxSafeInteger().map((n) => n * 4096),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, text, number, fc.boolean(), iri, tie("array"), tie("embedded")),
  array: fc.array(fc.option(tie("value")), { maxLength: 3 }),
  embedded: fc.dictionary(key, tie("value"), { maxKeys: 3 }),
}));
const resource = fc.tuple(
  fc.dictionary(key, value, { maxKeys: 4 }),
  fc.record(
    { [IS_A]: fc.subarray(["t:A", "t:B"]), "t:v": value, "t:next": fc.array(iri, { maxLength: 3 }) },
    { requiredKeys: ["t:next"] },
  ),
);
const layers = fc
  .array(resource, { minLength: 1, maxLength: IRIS.length, size: "max" })
  .map((parts) => Layer.from(parts.map(([odd, usual], n) => ({ "@id": IRIS[n], ...odd, ...usual }))));

const REACH = `
  DEFINE Reach(?a, ?b) FROM MATCH ?a { next: [... ?b ...] }
  DEFINE Reach(?a, ?c) FROM MATCH Reach(?a, ?b), Reach(?b, ?c)
  MATCH Reach(?a, ?b) RETURN { a: ?a, b: ?b }`;

/** A reader of Jolt version 2 that takes a node for its IRI. */
function untag(typed) {
  if (Array.isArray(typed)) return typed.map(untag);
  if (typeof typed !== "object" || typed === null) return typed;
  const [[tag, content]] = Object.entries(typed);
  if (tag === "Z" || tag === "R") return Number(content);
  if (tag === "{}") return Object.fromEntries(Object.entries(content).map(([name, one]) => [name, untag(one)]));
  if (tag === "?") return content === "true";
  return tag === "()" ? content[0] : untag(content);
}

/** cbor-x would rename the key `__proto__` in an object. */
/** A row whose reference dangles has no path, and the `paths` view then refuses. */
function unlessNoPath(write, isPathsView) {
  try {
    return write();
  } catch (error) {
    if (isPathsView && error.rule === "format_not_applicable" && /has no path/.test(error.message)) return undefined;
    throw error;
  }
}

function unmap(data) {
  if (data instanceof Tag && data.tag === 27182) return unmap(data.value);
  if (data instanceof Map) return Object.fromEntries([...data].map(([name, one]) => [name, unmap(one)]));
  if (Array.isArray(data)) return data.map(unmap);
  return typeof data === "bigint" ? Number(data) : data;
}

/** By relaxing every link until nothing changes. */
function distance(layer, from, to) {
  const best = new Map(layer.get(from)["t:next"].map((next) => [next, 1]));
  for (const _ of IRIS) {
    for (const [node, steps] of best) {
      for (const next of layer.get(node)?.["t:next"] ?? []) best.set(next, Math.min(best.get(next) ?? 99, steps + 1));
    }
  }
  return best.get(to);
}

describe.each(ENGINES)("%s", (_, engine) => {
  const values = engine("MATCH ?x { next: ?next } RETURN { x: ?x, v: ?x.v, next: ?next } ORDER BY ?x");
  const reach = engine(REACH);

  test("a Jolt stream decodes back to the rows", () => {
    holds([layers, fc.boolean(), fc.boolean()], (layer, strict, seq) => {
      const result = values(layer);
      const stream = bytesOf(jolt({ version: 2, strict, seq }), result).toString();
      const records = seq ? stream.split("\x1e").slice(1) : stream.split("\n").slice(0, -1);
      const [{ header }, ...events] = records.map((record) => JSON.parse(record));
      expect(events.splice(-2)).toEqual([{ summary: {} }, { info: {} }]);
      const cells = result.rows.map((row) => header.fields.map((name) => row[name] ?? null));
      expect(events.map(({ data }) => untag(data))).toEqual(cells);
    });
  });

  test("a document in JSON or CBOR loads as a layer, and querying it gives the same rows", () => {
    const reread = engine(
      "MATCH ResultSet(?s) { rows: [... ?r ...] } RETURN { x: ?r.x, v: ?r.v, next: ?r.next } ORDER BY x",
    );
    holds([layers], (layer) => {
      const result = values(layer);
      expect(reread(Layer.parse(bytesOf(eigon(), result))).rows).toEqual(result.rows);
      expect(reread(parseCbor(bytesOf(cbor(), result))).rows).toEqual(result.rows);
      expect(unmap(new Decoder({ mapsAsObjects: false }).decode(bytesOf(cbor(), result)))).toEqual(result.document());
    });
  });

  test("CSV parses back to the cells", () => {
    const shown = (cell = "") => (typeof cell === "string" ? cell : JSON.stringify(cell));
    holds([layers], (layer) => {
      const result = values(layer);
      expect(parseCsv(bytesOf(csv({ formulaGuard: false }), result))).toEqual([
        result.columns,
        ...result.rows.map((row) => result.columns.map((name) => shown(row[name]))),
      ]);
    });
  });

  test("a graph response is valid, has every edge's ends, and survives TOON", () => {
    const queries = fc.constantFrom(
      reach,
      engine("MATCH ?a { next: [... ?b ...] } RETURN { a: ?a, b: ?b }"),
      engine("MATCH ?a { next: [... ?b ...] } GROUP BY ?b RETURN { b: ?b, k: MIN(?a), type: MAX(?a.v) }"),
      engine("MATCH ?a { next: [... ?b ...] }, ?b {} RETURN { a: MIN(?a), b: MAX(?b), v: MAX(?a.v) }"),
    );
    const options = fc.record(
      { view: fc.constantFrom("neighbors", "paths"), offset: fc.nat(3), pageSize: fc.integer({ min: 1, max: 9 }) },
      { requiredKeys: [] },
    );
    let withEdges = 0;
    const check = (layer, query, chosen) => {
      const result = query(layer.extend([{ "@id": "root", "t:next": ["n0"] }]));
      const text = unlessNoPath(() => textOf(graph(chosen), result), chosen.view === "paths");
      if (text === undefined) return;
      const response = checkGraph(JSON.parse(text));
      expect(decodeToon(textOf(toon(chosen), result))).toEqual(response);
      if (response.edges.length > 0) withEdges++;
    };
    holds([layers, queries, options], check, 300);
    expect(withEdges).toBeGreaterThan(100);
  });

  test("depths and paths are the shortest", () => {
    holds([layers], (layer) => {
      const result = reach(layer.extend([{ "@id": "unrelated", "t:next": ["unrelated"] }]));
      const pairs = result.rows.filter(({ b }) => result.layer.get(b));
      const lengths = pairs.map(({ a, b }) => distance(result.layer, a, b));
      const { edges } = JSON.parse(textOf(graph(), result));
      expect(pairs.map(({ a, b }) => edges.find((edge) => edge.from_id === a && edge.to_id === b).depth)).toEqual(
        lengths,
      );
      if (pairs.length < result.rowCount) {
        expect(() => textOf(graph({ view: "paths" }), result)).toThrow("format_not_applicable");
        result.rows.splice(0, Infinity, ...pairs);
      }
      const steps = JSON.parse(textOf(graph({ view: "paths" }), result)).edges;
      pairs.forEach(({ a, b }, index) => {
        const path = steps.filter(({ path_id }) => path_id === index);
        expect(path).toHaveLength(lengths[index]);
        expect([...path.map(({ from_id }) => from_id), b]).toEqual([a, ...path.map(({ to_id }) => to_id)]);
      });
    });
  });

  test("damaged CBOR gives a layer or a load error", () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const check = (layer, changes, cut) => {
      const bytes = bytesOf(cbor(), values(layer));
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      try {
        expect(parseCbor(bytes.subarray(0, cut))).toBeInstanceOf(Layer);
      } catch (error) {
        expect(error).toBeInstanceOf(EigenQLError);
        expect(error.phase).toBe("load");
      }
    };
    holds([layers, damage, fc.option(fc.nat(2000), { nil: undefined, freq: 2 })], check, 500);
  });
});

test("a malformed range in an Accept header does not hide the others", () => {
  holds([fc.string({ unit: fc.constantFrom(...'*/;=,"\\ q0.a') })], (noise) => {
    expect(negotiate(`text/toon;charset=utf-8, ${noise}`).mediaType).toBe("text/toon");
  });
});
