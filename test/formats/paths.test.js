import { compile } from "eigenql";
import { graphResponse, jolt, neo4j } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { describe, expect, test, vi } from "vitest";
import { QueryData } from "../../runtime/formats/paths/data.ts";
import { checkGraph, ENGINES, IS_A, refusal, textOf } from "./support.js";

/** From a to z there is a short way, by x, and a long one, by b and c. */
const ROADS = Layer.from([
  { "@id": "a", [IS_A]: "t:Town", "t:to": ["x", "b"], "t:size": 1, "t:land": "north", "t:ferry": "z" },
  { "@id": "x", [IS_A]: "t:Ruin", "t:to": ["z"], "t:size": 9, "t:land": "south", "t:shut": true },
  { "@id": "b", [IS_A]: "t:Town", "t:to": ["c"], "t:size": 2, "t:land": "north" },
  { "@id": "c", [IS_A]: "t:City", "t:to": ["z"], "t:size": 3, "t:land": "north", "t:next": "z" },
  { "@id": "z", [IS_A]: "t:Town", "t:size": 4, "t:land": "north" },
  { "@id": "north" },
  { "@id": "south" },
  { "@id": "notice", "t:closes": "x" },
  { "@id": "t:City", "urn:eigenius:core:subclass_of": "t:Town" },
  ...["ax9", "xz9", "ab1", "bc1", "cz1"].map(([from, onto, price]) => ({
    "@id": from + onto,
    [IS_A]: "t:Flight",
    "t:from": from,
    "t:onto": onto,
    "t:price": Number(price),
  })),
]);

const HOP = "?b { to: [... ?c ...] }";
const BASE = "DEFINE R(?a, ?b) FROM MATCH ?a { to: [... ?b ...] }";
const A_TO_Z = 'MATCH R(?a, ?z) WHERE ?a = "a", ?z = "z" RETURN { a: ?a, z: ?z }';
const left = (more) => `${BASE} DEFINE R(?a, ?c) FROM MATCH R(?a, ?b), ${HOP} ${more}`;
const right = (more) => `${BASE} DEFINE R(?a, ?c) FROM MATCH ?a { to: [... ?b ...] }, R(?b, ?c) ${more}`;
const doubling = (more) => `${BASE} DEFINE R(?a, ?c) FROM MATCH R(?a, ?b), R(?b, ?c) ${more}`;

/** Each row's path as text, such as `a to> x <from ax`. */
function pathsOf(result) {
  const events = textOf(jolt({ view: "paths", version: 2 }), result)
    .trimEnd()
    .split("\n")
    .slice(1, -2);
  checkGraph(graphResponse(result, { view: "paths" }));
  const shown = (part) => part["()"]?.[0] ?? (part["->"] ? `${part["->"][2]}>` : `<${part["<-"][2]}`);
  return events.map((event) => JSON.parse(event).data[0][".."].map(shown).join(" "));
}

const depthsOf = (result) => checkGraph(graphResponse(result)).edges.map(({ depth }) => depth);

const [SHORT, LONG] = ["a to> x to> z", "a to> b to> c to> z"];
const cannot = (message) => refusal("format_not_applicable", message);

