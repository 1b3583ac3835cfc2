import { Ajv } from "ajv";
import { compile, interpret } from "eigenql";
import { GRAPH_SCHEMA } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { expect } from "vitest";

export const ENGINES = [
  ["compiled", compile],
  ["interpreted", interpret],
];

export const IS_A = "urn:eigenius:core:is_a";

export const textOf = (writer, result) => [...writer.write(result)].join("");
export const bytesOf = (writer, result) => Buffer.concat([...writer.write(result)].map((chunk) => Buffer.from(chunk)));

export const refusal = (rule, message = /./) =>
  expect.objectContaining({ name: "EigenQLError", rule, message: expect.stringMatching(message) });

const validate = new Ajv().compile(GRAPH_SCHEMA);

/** Checks what holds of every graph response. */
export function checkGraph(response) {
  expect(validate(response) || validate.errors).toBe(true);
  const types = new Map(response.nodes.map(({ id, type }) => [id, type]));
  expect(types.size).toBe(response.nodes.length);
  expect(new Set(response.edges.map((edge) => JSON.stringify(edge))).size).toBe(response.edges.length);
  for (const edge of response.edges)
    expect([types.get(edge.from_id), types.get(edge.to_id)]).toEqual([edge.from, edge.to]);
  return response;
}

const declare = (iri, key, value) => ({
  "@id": iri,
  [IS_A]: ["urn:eigenius:core:Property"],
  [`urn:eigenius:core:${key}`]: `urn:eigenius:core:${value}`,
});

/** Rex is node 0, Fido 1, Ann 2, Bob 3, Cat 4 and the hermit 5. */
export const KENNEL = Layer.from([
  {
    "@id": "rex",
    [IS_A]: ["t:Dog", "t:Pet"],
    "t:weight": 30,
    "t:born": "2002-04-16",
    "t:owner": "ann",
    "t:tags": ["a", 1],
  },
  { "@id": "fido", [IS_A]: ["t:Dog"], "t:weight": 9.5, "t:owner": "ann", "t:pals": ["rex", "rex", "fido"] },
  { "@id": "ann", [IS_A]: ["t:Person"], "t:name": "Ann", "t:boss": "bob" },
  { "@id": "bob", [IS_A]: "t:Person", "t:name": "Bob", "t:boss": "cat" },
  { "@id": "cat", [IS_A]: ["t:Person"], "t:name": "Cat", "t:mentor": "ann" },
  { "@id": "hermit", "t:age": 70 },
  { "@id": "t:Person", [IS_A]: ["urn:eigenius:core:Class"], "urn:eigenius:core:short_name": "Human" },
  declare("t:weight", "data_type", "float"),
  declare("t:born", "format", "formats:date"),
]);

export const ABOVE = `
  DEFINE Above(?x, ?y) FROM MATCH ?x { boss: ?y }
  DEFINE Above(?x, ?z) FROM MATCH Above(?x, ?y), ?y { boss: ?z }
`;
