import { check } from "eigenql";
import { describe, expect, test } from "vitest";
import { kennel } from "./check-support.js";

const M = "MATCH ?x { age: ?n }";

const advises = (rule, examples) =>
  describe(rule, () =>
    test.each(examples)("%j: %s", (query, advice) => {
      expect(check(query, { schema: kennel })[0]).toMatchObject({ rule, help: expect.stringContaining(advice) });
    }),
  );

advises("unexpected_character", [
  [`${M} WHERE ?n = 'a'`, "double quotes"],
  [`${M} WHERE ?n = “a”`, "typographic quote"],
  [`${M} WHERE ?n != 1`, "`<>`"],
  [`${M} WHERE !?n`, "`NOT`"],
  [`${M} WHERE true && true`, "`AND`"],
  [`${M} WHERE ?n ^ 2 > 1`, "`**`"],
  [`${M};`, "Remove the `;`"],
  [`# dogs\n${M}`, "`//`"],
  [`${M} WHERE ?n = ?`, "`$name`"],
  ["MATCH ?x { @id: ?i }", "subject variable"],
  ["MATCH ?x { größe: ?g }", "ASCII"],
  ["MATCH\u200b ?x {}", "invisible"],
]);

advises("unexpected_token", [
  ["", "starts with its patterns"],
  ["select * from dogs", "starts with its patterns"],
  ["match ?x {}", "write `MATCH`"],
  ["MATCH not Dog(?x)", "write `NOT`"],
  [`${M} WHERE ?n > 1 and ?n < 3`, "write `AND`"],
  [`${M} RETURN { c: COUNT(distinct ?n) }`, "write `DISTINCT`"],
  ["MATCH ?x { good: True }", "write `true`"],
  [`${M} RETRUN { n: ?n }`, "Did you mean `RETURN`?"],
  [`${M} WHERE ?n LIEK "a"`, "Did you mean `LIKE`?"],
  [`${M} ORDERBY ?n`, "Did you mean `ORDER BY`?"],
  [`${M} RETURN { DATE: 1 }`, "reserved"],
  [`${M} WHERE ?n == 1`, "single `=`"],
  [`${M} WHERE ?n IS NULL`, "`NOT EXISTS(?x.name)`"],
  [`${M} WHERE ?n IS NOT NULL`, "`EXISTS(?x.name)`"],
  [`${M} WHERE ?n IN (1, 2)`, "square brackets"],
  [`${M} WHERE ?n BETWEEN 1 AND 2`, "both comparisons"],
  [`${M} WHERE ?n STARTS WITH "a"`, '`LIKE "text%"`'],
  [`${M} WHERE ?n CONTAINS "a"`, '`LIKE "%text%"`'],
  [`${M} WHERE ?x.name ~ "a"`, "variable alone"],
  [`${M} WHERE NOT EXISTS { ?x {} }`, "after `NOT`"],
  [`${M} RETURN { c: COUNT(*) }`, "`COUNT(?x)`"],
  [`${M} RETURN { c: COUNT(?x, ?n) }`, "one argument"],
  [`${M} RETURN { n: x.age }`, "starts at a variable"],
  [`${M} RETURN ?n`, "Columns go in braces"],
  [`${M} RETURN COUNT(?n)`, "Columns go in braces"],
  [`${M} RETURN { n: ?n AS age }`, "Columns go in braces"],
  [`${M} RETURN DISTINCT { n: ?n }`, "very end"],
  [`${M} RETURN { n = ?n }`, "a colon"],
  [`${M} RETURN { n: ?n } GROUP BY ?n`, "WHERE, GROUP BY, RETURN"],
  [`${M} HAVING true`, "straight after `GROUP BY`"],
  [`${M} LIMIT 1.0`, "whole number"],
  [`${M} SKIP 1`, "`OFFSET`"],
  [`${M} OPTIONAL MATCH ?x {}`, "dot-path"],
  [`${M} FILTER(?n > 1)`, "`WHERE`"],
  [`${M} AND Dog(?x)`, "commas"],
  [`${M} Dog(?x)`, "comma missing"],
  [`${M}, RETURN {}`, "Remove the comma"],
  [`${M} WHERE [1, 2)`, "Close the `[` at 1:28"],
  ["MATCH ?x { age: ?n\nRETURN {}", "Close the `{` at 1:10"],
  ["MATCH ?x { age: ?n set: ?s }", "comma missing"],
  ["MATCH ?x RETURN {}", "`?x {}`"],
  ["MATCH ?x { name: Rex }", "starts with `?`"],
  ["MATCH ?x { name: null }", "never null"],
  ["MATCH ?x { age > 3 }", "only tests equality"],
  ["MATCH ?x { age: 4 + 1 }", "only variables and constants"],
  ["MATCH ?x { owner: { name: ?n } }", "do not nest"],
  ["MATCH (d:Dog) RETURN d", "`Person(?p)"],
  ["MATCH Dog(?d)-[:OWNER]->(?o)", "A link is a property"],
  ["MATCH ?s ?p ?o", "no triples"],
  ["PREFIX t: <urn:t:>", "USING NAMESPACE"],
  ["DEFINE R(?x) :- Dog(?x)", "FROM MATCH"],
  ["DEFINE R(?x) FROM MATCH Dog(?x) RETURN { x: ?x }", "a `MATCH` of its own"],
]);

advises("bare_name", [
  ["MATCH ?x { name: ?n } RETURN { name: ?n } ORDER BY nmae", "`name`"],
  [`${M} WHERE n = 1`, "Did you mean `?n`?"],
  [`${M} WHERE ?n = NULL`, "never null"],
  [`${M} WHERE ?n = TRUE`, "write `true`"],
]);

advises("unbound_variable", [
  ["MATCH ?x { name: ?name } RETURN { n: ?nmae }", "Did you mean `?name`?"],
  ["MATCH NOT ?x { name: ?name } RETURN { n: ?name }", "binds nothing"],
]);

advises("unknown_function", [
  [`${M} RETURN { c: count(?n) }`, "write `COUNT`"],
  [`${M} RETURN { c: size(?n) }`, "`LENGTH(x)`"],
  ["DEFINE R(?x) FROM MATCH ?x {} WHERE LENGHT(?x) > 1 MATCH R(?x)", "Did you mean `LENGTH`?"],
]);

advises("unknown_class", [
  ["MATCH dog(?x)", "Did you mean `Dog`?"],
  ["DEFINE Senior(?x) FROM MATCH Dog(?x) MATCH Senoir(?x)", "Did you mean `Senior`?"],
]);

advises("unknown_relation", [["DEFINE Pair(?x, ?x) FROM MATCH ?x {} MATCH Piar(?x, ?y)", "Did you mean `Pair`?"]]);

advises("unknown_property", [
  ["MATCH ?x { nmae: ?n }", "Did you mean `name`?"],
  ['MATCH ?x { "name": ?n }', "drop the quotes"],
  [`${M} RETURN { id: ?x.id }`, "subject variable"],
]);

advises("always_false", [
  ['MATCH ?x { tags: "a" }', "`[... x ...]`"],
  [`${M} WHERE ?x.tags = "a"`, "`x IN array`"],
]);
