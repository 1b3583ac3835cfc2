import { check, compile, EigenQLError, emit, explain, interpret, Layer } from "eigenql";
import { describe, expect, test } from "vitest";

const layer = Layer.from([
  { "@id": "a", tags: ["x", ["y"]], home: { city: "Oslo" }, n: 1 },
  { "@id": "b", n: 0 },
]);

describe.each([
  ["compiled", compile],
  ["interpreted", interpret],
])("a %s query", (_, make) => {
  test("tells its fingerprint and parameters", () => {
    const query = make("MATCH ?x { n: $b } WHERE $a OR $b LIMIT $c");
    expect(query.parameters).toEqual(["b", "a", "c"]);
    expect(query(layer, { a: true, b: 1, c: 1 }).document()[0]["@id"]).toBe(
      `urn:eigenius:query:gen:${query.fingerprint}:result`,
    );
  });

  test("gives a result that prints and spreads as plain data", async () => {
    const result = await make("MATCH ?x { n: 1 } RETURN { x: ?x }").async(layer);
    expect({ ...result }).toEqual({ rows: [{ x: "a" }], rowCount: 1, columns: ["x"], commits: [] });
    expect(JSON.parse(JSON.stringify(make("MATCH ?x {}")(layer))).rows).toEqual([{}, {}]);
  });

  test("gives rows that share nothing with the layer, the parameters or later runs", () => {
    const query = make(`MATCH ?x { tags: ?t, home: ?h }, ?h { city: ?c } GROUP BY ?x, ?h
      RETURN { h: ?h, path: ?x.tags, max: MAX(?t), both: CONCAT(MIN(?t), [[1]]), list: [[2]], p: $p }`);
    const params = { p: [[3]] };
    const first = query(layer, params).rows;
    const expected = structuredClone(first);
    const spoil = (value) => {
      if (typeof value !== "object") return;
      Object.values(value).forEach(spoil);
      value[0] = "spoilt";
    };
    spoil(first);
    expect(query(layer, params).rows).toEqual(expected);
    expect(layer.get("a")).toEqual({ "@id": "a", tags: ["x", ["y"]], home: { city: "Oslo" }, n: 1 });
  });

  test("names the file and place of an evaluation error", () => {
    const query = make("MATCH ?x { n: ?n }\nRETURN { v: 2 + 1 / ?n }", { filename: "ratio.eql" });
    expect(() => query(layer)).toThrow(EigenQLError);
    expect(() => query(layer)).toThrow("ratio.eql:2:17: division_by_zero");
  });

  test("lets OR overrule a failing aggregate", () => {
    expect(make("MATCH ?x { n: ?n } RETURN { v: SUM(1 / ?n) > 0 OR COUNT(?x) = 2 }")(layer).rows).toEqual([
      { v: true },
    ]);
  });

  test.each([
    [[[{ "@id": "a" }]]],
    [[layer, {}, { maxRows: -1 }]],
    [[layer, {}, { timeoutMs: "5" }]],
    [[layer, {}, { concurrency: 0 }]],
    [[layer, {}, { signal: new AbortController() }]],
  ])("refuses the arguments %j", async (args) => {
    expect(() => make("MATCH ?x {}")(...args)).toThrow("invalid_argument");
    await expect(make("MATCH ?x {}").async(...args)).rejects.toThrow("invalid_argument");
  });

  test.each([NaN, new Date(0), [undefined], () => 1, 1n])("refuses the parameter %s", (p) => {
    expect(() => make("MATCH ?x { n: $p }")(layer, { p })).toThrow("invalid_parameter");
  });
});

test("parameters and computed values do not grow the layer's dictionary", () => {
  const query = compile(
    "MATCH ?x { n: ?n }, NOT ?x { n: $p } WHERE ?n NOT IN $list GROUP BY ?n + $p RETURN { c: COUNT(DISTINCT [?n, $p]) }",
  );
  query(layer, { p: 5, list: [6] });
  const size = layer.store.dictionary.values.length;
  expect(query(layer, { p: 7, list: ["new", [8]] }).rows).toEqual([{ c: 1 }, { c: 1 }]);
  expect(layer.store.dictionary.values).toHaveLength(size);
});

test.each([compile, interpret, emit, explain])("%o checks against a schema at once", (entry) => {
  expect(() => entry("MATCH Dog(?d)", { schema: layer })).toThrow("unknown_class");
  expect(() => entry(42)).toThrow("invalid_argument");
  expect(() => entry("MATCH ?x {}", null)).toThrow("invalid_argument");
});

test("emit passes on the warnings that check finds", () => {
  const source = "MATCH ?x { nn: ?n } WHERE name = 1";
  expect(emit(source, { schema: layer }).warnings.map(({ rule }) => rule)).toEqual(["unknown_property", "bare_name"]);
  expect(emit(source, { schema: layer }).warnings).toEqual(check(source, { schema: layer }));
});