describe.each(ENGINES)("%s", (_, engine) => {
  const run = (source, params, layer = ROADS) => engine(source)(layer, params);
  const paths = (...all) => pathsOf(run(...all));
  const depths = (...all) => depthsOf(run(...all));

  describe.each([
    ["left-linear", left],
    ["right-linear", right],
    ["doubling", doubling],
  ])("a %s closure", (_, closure) => {
    test("shows the shortest path", () => {
      expect([paths(`${closure("")} ${A_TO_Z}`), depths(`${closure("")} ${A_TO_Z}`)]).toEqual([[SHORT], [2]]);
    });

    test.each([
      'WHERE ?b <> "x"',
      "WHERE ?b <> $shut",
      'WHERE ?b NOT IN ["x", "y"] AND (?b LIKE "_" OR ?b = 1 OR ?b = 2)',
      "WHERE ?b.size * 2 < 10",
      "WHERE ?b.size > ?a.size, ?b.size < ?c.size",
      "WHERE NOT EXISTS(?b.shut)",
      'WHERE UPPER(?b) <> "X"',
      "WHERE NOT EXISTS(MATCH ?n { closes: ?b })",
      "WHERE EXISTS(MATCH Flight(?f) { from: ?b, price: 1 })",
      ", Town(?b) {}",
      ', ?b { land: "north" }',
      ", ?a { land: ?l }, ?b { land: ?l }, ?c { land: ?l }",
      ", NOT ?b { shut: true }",
      ", NOT ?n { closes: ?b }",
      ", NOT Shut(?b) DEFINE Shut(?s) FROM MATCH ?n { closes: ?s }",
      ", Open(?b) DEFINE Open(?s) FROM MATCH ?s { size: ?n } WHERE ?n < 5",
    ])("with %s shows the path that is allowed", (more) => {
      const source = `${closure(more)} USING NAMESPACE "t:" ${A_TO_Z}`;
      const result = run(source, { shut: "x" });
      expect([pathsOf(result), depthsOf(result)]).toEqual([[LONG], [3]]);
    });

    test("is refused if a condition cannot be evaluated, and then has no depth", () => {
      const source = `${closure("WHERE (MATCH ?n { closes: ?b } RETURN COUNT(?n)) = 0")} ${A_TO_Z}`;
      expect(() => paths(source)).toThrow(cannot(/cannot be told/));
      expect(depths(source)).toEqual([undefined]);
    });
  });

  test.each([
    ["the other way", `${left("")} MATCH R(?a, ?z) WHERE ?a = "a", ?z = "z" RETURN { z: ?z, a: ?a }`, "z <to x <to a"],
    ["constants", `${left("")} MATCH R($from, "z") RETURN { a: $from, z: "z" }`, SHORT],
    ["an equality", `${left("")} MATCH R(?a, "z") WHERE ?a = $from RETURN { a: $from, z: "z" }`, SHORT],
    [
      "a start in the rules",
      `DEFINE R(?c) FROM MATCH $from { to: [... ?c ...] } DEFINE R(?c) FROM MATCH R(?b), ${HOP} WHERE ?b <> "x"
      MATCH R(?z) WHERE ?z = "z" RETURN { a: $from, z: ?z }`,
      LONG,
    ],
    [
      "properties in a fixed order",
      `${BASE} DEFINE R(?a, ?c) FROM MATCH R(?a, ?b), ${HOP} DEFINE S(?a, ?c) FROM MATCH R(?a, ?b), ?b { next: ?c }
      MATCH S("a", ?z), "a" { ferry: ?y } RETURN { a: "a", z: ?z }`,
      "a to> b to> c next> z",
    ],
    [
      "an odd number of steps",
      `${BASE} DEFINE R(?a, ?c) FROM MATCH Even(?a, ?b), ${HOP} DEFINE Even(?a, ?c) FROM MATCH R(?a, ?b), ${HOP} USING NAMESPACE "t:" ${A_TO_Z}`,
      LONG,
    ],
    [
      "a chain of fixed length",
      `MATCH ?a { to: [... ?b ...] }, ${HOP}, ?c { to: [... ?z ...] } RETURN { a: ?a, z: ?z }`,
      LONG,
    ],
    [
      "a condition of the query",
      `${left("")} MATCH R("a", ?m), R(?m, "z") WHERE ?m.size < 5 RETURN { a: "a", z: "z" } DISTINCT`,
      LONG,
    ],
    [
      "a third node in the row",
      `${left("")} MATCH R("a", ?m), R(?m, "z") WHERE ?m = "b" RETURN { a: "a", z: "z", m: ?m }`,
      LONG,
    ],
    ["a position in an array", 'MATCH "a" { to: [?x, ?b] }, ?b { to: [?c] } RETURN { a: "a", c: ?c }', "a to> b to> c"],
    ["dot-paths", "MATCH ?c { size: 3 } RETURN { c: ?c, land: ?c.next.land }", "c next> z land> north"],
    [
      "edges that are resources",
      `DEFINE E(?a, ?b) FROM MATCH Flight(?f) { from: ?a, onto: ?b, price: ?p } WHERE ?p < 5
      DEFINE R(?a, ?b) FROM MATCH E(?a, ?b) DEFINE R(?a, ?c) FROM MATCH R(?a, ?b), E(?b, ?c) USING NAMESPACE "t:" ${A_TO_Z}`,
      "a <from ab onto> b <from bc onto> c <from cz onto> z",
    ],
    [
      "a further column",
      `DEFINE R(?a, ?b, 1) FROM MATCH ?a { to: [... ?b ...] } DEFINE R(?a, ?c, ?n + 1) FROM MATCH R(?a, ?b, ?n), ${HOP}
      USING NAMESPACE "t:" MATCH R("a", ?z, ?n) WHERE ?n > 2 RETURN { a: "a", z: ?z, n: ?n }`,
      LONG,
    ],
    [
      "the least cost",
      `DEFINE Fare($from, MIN(0))
      DEFINE Fare(?b, MIN(?sum + ?p)) FROM MATCH Fare(?a, ?sum), Flight(?f) { from: ?a, onto: ?b, price: ?p }
      MATCH Fare(?z, ?fare) WHERE ?z = "z" RETURN { a: $from, z: ?z }`,
      "a <from ab onto> b <from bc onto> c <from cz onto> z",
    ],
    ["`+`", "MATCH $from { to+: ?z }, ?z { size: 4 } RETURN { a: $from, z: ?z }", SHORT],
    ["`+` from its end", 'MATCH ?a { to+: "z", size: 1 } RETURN { z: "z", a: ?a }', "z <to x <to a"],
    ["`*`", "MATCH ?c { size: 3, next*: ?z } RETURN { c: ?c, z: ?z } ORDER BY ?z", "c", "c next> z"],
  ])("follows %s", (_, source, ...expected) => {
    expect(paths(source, { from: "a" })).toEqual(expected);
  });

  test("`+` and `*` give edges with depths, and `*` none from a node to itself", () => {
    for (const hops of ["to+", "to*"]) {
      const { edges } = checkGraph(
        graphResponse(run(`MATCH ?a { size: 2, ${hops}: ?z } RETURN { a: ?a, z: ?z } ORDER BY ?z`)),
      );
      expect(edges.map(({ type, to_id, depth }) => [type, to_id, depth])).toEqual([
        ["to", "c", 1],
        ["to", "z", 2],
      ]);
    }
  });

  test.each([
    ["an end that is no node", `${left("")} MATCH R(?a, ?z) RETURN { a: ?a, z: ?z }`, /fewer than two nodes/],
    [
      "a row that no path gave",
      `${left('WHERE ?b <> "x"')} DEFINE R(?a, ?b) FROM MATCH ?a { size: 9 }, ?b { size: 1 }
      USING NAMESPACE "t:" MATCH R(?a, "a") RETURN { x: ?a, a: "a" }`,
      /no path of references/,
    ],
    [
      "ends that the rules do not connect",
      `${left("")} MATCH R(?a, ?y), ?z { size: 4 } RETURN { a: ?a, z: ?z }`,
      /does not say/,
    ],
    ["ends that share a number", "MATCH ?a { size: ?n }, ?z { price: ?n } RETURN { a: ?a, z: ?z }", /does not say/],
  ])("refuses %s before it writes", (_, source, message) => {
    const result = run(source, {}, ROADS.extend([{ "@id": "z", "t:size": 4, "t:to": ["gone", "x"] }]));
    expect(() => neo4j({ view: "paths" }).write(result)).toThrow(cannot(message));
  });

  test("an array of references is the path, with the references between them or else the column's name", () => {
    expect(paths('MATCH ?a { size: 1 } RETURN { a: ?a, z: "z", stops: ["a", "b", "c"] }')).toEqual(["a to> b to> c"]);
    const trips = `DEFINE Trip("a", ["a"])
      DEFINE Trip(?b, CONCAT(?stops, [?b])) FROM MATCH Trip(?a, ?stops), Flight(?f) { from: ?a, onto: ?b }
      MATCH Trip("z", ?stops) RETURN { via: ?stops } ORDER BY via`;
    expect(paths(trips)).toEqual(["a via> b via> c via> z", "a via> x via> z"]);
  });
});

