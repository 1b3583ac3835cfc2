import { check, Layer } from "eigenql";
import { describe, expect, test } from "vitest";
import { CORE, declare, kennel, marked, property } from "./check-support.js";

const M = "MATCH ?x { n: ?n }";

const reportsExactly = (queries, schema) =>
  test.each(queries)("%j", (query) => expect(marked(query, schema)).toBe(query));

describe("binding", () =>
  reportsExactly([
    "DEFINE R(«unbound_variable»?y) FROM MATCH NOT ?y {} WHERE «unbound_variable»?z MATCH R(?a)",
    `${M} WHERE «constant_exists»EXISTS(?free), EXISTS(«unbound_variable»?free.n)`,
    'FIBER "i":q { a: «unbound_variable»?x, b: «unbound_variable»?v } AS ?v MATCH ?x {}',
    `${M} FIBER "i":q {} AS «fiber_variable_rebound»?n INTO «fiber_into_iri_invalid»"plain"`,
    'MATCH NOT ?v {} FIBER "i":q {} AS ?v',
  ]));

describe("relations", () =>
  reportsExactly([
    "DEFINE R(?x, ?n) FROM MATCH ?x { n: ?n } MATCH «relation_arity_mismatch»R(?a, ?b, ?c), «unknown_relation»S(?a, ?b) RETURN { b: ?b }",
    "DEFINE R(?x) FROM MATCH ?x {} DEFINE «relation_arity_mismatch»R(?x, ?y) FROM MATCH ?x {}, ?y {} MATCH R(?a, ?b)",
    "DEFINE A(?x) FROM MATCH ?x {}, «stratification»NOT B(?x) DEFINE B(?x) FROM MATCH ?x {}, NOT A(?x) MATCH ?y {}",
    "DEFINE «no_base_case»R(?x, ?y) FROM MATCH «relation_columns_ignored»R(?x), ?y {} MATCH R(?a)",
    'DEFINE R(?x) FROM MATCH ?x {} WHERE «fiber_in_define»"urn:f"(?x) HOLDS, «unknown_function»f(?x) MATCH R(?a)',
  ]));

test("a stratification error shows the cycle", () => {
  const rules = "DEFINE A(?x) FROM MATCH ?x {}, NOT B(?x) DEFINE B(?x) FROM MATCH C(?x) DEFINE C(?x) FROM MATCH A(?x)";
  expect(check(`${rules} MATCH A(?x)`)).toMatchObject([
    { phase: "stratification", message: "`A` depends on its own negation: A -> NOT B -> C -> A." },
  ]);
});

describe("aggregates and sort keys", () =>
  reportsExactly([
    `${M} WHERE «aggregate_in_where»SUM(«misplaced_aggregate»COUNT(?n)) > 1`,
    `${M} GROUP BY «misplaced_aggregate»SUM(«misplaced_aggregate»COUNT(?n))`,
    `${M} RETURN { n: ?n } ORDER BY «misplaced_aggregate»COUNT(?n)`,
    `${M} GROUP BY (?n + 1), ?x RETURN { a: ?n+1, b: ?x.n.m, c: $p * 2, d: (?n + 1) * SUM(?n) }`,
    `${M} GROUP BY ?n RETURN { a: ?n + 1, b: COUNT(?n) + «aggregate_without_group_by»?x.m }`,
    `${M} GROUP BY ?x.n RETURN { a: «aggregate_without_group_by»?x."n", b: ?x.n.m }`,
    `${M} GROUP BY ?n RETURN { a: «unbound_variable»?typo } ORDER BY «unbound_variable»?other.n DISTINCT`,
    `${M} RETURN { a: ?n + 1, x: 2 } ORDER BY a, ?a, (?n+1), «order_by_not_returned»?x DISTINCT`,
    `${M} RETURN { a: 1, «duplicate_column»a: 2, «duplicate_column»"${CORE}is_a": 3, "b": 4, «invalid_iri»"": 5 }`,
  ]));

describe("spellings that mean something else", () =>
  reportsExactly([
    `${M} WHERE «not_binds_tightly»NOT ?n IN [1], (NOT ?n) = true, NOT (?n = 1)`,
    `${M} WHERE ?n = «suspicious_concatenation»1 || ?n = 2, ?n = «suspicious_concatenation»1 || ?n > 2`,
    `${M} WHERE «suspicious_concatenation»(?n = 1) || (?n = 2)`,
    `${M} WHERE ?n = "a" || ?x, ?n LIKE ?x || "%" = true, (?n = ?x || ?x) = (?n > 1)`,
    `${M} GROUP BY ?n RETURN { a: «bare_name»a } ORDER BY a, «bare_name»b`,
  ]));

