import { interpret } from "eigenql";
import { Layer } from "eigenql/runtime";
import { expect, test } from "vitest";

const few = Layer.from(Array.from({ length: 100 }, (_, n) => ({ "@id": `n${n}`, n })));
const CROSS = "MATCH ?a {}, ?b {}, ?c {}, ?d {}, ?e {}, ?f {}";

test("a deep fixpoint that links backwards is not quadratic", () => {
  const chain = Layer.from(
    Array.from({ length: 30_000 }, (_, i) => ({ "@id": `n${i}`, before: [`n${i - 1}`] })).reverse(),
  );
  const query = interpret(`DEFINE R(?y) FROM MATCH ?y { before: ["n0"] }
    DEFINE S(?y) FROM MATCH ?y { before: [... ?x ...] }, R(?x)
    DEFINE R(?y) FROM MATCH S(?x), ?y { before: [?x] }
    MATCH R(?x)`);
  expect(query(chain).rowCount).toBe(15_000);
});

test("a chain of a million operators needs no stack", () => {
  expect(interpret(`MATCH "n1" { n: ?n } RETURN { s: ?n${"+1".repeat(1e6)} }`)(few).rows).toEqual([{ s: 1e6 + 1 }]);
});

test("bindings are not held", () => {
  const limits = { maxRows: 5 };
  expect(interpret("MATCH ?a {}, ?b {}")(few, {}, limits).rowCount).toBe(10_000);
  expect(interpret("MATCH ?a {}, ?b {} RETURN { n: COUNT(?a) }")(few, {}, limits).rows).toEqual([{ n: 10_000 }]);
  expect(interpret(`${CROSS} RETURN { a: ?a } LIMIT 5`)(few, {}, limits).rows).toHaveLength(5);
});

test.each([
  [`${CROSS} WHERE false`, { timeoutMs: 10 }],
  [`${CROSS} RETURN { a: ?a }`, { maxRows: 1000 }],
  [`${CROSS} GROUP BY ?e, ?f`, { maxRows: 1000 }],
  ["DEFINE R(?a, ?b) FROM MATCH ?a {}, ?b {} MATCH R(?x)", { maxFacts: 1000 }],
])("%s stops at %j", (source, limits) => {
  expect(() => interpret(source)(few, {}, limits)).toThrow(new RegExp(`limit_exceeded.*${Object.keys(limits)}`));
});

test("a failure points at its expression", () => {
  const query = interpret("MATCH ?x { n: ?n }\nRETURN { a: 1 + 1 / ?n }", { filename: "q.eql" });
  expect(() => query(few)).toThrow("q.eql:2:17: division_by_zero");
});

test("an unquoted property is the key of exactly that name, if there is one", () => {
  const layer = Layer.from([{ "@id": "a", title: "mine", "og:title": "other", part: { "a:n": 1, n: 2 } }]);
  const { rows } = interpret("MATCH ?x { title: ?t } RETURN { t: ?t, n: ?x.part.n }")(layer);
  expect(rows).toEqual([{ t: "mine", n: 2 }]);
});
