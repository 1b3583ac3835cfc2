import { check, Layer } from "eigenql";

export const CORE = "urn:eigenius:core:";

/** A resource of a class, whose other keys are under `prefix`. */
export const declare = (iri, classIri, fields = {}, prefix = CORE) => ({
  "@id": iri,
  [`${CORE}is_a`]: [classIri],
  ...Object.fromEntries(Object.entries(fields).map(([key, value]) => [prefix + key, value])),
});

export const property = (iri, dataType, fields) =>
  declare(iri, `${CORE}Property`, { data_type: CORE + dataType, ...fields });

export const kennel = Layer.from([
  declare("urn:t:Dog", `${CORE}Class`),
  property("urn:t:name", "string"),
  property("urn:t:age", "integer"),
  property("urn:t:weight", "float"),
  property("urn:t:good", "boolean"),
  property("urn:t:owner", "resource"),
  property("urn:t:pups", "resource_array"),
  property("urn:t:tags", "value_array", { element_type: `${CORE}string` }),
  property("urn:t:notes", "value_array"),
  property("urn:t:p17", "string", { short_name: "breed" }),
  property("urn:t:code", "string"),
  property("urn:other:code", "integer"),
  property("urn:t:size", "integer"),
  { "@id": "urn:t:rex", "urn:other:size": "big", "urn:t:undeclared": 1 },
]);

/**
 * A query with each diagnostic's rule written in at its position, as in `RETURN { a: «unbound_variable»?b }`.
 * The query is given in the same form, so a test expects to get it back.
 */
export function marked(query, schema, options) {
  const source = query.replace(/«\w+»/g, "");
  const lines = source.split("\n").map((line) => [...line]);
  for (const { rule, position } of check(source, { schema, ...options }).reverse()) {
    lines[position.line - 1].splice(position.column - 1, 0, `«${rule}»`);
  }
  return lines.map((line) => line.join("")).join("\n");
}