test.each([left, right, doubling])("a long chain is searched in linear work and constant stack", (closure) => {
  const layer = Layer.from(Array.from({ length: 5001 }, (_, n) => ({ "@id": `${n}`, to: [`${n + 1}`] })));
  const result = compile(`${closure("")} MATCH R("0", ?z), ?z { to: ["5001"] } RETURN { a: "0", z: ?z }`)(layer);
  expect(graphResponse(result, { view: "paths" }).edges).toHaveLength(5000);
});

test("rows with one end share one search from it, and still start at their first node", () => {
  const size = 3000;
  const layer = Layer.from(Array.from({ length: size + 1 }, (_, n) => ({ "@id": `${n}`, to: [`${n + 1}`] })));
  const result = compile(`${left("")} MATCH R(?a, "${size}") RETURN { a: ?a, z: "${size}" } ORDER BY a LIMIT 2`)(layer);
  expect(pathsOf(result).map((path) => path.slice(0, 13))).toEqual(["0 to> 1 to> 2", "1 to> 2 to> 3"]);
  const all = compile(`${left("")} MATCH R(?a, ?z) WHERE ?z = "${size}" RETURN { a: ?a, z: ?z }`)(layer);
  const read = vi.spyOn(QueryData.prototype, "read");
  const { edges } = graphResponse(all);
  expect(read.mock.calls.length).toBeLessThan(5 * size);
  read.mockRestore();
  expect(edges.filter(({ from_id, depth }) => depth === size - from_id)).toHaveLength(size);
});

describe("a module whose outline has no rules", () => {
  function released(source) {
    const result = compile(source)(ROADS);
    const { rules: _, relations, ...outline } = result.outline;
    const value = { ...outline, relations: relations?.map(({ name, columns }) => ({ name, columns })) };
    return Object.defineProperty(result, "outline", { value });
  }

  test("still shows a closure's paths", () => {
    const source = `${left("")} ${A_TO_Z}`;
    expect(pathsOf(released(source))).toEqual(pathsOf(compile(source)(ROADS)));
  });

  test("shows a pattern between the two columns", () => {
    expect(pathsOf(released("MATCH ?c { next: ?z } RETURN { z: ?z, c: ?c }"))).toEqual(["z <next c"]);
  });
});