describe("classes", () => {
  const classes = ["urn:a:Dog", "urn:b:Dog", "urn:a:Class"].map((iri) => declare(iri, `${CORE}Class`));
  reportsExactly(
    [
      "MATCH «ambiguous_short_name»Dog(?x), «unknown_class»Cat(?x), «shadowed_name»Class(?x) RETURN «unknown_class»Row {}",
      'USING "urn:a:Dog", "urn:a:Dog" USING NAMESPACE "urn:" MATCH Dog(?x)',
      'USING NAMESPACE "urn:b:" DEFINE R(?x) FROM MATCH Dog(?x) USING "urn:a:Dog" MATCH Dog(?x)',
      'USING "urn:b:Dog" DEFINE R(?x) FROM MATCH Dog(?x) USING "urn:a:Dog" MATCH «ambiguous_short_name»Dog(?x)',
      'DEFINE R(?x) FROM USING "urn:a:Dog" MATCH Dog(?x) MATCH «ambiguous_short_name»Dog(?x)',
      'USING «using_unresolved»"urn:a:Cat", «using_not_class»"urn:a:rex" MATCH Cat(?x)',
    ],
    Layer.from([...classes, { "@id": "urn:a:rex" }]),
  );
});

describe("comparisons that the declared types make false", () =>
  reportsExactly(
    [
      'MATCH ?d { age: ?a, name: ?n } WHERE «always_false»?a = "3", «always_false»?n < 3, «always_false»?a = ?d.name',
      'MATCH ?d { tags: ?t } WHERE «always_false»?t = "a", «always_false»1 IN ?t, «always_false»CONTAINS(?d.name, "a")',
      'MATCH ?d { age: ?a } WHERE «always_false»?a LIKE "1%", «always_false»?a IN (1), «always_false»?a IN ["1"]',
      'MATCH ?d { age: «always_false»"3", tags: «always_false»"a", «always_false»name: [... ?n ...] }',
      'MATCH ?d { tags: ["a", «always_false»1] }',
      'DEFINE Age(?a) FROM MATCH ?d { age: ?a } MATCH Age(?a) RETURN { old: «always_false»MAX(?a) > "9" }',
      'MATCH ?d { code: ?c, size: ?s, owner: "urn:t:ann" } WHERE ?c = 1, ?c = "a", ?s = "big", ?d.age = ?d.weight',
      'MATCH ?d { age: ?a, notes: ?n } WHERE ?a <> "3", ?a = $p, ?a IN [], 1 IN ?n, ?d.undeclared = 2',
    ],
    kennel,
  ));

describe("institutions and indexes", () => {
  const I = "urn:eigenius:institution:";
  const queryClass = (iri, role) =>
    declare(
      iri,
      `${I}QueryClass`,
      { institution_ref: "urn:t:post", query_class: "urn:t:In", dispatch_role: `${I}dispatch_roles:${role}` },
      I,
    );
  const U = 'USING INSTITUTION "urn:t:post" AS p MATCH ?x {}';
  reportsExactly(
    [
      `${U} FIBER p:quote { «fiber_param_short_name_unresolved»wieght: 1 } AS ?v`,
      `${U} «fiber_missing_required_param»FIBER p:quote { «fiber_param_short_name_unresolved»colour: 1 } AS ?v`,
      `${U} FIBER «undeclared_institution_alias»q:quote { weight: 1 } AS ?v`,
      `${U} WHERE p:fits(1) HOLDS, fits(1) FAILS, «qualified_call_not_decidable»p:quote(1) HOLDS`,
      `${U} WHERE «wrong_argument_count»p:fits(1, 2) HOLDS, NOT «bare_verdict_in_boolean_position»p:fits(1)`,
      'USING INSTITUTION «using_institution_unresolved»"urn:t:no" AS p FIBER p:quote { weight: 1 } AS ?v WHERE p:fits(1) HOLDS',
      'USING INSTITUTION "urn:t:post" AS p DEFINE R(?x) FROM MATCH ?x {} USING INSTITUTION "urn:t:post" AS «duplicate_using_institution_alias»p MATCH R(?x)',
      'MATCH ?x { body: ?b } WHERE ?b ~ "a" { via: text, «similarity_hint_model_with_via_text»model: "urn:m" }',
    ],
    Layer.from([
      declare("urn:t:post", `${I}Institution`),
      declare("urn:t:In", `${CORE}Class`, { requires: "urn:t:weight" }),
      queryClass("urn:t:quote", "on_demand"),
      queryClass("urn:t:fits", "decidable"),
      queryClass("urn:other:fits", "on_demand"),
      property("urn:t:body", "string"),
      declare("urn:t:index", `${CORE}TextIndex`, { target_property: "urn:t:body" }),
    ]),
  );
});
