import { decode } from "@toon-format/toon";
import { Ajv } from "ajv";
import { GRAPH_SCHEMA, graph, graphResponse, toon } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { describe, expect, test } from "vitest";
import { ABOVE, checkGraph, ENGINES, KENNEL, refusal, textOf } from "./support.js";

const ids = ({ nodes }) => nodes.map(({ id }) => id).sort();
const arrows = ({ edges }) =>
  edges.map(({ from_id, type, to_id, depth }) => [from_id, type, to_id, depth].join(" ").trim()).sort();

describe.each(ENGINES)("%s", (_, engine) => {
  function respond(source, { layer = KENNEL, ...options } = {}) {
    const result = engine(source)(layer);
    const response = checkGraph(JSON.parse(textOf(graph(options), result)));
    expect(graphResponse(result, options)).toEqual(response);
    const encoded = textOf(toon(options), result);
    expect([decode(encoded), encoded.endsWith("\n")]).toEqual([response, false]);
    return response;
  }

  describe("traversal", () => {
    test("has each node once, flat, and an edge for each pattern between returned variables", () => {
      expect(respond("MATCH Dog(?d) { owner: ?o }, ?o { boss: ?b } RETURN { d: ?d, o: ?o } ORDER BY ?d")).toEqual({
        format_version: "1.2.0",
        query_type: "traversal",
        nodes: [
          { type: "Dog", id: "fido", weight: 9.5, owner: "ann" },
          { type: "Human", id: "ann", name: "Ann", boss: "bob" },
          { type: "Dog", id: "rex", weight: 30, born: "2002-04-16", owner: "ann", tags: '["a",1]' },
        ],
        edges: [
          { from: "Dog", from_id: "fido", to: "Human", to_id: "ann", type: "owner" },
          { from: "Dog", from_id: "rex", to: "Human", to_id: "ann", type: "owner" },
        ],
      });
    });

    test.each([
      ["?a { pals: [... ?b ...] }", ["fido pals fido", "fido pals rex"]],
      ['?b { "t:mentor": ?a }', ["cat mentor ann"]],
      ["?a { age: 70 }, ?b { age: 70 }, NOT ?a { boss: ?b }", []],
    ])("the edges of %s", (patterns, expected) => {
      expect(arrows(respond(`MATCH ${patterns} RETURN { a: ?a, b: ?b }`))).toEqual(expected);
    });

    test.each(["Above(?a, ?b)", "Above(?a) { boss: ?b }"])("%s has depths", (pattern) => {
      const response = respond(`${ABOVE} MATCH ${pattern} RETURN { b: ?b, a: ?a }`);
      expect(arrows(response)).toEqual(["ann Above bob 1", "ann Above cat 2", "bob Above cat 1"]);
    });

    test("a depth is that of a cycle, or left out if there is no path", () => {
      const layer = KENNEL.extend([{ "@id": "cat", "t:boss": "ann" }]);
      expect(arrows(respond(`${ABOVE} MATCH Above(?a, ?a) RETURN { a: ?a }`, { layer }))).toContain("ann Above ann 3");
      const siblings = "DEFINE Pair(?a, ?n, ?b) FROM MATCH ?a { owner: ?o, born: ?n }, ?b { owner: ?o, weight: 9.5 }";
      expect(arrows(respond(`${siblings} MATCH Pair(?a, ?n, ?b) RETURN { a: ?a, n: ?n, b: ?b }`))).toEqual([
        "rex Pair fido",
      ]);
    });

    test("drops no property", () => {
      const layer = Layer.from([
        { "@id": "x", id: 1, _id: 2, "t:type": 3, none: [], some: ["x", "gone"], e: { k: 1 } },
      ]);
      expect(respond("MATCH ?x {} RETURN { x: ?x }", { layer }).nodes).toEqual([
        { type: "Resource", id: "x", __id: 1, _id: 2, "t:type": 3, none: "[]", some: '["x","gone"]', e: '{"k":1}' },
      ]);
    });

    test.each(["MATCH ?x { name: ?n } RETURN { n: ?n }", "MATCH ?x {} RETURN { n: 1 }", "MATCH ?x {}"])(
      "refuses %s",
      (source) => {
        for (const writer of [graph(), toon(), graph({ view: "neighbors" })]) {
          expect(() => writer.write(engine(source)(KENNEL))).toThrow(
            refusal("format_not_applicable", /return a subject variable/),
          );
        }
      },
    );

    test.each([
      ["{ owner: ?o } RETURN { o: ?o }", ["ann"]],
      ['{} RETURN { o: "b" || "ob" }', ["bob"]],
      ["{ weight: 1 } RETURN { d: ?d }", []],
      ["{ weight: 1 } RETURN { o: ?d.owner }", []],
    ])("does not refuse MATCH Dog(?d) %s", (rest, expected) => {
      expect(ids(respond(`MATCH Dog(?d) ${rest}`))).toEqual(expected);
    });
  });

  describe("aggregation", () => {
    test("with no GROUP BY, the columns have the values, and a Group has those that are not one aggregate", () => {
      const columns = `n: COUNT(DISTINCT ?d), sum: SUM(?w), top: MAX(?d.owner."t:name"), no: AVG(?d.no + 1), x: SUM(?w) * 2`;
      expect(respond(`MATCH Dog(?d) { weight: ?w } RETURN { ${columns} }`)).toEqual({
        format_version: "1.2.0",
        query_type: "aggregation",
        nodes: [{ type: "Group", id: "urn:eigenius:query:group:0", x: 79 }],
        edges: [],
        columns: [
          { name: "n", function: "count", target: "d", value: 2 },
          { name: "sum", function: "sum", target: "d", property: "weight", value: 39.5 },
          { name: "top", function: "max", target: "d", property: "owner.name", value: "Ann" },
          { name: "no", function: "avg", value: null },
        ],
      });
    });

    test("COLLECT is a column, and MEDIAN, which the format has no name for, goes on the Group", () => {
      const response = respond('MATCH Dog(?d) { weight: ?w } RETURN { "all of them": COLLECT(?w), mid: MEDIAN(?w) }');
      expect([response.columns, response.nodes]).toEqual([
        [{ name: "all of them", function: "collect", target: "d", property: "weight", value: "[9.5,30]" }],
        [{ type: "Group", id: "urn:eigenius:query:group:0", mid: 19.75 }],
      ]);
    });

    test("HAVING leaves only the groups that it keeps", () => {
      const source =
        'MATCH ?x { name: ?n } GROUP BY ?x HAVING ?x.name > "B" RETURN { x: ?x, of: { n: COUNT(?n) } } ORDER BY x';
      expect(respond(source).nodes.map(({ id, of }) => [id, of])).toEqual([
        ["bob", '{"n":1}'],
        ["cat", '{"n":1}'],
      ]);
    });

    test("with only plain aggregates there is no node", () => {
      expect(respond("MATCH Dog(?d) {} RETURN { n: COUNT(?d) }").nodes).toEqual([]);
    });

    test("grouped by one node, the columns are inlined, and displace nothing for good", () => {
      const columns = "o: ?o, name: ?o.name, boss: COUNT(?d), id: COUNT(?d) + 1";
      const response = respond(`MATCH Dog(?d) { owner: ?o } GROUP BY ?o RETURN { ${columns} }`);
      expect(response.nodes).toEqual([{ type: "Human", id: "ann", name: "Ann", boss: 2, _id: 3, "t:boss": "bob" }]);
      expect(response.columns).toEqual([{ name: "boss", function: "count", target: "d" }]);
    });

    test.each([
      ["?w > 0 RETURN { type: ?w > 0, n: COUNT(?d) }", { _type: true, n: 2 }],
      ["?o RETURN { n: COUNT(?d) }", { n: 2 }],
      ["?o, ?o.name RETURN { o: ?o, top: [MAX(?w)] }", { o: "ann", top: "[30]" }],
      ["?o", { matched: true, row_count: 1 }],
    ])("GROUP BY %s gives a Group", (rest, cells) => {
      expect(respond(`MATCH Dog(?d) { owner: ?o, weight: ?w } GROUP BY ${rest}`).nodes).toEqual([
        { type: "Group", id: "urn:eigenius:query:group:0", ...cells },
      ]);
    });
  });

  test("neighbors are at both ends of every reference but is_a", () => {
    const response = respond('MATCH ?x { name: "Ann" } RETURN { x: ?x }', { view: "neighbors" });
    expect(response.query_type).toBe("neighbors");
    expect(ids(response)).toEqual(["ann", "bob", "cat", "fido", "rex"]);
    expect(arrows(response)).toEqual(["ann boss bob", "cat mentor ann", "fido owner ann", "rex owner ann"]);
  });

  describe("path_finding", () => {
    const steps = (source, layer) =>
      respond(source, { view: "paths", layer }).edges.map(
        (edge) => `${edge.path_id}.${edge.step} ${edge.from_id} ${edge.type}`,
      );

    test("between unrelated variables, follows only the query's links, forwards, and skips no row", () => {
      const source = (where) =>
        `MATCH ?a { boss: ?_ }, Human(?b) {} ${where} RETURN { n: 1, a: ?a, b: ?b } ORDER BY ?a, ?b`;
      expect(steps(source("WHERE ?a < ?b"))).toEqual(["0.0 ann boss", "1.0 ann boss", "1.1 bob boss", "2.0 bob boss"]);
      expect(() => steps(source(""))).toThrow(refusal("format_not_applicable", /has no path/));
    });

    test("follows every property if the query follows none", () => {
      const source = 'MATCH ?a { name: "Cat" }, ?b { name: "Bob" }, NOT ?a { boss: ?b } RETURN { a: ?a, b: ?b }';
      expect(steps(source)).toEqual(["0.0 cat mentor", "0.1 ann boss"]);
    });

    test("reads a short name as a pattern does: the first of a resource's keys", () => {
      const layer = KENNEL.extend([{ "@id": "ann", "t:boss": "bob", "z:boss": "cat" }]);
      const source = `${ABOVE} MATCH Above(?a, "cat") WHERE ?a = "ann" RETURN { a: ?a, b: "cat" }`;
      expect(steps(source, layer)).toEqual(["0.0 ann boss", "0.1 bob boss"]);
    });
  });

  test.each([
    [{ pageSize: 2 }, ["ann", "bob"], true],
    [{ offset: 1, pageSize: 2 }, ["bob", "cat"], false],
    [{ offset: 2 }, ["cat"], false],
    [{ offset: 9, pageSize: 1 }, [], false],
  ])("the page %j", (page, expected, has_more) => {
    const response = respond("MATCH Human(?p) {} RETURN { p: ?p } ORDER BY ?p", page);
    expect([ids(response), response.pagination]).toEqual([expected, { has_more, total_rows: 3 }]);
  });

  test("the outline is linear in the query's size", () => {
    const rules = Array.from({ length: 1000 }, (_, i) => `DEFINE R(?v) FROM MATCH ?x { p${i}: ?v }`);
    const columns = Array.from({ length: 1000 }, (_, i) => `c${i}: ?v`);
    const source = `${rules.join("\n")} MATCH R(?v) RETURN { ${columns} }`;
    expect(JSON.stringify(engine(source)(KENNEL).outline).length).toBeLessThan(source.length);
  });
});

test.each([
  { extra: 1 },
  { format_version: "2.0.0" },
  { columns: [] },
  { query_type: "aggregation" },
  { nodes: [{ type: "T", id: "x", list: [] }] },
  { query_type: "path_finding", edges: [{ from: "T", from_id: "x", to: "T", to_id: "x", type: "p" }] },
])("the schema refuses %j", (fault) => {
  const validate = new Ajv().compile(GRAPH_SCHEMA);
  const sound = { format_version: "1.2.0", query_type: "traversal", nodes: [], edges: [] };
  expect([validate(sound), validate({ ...sound, ...fault })]).toEqual([true, false]);
});
