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
  [`${M} RETURN { n: ?x.name ?? "none" }`, "`COALESCE(a, b)`"],
  [`${M} RETURN { n: ?x?.name }`, "A plain `.`"],
  [`${M} RETURN { n: ?n > 1 ? ?n : 0 }`, "`IF(condition, a, b)`"],
  [`${M} WHERE MATCHES(?x.name, /^R/)`, "is a string"],
  ["MATCH ?x { ^owner: ?y }", "backwards"],
  ["MATCH ?x { owner|pups: ?y }", "a rule for each"],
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
  [`${M} WHERE ?n STARTS WITH "a"`, "`STARTS_WITH("],
  [`${M} WHERE ?n CONTAINS "a"`, '`LIKE "%text%"`'],
  [`${M} WHERE ?x.name ~ "a"`, "variable alone"],
  [`${M} WHERE NOT EXISTS { ?x {} }`, "`EXISTS(MATCH"],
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
  [`${M} RETURN { k: CASE WHEN ?n > 3 THEN 1 ELSE 2 END }`, "`IF(condition, a, b)`"],
  [`${M} WITH ?x, COUNT(?n) AS ?k`, "use a rule"],
  [`${M} BIND(?n + 1 AS ?m)`, "with a definition"],
  [`${M}, BIND(?n + 1 AS ?m)`, "with a definition"],
  [`${M} LET ?m = ?n + 1`, "with a definition"],
  [`${M}, ?m := 1`, "with a definition"],
  [`${M}, ?n > 3`, "Conditions go in `WHERE`"],
  [`${M}, NOT ?n = 3`, "cannot be negated"],
  [`${M} UNWIND ?x.tags AS ?t`, "`MATCH ?tag IN array`"],
  [`${M} RETURN { c: COUNT(MATCH ?y { owner: ?x }) }`, "`(MATCH … RETURN COUNT(?x))`"],
  [`${M} RETURN { c: SUM(MATCH ?y { age: ?a } RETURN ?a) }`, "inside the subquery"],
  [`${M} RETURN { c: (SELECT COUNT(*) FROM Dog) }`, "A subquery has brackets"],
  [`${M} RETURN { c: [MATCH ?y { owner: ?x }] }`, "ends with `RETURN`"],
  [`${M} RETURN { c: [MATCH ?y { owner: ?x } RETURN ?x, ?y] }`, "return an object"],
  [`${M} RETURN { c: COLLECT(?x ORDER BY ?n) }`, "use a subquery"],
  [`${M} RETURN { c: COUNT(?x) FILTER (WHERE ?n > 1) }`, "`COUNT(IF("],
  [`${M} RETURN { c: SUM(?n) OVER (ORDER BY ?n) }`, "top of each group"],
  [`${M} RETURN { c: MAX(?n, 1) }`, "`GREATEST(a, b)`"],
  [`${M} RETURN { c: CAST(?n AS TEXT) }`, "`STRING(x)`"],
  [`${M} RETURN { c: ?x.name[0:2] }`, "`SLICE("],
  [`${M} RETURN { c: ?x.name.trim() }`, "no methods"],
  [`${M} RETURN { c: ?x.pups[*].name }`, "in a subquery"],
  [`${M} RETURN { n: ?n } ORDER BY ?n $direction`, "two keys"],
  [`${M} WHERE EXISTS(MATCH Dog(?y) RETURN ?y)`, "takes no `RETURN`"],
  [`${M} WHERE NOT Dog(?y) { owner: ?x }`, "`EXISTS(MATCH …)`"],
  [`${M} WHERE any(?t IN ?x.tags WHERE ?t = "a")`, "`EXISTS(MATCH ?v IN array"],
  [`${M} WHERE ?x.name =~ "A.*"`, "`MATCHES("],
  [`${M} WHERE $n IS NULL`, "`NOT EXISTS($name)`"],
  [`${M} WHERE ?n > NOW()`, "as a parameter"],
  ["MATCH Dog(?x) OR Cat(?x)", "several rules"],
  ["MATCH Dog(?a)-[:owner*]->(?b)", "`?a { knows+: ?b }`"],
  ["MATCH ?x { owner*1..3: ?y }", "`DEFINE Hops("],
  ["MATCH ?x { pups+: [... ?y ...] }", "Drop the square brackets"],
  ["MATCH ?x { owner/name: ?y }", "one property"],
  ["MATCH ?x { ?p: ?y }", "`?key IN KEYS(?x)`"],
  ["MATCH R(?x, _)", "no wildcard"],
  ["MATCH R(?x, ?n + 1)", "in a definition"],
  ["ancestor(X, Y) :- parent(X, Y).", "A rule reads"],
  ["DEFINE R(?x) FROM Dog(?x) MATCH R(?x)", "A rule reads"],
  ["DEFINE R(?x) MATCH Dog(?x) WHERE true MATCH R(?x)", "Put `FROM` before the `MATCH` at 1:14"],
  ["DEFINE R(?x, COUNT(?y)) FROM MATCH ?y { owner: ?x } GROUP BY ?x MATCH R(?x)", "no `GROUP BY`"],
  ["DEFINE R(?x) FROM MATCH Dog(?x) LIMIT 1 MATCH R(?x)", "has no order"],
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
  ["DEFINE R(?x) MATCH Dog(?x) MATCH R(?y)", "`FROM` missing"],
  [`${M} RETURN { months: ?n * 12, days: ?months * 30 }`, "Define `?months = …`"],
  ["MATCH ?a = ?a + 1", "cannot depend on itself"],
]);

advises("unknown_function", [
  [`${M} RETURN { c: count(?n) }`, "write `COUNT`"],
  [`${M} RETURN { c: Round(1.5) }`, "write `ROUND`"],
  [`${M} RETURN { c: SUBSTRING(?x.name, 1, 2) }`, "`SLICE(x, from[, to])`"],
  [`${M} RETURN { c: startsWith(?x.name, "R") }`, "`STARTS_WITH(s, prefix)`"],
  [`${M} RETURN { c: GROUP_CONCAT(?x.name) }`, "`JOIN(COLLECT(s)"],
  [`${M} RETURN { c: YEAR(?x.name) }`, "`SLICE(s, 0, 4)`"],
  [`${M} RETURN { c: COALESE(?n, 1) }`, "Did you mean `COALESCE`?"],
  [`${M} WHERE Dog(?x)`, "A pattern is no condition"],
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
