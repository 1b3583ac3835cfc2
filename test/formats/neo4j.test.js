import { jolt, neo4j } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";
import { ABOVE, ENGINES, IS_A, KENNEL, refusal, textOf } from "./support.js";

function thrownBy(call) {
  try {
    return call();
  } catch (error) {
    return error;
  }
}

describe.each(ENGINES)("%s", (_, engine) => {
  const run = (source, layer = KENNEL, params = {}) => engine(source)(layer, params);
  const one = (columns) => run(`MATCH Dog(?d) { weight: ?w, born: ?b } RETURN { ${columns} }`);
  const failed = () => thrownBy(() => one("x: 1 / 0"));
  const FAILURE = { code: "division_by_zero", message: expect.stringMatching(/\(line 1, column \d+\)$/) };
  const ANN_TO_CAT = `${ABOVE} MATCH Above(?a, ?b) WHERE ?a = "ann", ?b = "cat" RETURN { a: ?a, b: ?b }`;

  describe("Neo4j's default JSON", () => {
    const data = (result, options) => JSON.parse(textOf(neo4j(options), result)).results[0].data;
    const node = (id, elementId) => ({ id, elementId, type: "node", deleted: false });
    const relationship = (id) => ({ id, elementId: `${id}`, type: "relationship", deleted: false });

    test("has nodes, scalars and absent cells", () => {
      expect(JSON.parse(textOf(neo4j(), one("o: ?d.owner, w: ?w, no: ?d.no")))).toEqual({
        results: [
          {
            columns: ["o", "w", "no"],
            data: [{ row: [{ name: "Ann", boss: "bob" }, 30, null], meta: [node(2, "ann"), null, null] }],
          },
        ],
        errors: [],
      });
    });

    test("flattens lists and maps into meta", () => {
      expect(data(one('a: [1, 2], b: "x"'))).toEqual([{ row: [[1, 2], "x"], meta: [null, null, null] }]);
      const v = [[], { k: [1, 2], l: "rex" }];
      expect(data(run("MATCH ?x { age: 70 } RETURN { v: $v }", KENNEL, { v }))[0].meta).toEqual([null, null, null]);
    });

    test("keys properties by short name, or by full key where they collide", () => {
      const layer = Layer.from([
        JSON.parse('{"@id":"x","a:n":1,"b:n":2,"c:p":3,"d:q":4,"e:__proto__":5}'),
        { "@id": "c:p", "urn:eigenius:core:short_name": "renamed" },
        { "@id": "d:q", "urn:eigenius:core:short_name": "a:n" },
      ]);
      expect(textOf(neo4j(), run("MATCH ?x { n: 1 } RETURN { x: ?x }", layer))).toContain(
        '[{"a:n":1,"b:n":2,"renamed":3,"d:q":4,"__proto__":5}]',
      );
    });

    test("numbers a node by its position in the merged chain", () => {
      const layer = KENNEL.extend([
        { "@id": "new", "t:age": 1 },
        { "@id": "fido", "t:age": 2 },
      ]);
      const result = run("MATCH ?x { age: ?a } RETURN { x: ?x } ORDER BY ?a", layer);
      expect(data(result).map(({ meta }) => meta[0].id)).toEqual([KENNEL.size, 1, 5]);
    });

    test("nests a path", () => {
      expect(data(run(ANN_TO_CAT), { view: "paths" })).toEqual([
        {
          row: [[{ name: "Ann", boss: "bob" }, {}, { name: "Bob", boss: "cat" }, {}, { name: "Cat", mentor: "ann" }]],
          meta: [[node(2, "ann"), relationship(5), node(3, "bob"), relationship(7), node(4, "cat")]],
        },
      ]);
    });

    test("holds several results and errors", () => {
      expect(JSON.parse([...neo4j().writeAll([failed(), one("w: ?w"), run("MATCH Dog(?d) {}")])].join(""))).toEqual({
        results: [
          { columns: ["w"], data: [{ row: [30], meta: [null] }] },
          { columns: ["matched", "row_count"], data: [{ row: [true, 2], meta: [null, null] }] },
        ],
        errors: [FAILURE],
      });
    });
  });

  describe("Jolt", () => {
    const eventsOf = (chunks) =>
      [...chunks]
        .join("")
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line));
    const data = (result, options) =>
      eventsOf(jolt(options).write(result))
        .slice(1, -2)
        .map((event) => event.data);

    test("frames events by lines, or as a JSON sequence", () => {
      const events = ['{"header":{"fields":["n"]}}', '{"data":[1]}', '{"summary":{}}', '{"info":{}}'];
      expect(textOf(jolt(), one("n: 1"))).toBe(events.map((event) => `${event}\n`).join(""));
      expect(textOf(jolt({ seq: true }), one("n: 1"))).toBe(events.map((event) => `\x1e${event}\n`).join(""));
    });

    test("stops at the first error, and ends with info", () => {
      expect(eventsOf(jolt().writeAll([one("n: 1"), failed(), one("n: 2"), failed()]))).toEqual([
        { header: { fields: ["n"] } },
        { data: [1] },
        { summary: {} },
        { error: { errors: [FAILURE] } },
        { info: {} },
      ]);
      expect(eventsOf(jolt({ strict: true }).writeAll([failed()]))).toEqual([
        { error: { errors: [{ code: { U: FAILURE.code }, message: { U: FAILURE.message } }] } },
        { info: {} },
      ]);
    });

    test.each([
      ["?d.no", null, null],
      ["true", true, { "?": "true" }],
      ['"a"', "a", { U: "a" }],
      ["1.0", 1, { Z: "1" }],
      ["-2147483648", -2147483648, { Z: "-2147483648" }],
      ["2147483648", { Z: "2147483648" }, { R: "2147483648" }],
      ["-9.223372036854775808e18", { Z: "-9223372036854775808" }, { R: "-9223372036854775808" }],
      ["?w * 2", 60, { Z: "60" }],
      ["SUM(LENGTH(?b))", 10, { Z: "10" }],
      ["[1]", [1], { "[]": [{ Z: "1" }] }],
      ["[?w, 30]", [{ R: "30.0" }, 30], { "[]": [{ R: "30.0" }, { Z: "30" }] }],
    ])("%s is %j, or strictly %j", (expression, sparse, strict) => {
      expect(data(one(`v: ${expression}`))).toEqual([[sparse]]);
      expect(data(one(`v: ${expression}`), { strict: true })).toEqual([[strict]]);
    });

    test.each([
      ["9.87", { R: "9.87" }],
      ["10 ** 2", { R: "100.0" }],
      ["0 ** 2", { R: "0.0" }],
      ["9999999 ** 1", { R: "9999999.0" }],
      ["10 ** 7", { R: "1.0E7" }],
      ["-12345678.5", { R: "-1.23456785E7" }],
      ["0.001", { R: "0.001" }],
      ["0.0001", { R: "1.0E-4" }],
      ["9.223372036854775808e18", { R: "9.223372036854776E18" }],
      ["-1e21", { R: "-1.0E21" }],
      ["SUM(?w)", { R: "30.0" }],
      ["AVG(3)", { R: "3.0" }],
      ["?w", { R: "30.0" }],
      ['?d."t:weight"', { R: "30.0" }],
      ["MAX(?w)", { R: "30.0" }],
      ["?b", { T: "2002-04-16" }],
      ['DATE("2020-02-29")', { T: "2020-02-29" }],
      ['MIN(TIMESTAMP("2020-02-29T10:00:00Z"))', { T: "2020-02-29T10:00:00Z" }],
    ])("%s is %j in both modes", (expression, typed) => {
      for (const strict of [false, true]) expect(data(one(`v: ${expression}`), { strict })).toEqual([[typed]]);
    });

    test("a declared type follows a value through rules, and only from its own key", () => {
      const layer = KENNEL.extend([{ "@id": "box", "other:weight": 40 }]);
      const rules = "DEFINE A(?v) FROM MATCH ?x { weight: ?v } DEFINE B(?v) FROM MATCH A(?v)";
      expect(data(run(`${rules} MATCH B(?v) RETURN { v: ?v } ORDER BY v`, layer)).flat()).toEqual([
        { R: "9.5" },
        { R: "30.0" },
        40,
      ]);
    });

    test("a sum is a float if its property holds a fraction, declared or not", () => {
      const layer = Layer.from([
        { "@id": "a", x: 1.5, n: 1 },
        { "@id": "b", x: 2.5, n: 2 },
      ]);
      const result = run("MATCH ?r { x: ?x, n: ?n } RETURN { x: SUM(?x), n: SUM(?n) }", layer);
      expect(data(result)).toEqual([[{ R: "4.0" }, 3]]);
    });

    test.each([
      ["{ w: ?w, b: ?b, n: 1 }", { "{}": { w: { R: "30.0" }, b: { T: "2002-04-16" }, n: 1 } }],
      ["COLLECT([?w, 1])", [[{ R: "30.0" }, 1]]],
      ["[MATCH ?d { weight: ?x } RETURN { x: ?x }]", [{ "{}": { x: { R: "30.0" } } }]],
      ["(MATCH ?d { weight: ?x } RETURN SUM(?x * 2))", { R: "60.0" }],
      ["SUM(LENGTH(?b) / 2)", { R: "5.0" }],
      ["?w + ?w", { R: "60.0" }],
      ["[MEDIAN(3), SQRT(4), FLOOR(1.5)]", [{ R: "3.0" }, { R: "2.0" }, 1]],
      ['[IF(true, ?b, "never"), IF(false, ?b, "never")]', [{ T: "2002-04-16" }, "never"]],
      ["COALESCE(?d.no, ?w)", { R: "30.0" }],
    ])("types reach into %s", (expression, typed) => {
      expect(data(one(`v: ${expression}`))).toEqual([[typed]]);
    });

    test("types pass through definitions and computed heads, and not back to their operands", () => {
      const rule = "DEFINE Total(SUM(?w), AVG(2), COUNT(?d)) FROM MATCH Dog(?d) { weight: ?w, born: ?b }";
      const body = 'MATCH Total(?t, ?mean, ?n), ?x { age: ?age }, ?sum = ?t + ?age, ?day = DATE("2020-01-01")';
      const columns = '{ t: ?t, mean: ?mean, n: ?n, age: ?age, "the sum": ?sum, day: ?day }';
      expect(data(run(`${rule} ${body} RETURN ${columns}`))).toEqual([
        [{ R: "30.0" }, { R: "2.0" }, 1, 70, { R: "100.0" }, { T: "2020-01-01" }],
      ]);
    });

    test("an embedded resource is a map, typed by its keys", () => {
      const result = run("MATCH ?x { age: 70 } RETURN { v: $v }", KENNEL, { v: { k: 1, "t:weight": 2 } });
      expect(data(result)).toEqual([[{ "{}": { k: 1, "t:weight": { R: "2.0" } } }]]);
      expect(data(result, { strict: true })).toEqual([[{ "{}": { k: { Z: "1" }, "t:weight": { R: "2.0" } } }]]);
    });

    test("of a node, only the property values are tagged", () => {
      const typed = { weight: { R: "30.0" }, born: { T: "2002-04-16" } };
      expect(data(one("d: ?d"))).toEqual([[{ "()": [0, ["Dog", "Pet"], { ...typed, owner: "ann", tags: ["a", 1] }] }]]);
      expect(data(one("d: ?d"), { strict: true, version: 2 })).toEqual([
        [{ "()": ["rex", ["Dog", "Pet"], { ...typed, owner: { U: "ann" }, tags: [{ U: "a" }, { Z: "1" }] }] }],
      ]);
    });

    test("neighbors are seen from the rows' nodes", () => {
      const result = run('MATCH ?x {} WHERE ?x IN ["bob", "fido", "hermit"] RETURN { x: ?x, again: ?x } ORDER BY ?x');
      expect(eventsOf(jolt({ view: "neighbors" }).write(result))[0].header.fields).toEqual([
        "node",
        "relationship",
        "neighbor",
      ]);
      expect(data(result, { view: "neighbors" }).map(([a, edge, b]) => [a["()"][0], edge, b?.["()"][0]])).toEqual([
        [3, { "->": [7, 3, "boss", 4, {}] }, 4],
        [3, { "<-": [5, 3, "boss", 2, {}] }, 2],
        [1, { "->": [1, 1, "owner", 2, {}] }, 2],
        [1, { "->": [2, 1, "pals", 0, {}] }, 0],
        [1, { "->": [3, 1, "pals", 1, {}] }, 1],
        [5, null, undefined],
      ]);
    });

    test("a path alternates nodes and relationships, with string ids in version 2", () => {
      const layer = Layer.from([{ "@id": "ann", [IS_A]: "t:P", "t:boss": "cat" }, { "@id": "cat" }]);
      expect(data(run(ANN_TO_CAT, layer), { view: "paths", version: 2 })).toEqual([
        [
          {
            "..": [
              { "()": ["ann", ["P"], { boss: "cat" }] },
              { "->": ["0", "ann", "boss", "cat", {}] },
              { "()": ["cat", [], {}] },
            ],
          },
        ],
      ]);
    });

    test("a view that cannot apply is refused before any result is written", () => {
      expect(() => jolt({ view: "paths" }).writeAll([run(ANN_TO_CAT), one("d: ?d, w: ?w")])).toThrow(
        refusal("format_not_applicable", /two ends of a path/),
      );
    });
  });
});
