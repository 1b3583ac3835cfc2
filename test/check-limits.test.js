import { check } from "eigenql";
import { expect, test } from "vitest";
import { kennel } from "./check-support.js";

const M = "MATCH ?x { age: ?n }";

const list = (count, item, separator = ", ") => Array.from({ length: count }, (_, i) => item(i)).join(separator);
const nest = (open, close) => (depth) => `${M} RETURN { a: ${open.repeat(depth)}?n${close.repeat(depth)} }`;
const rulesOf = (query) => check(query, { schema: kennel }).map(({ rule }) => rule);

test.each([
  ["bytes of text", 4 * 2 ** 20, (size) => `${M} //${"é".repeat(1000)}`.padEnd(size - 1000)],
  ["parentheses", 100, nest("(", ")")],
  ["lists", 100, nest("[", "]")],
  ["calls", 100, nest("ABS(", ")")],
  ["objects", 100, nest("{ a: ", " }")],
  ["indexes", 100, nest("$p[", "]")],
  ["subqueries", 100, nest("[MATCH ?x {} RETURN ", "]")],
  ["patterns of a subquery", 200, (count) => `${M} WHERE EXISTS(MATCH ${list(count, (i) => `?v${i} = 1`)})`],
  ["prefix operators", 100, nest("- ", "")],
  ["patterns", 200, (count) => `MATCH ${list(count, () => "?x {}")}`],
  ["columns", 32, (count) => `DEFINE R(${list(count, () => "?x")}) FROM MATCH ?x {} MATCH R(?x)`],
  [
    "rules in one cycle",
    2000,
    (count) => `${list(count, (i) => `DEFINE R${i}(?x) FROM MATCH R${(i + 1) % count}(?x)`, "\n")} MATCH R0(?x)`,
  ],
])("%s: %i pass, and one more is the only error", (_, limit, query) => {
  expect(rulesOf(query(limit)).filter((rule) => rule !== "no_base_case")).toEqual([]);
  expect(rulesOf(query(limit + 1))).toEqual(["limit_exceeded"]);
});

test("more than 200 FIBER clauses are the only error", () => {
  expect(rulesOf(`${list(201, (i) => `FIBER "i":q {} AS ?v${i}`, " ")} RETURN { v: ?v0 }`)).toEqual(["limit_exceeded"]);
});

test.each([
  ["a sum", `${M} RETURN { a: ${list(20_000, () => "COUNT(?n)", "+")} } ORDER BY a DISTINCT`],
  ["a list", `${M} WHERE ?n IN [${list(100_000, String)}]`],
  ["a path", `${M} RETURN { a: ?x${".owner".repeat(100_000)} }`],
  ["a chain of steps", `${M} GROUP BY ?x RETURN { a: ?x${".pups[0]".repeat(20_000)} }`],
  ["a string", `${M} RETURN { a: "${"\\n".repeat(500_000)}" }`],
])("%s of any length needs no stack", (_, query) => {
  expect(rulesOf(query)).toEqual([]);
});

test.each([
  "(",
  "[1, ",
  '"urn:f"(',
  "(?n ~ ",
  "LOWER(",
  "{ a: ",
  "?x[",
  "(MATCH ?y = ",
  "EXISTS(MATCH ?y {} WHERE ",
  "(1 OR 2 = 3 < 4 + 5 * ",
])("an error under 100 of `%s` is found without backtracking through them", (open) =>
  expect(rulesOf(`${M} WHERE ${open.repeat(100)}*`)).toEqual(["unexpected_token"]),
);

test("a rule is reported 10,000 times at most, and does not crowd out the others", () => {
  const bound = list(5000, (i) => `age: ?variable_${i}`);
  const rules = rulesOf(`MATCH ?x { ${bound} } WHERE ${list(12_000, (i) => `?varaible_${i}`)} RETURN { a: 1, a: 2 }`);
  expect(rules).toEqual([...Array(10_000).fill("unbound_variable"), "duplicate_column"]);
});
