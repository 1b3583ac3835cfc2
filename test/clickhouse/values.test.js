import { Layer } from "eigenql/runtime";
import { beforeAll, expect, test } from "vitest";
import { compareOn, onBoth } from "./support.js";

const NUMBERS = [
  0,
  1,
  -1,
  2,
  3,
  -2.5,
  0.1,
  0.49999999999999994,
  7.75,
  1e15,
  2 ** 53 - 1,
  -(2 ** 70) / 3,
  1.7e308,
  5e-324,
];
const STRINGS = [
  ...[
    "",
    "a",
    "ab",
    "b,a,,",
    "a\0",
    "\0a\x01",
    "a\nb",
    "\\%_'",
    " \u00a0é\t\u2003",
    "\u{1f600}a",
    "\uff5e",
    "a\ud83d",
    "\ude00b",
  ],
  ...[
    "2024-02-29",
    "1900-02-29",
    "0000-02-29",
    "9999-12-31T23:59:59.9999-23:59",
    "1969-01-01T00:00:00.5+05:30",
    "2024-02-29\n",
  ],
];
const OTHERS = [
  true,
  false,
  [],
  [null],
  [1, "a", [0]],
  ["a\0", "", "b"],
  [[]],
  {},
  { a: 1, "x:b": { "@id": "v1" } },
  { "": "v1", ab: [] },
];
const VALUES = [undefined, "v1", ...NUMBERS, ...STRINGS, ...OTHERS];
const layer = Layer.from(VALUES.map((v, i) => ({ "@id": `v${i}`, v })));

const LIKES = [
  "",
  "%",
  "a",
  "a%",
  "%a",
  "%a%",
  "_",
  "__",
  "_a",
  "a_b",
  "%,%,",
  "\\\\%",
  "%\\u0000",
  "%\\u0000%",
  "a\\ud83d%",
  "%_é%_",
];

const OF_ONE = [
  ["-A", "+A", "NOT A", "LENGTH(A)", "TYPE(A)", "[A, [A]]", "{ b: A, a: 1 }", "EXISTS(A[1 / A])"],
  ["ABS(A)", "FLOOR(A)", "CEIL(A)", "SQRT(A)", "ROUND(A)", "ROUND(A, 1)", "ROUND(A, 15)"],
  ["A % 0", "A % 1", "A % -3", "A % 1000", "A % 2147483647", 'A % "a"'],
  ["DATE(A)", "TIMESTAMP(A)", "EPOCH(A)", "TRIM(A)", 'JOIN(A, ", ")', 'A IN [1, "a", [], 0.1]', "A IN []"],
  ['SPLIT(A, "")', 'SPLIT(A, ",")', 'REPLACE(A, "a", "\\u0000")', 'REPLACE(A, "\\u0000", "")', 'REPLACE(A, "", "x")'],
  ["(A).a", "(A).b", "(A).v", '(A)."@id"', '(A).b."@id".v', "KEYS(A)", "RESOURCE(A)", "(A)[0]", "(A)[-1]", '(A)["v"]'],
  ["SLICE(A, 1)", "SLICE(A, -2, -1)", 'INDEX_OF(A, "a")', '"\\ud83d" || A', "[1, 2][A]"],
  LIKES.map((pattern) => `A LIKE "${pattern}"`),
];

const OF_TWO = [
  ["A + B", "A - B", "A * B", "A / B", "1 / (A / B)", "ROUND(A, B)"],
  ["A = B", "A < B", "A <= B", "A + 0 < B", "A = B * 1", "LEAST(A, B)", "GREATEST(A, B)"],
  ["A AND B", "A OR -B", "IF(A, B)", "IF(A, -B, B, 1, 2)", "COALESCE(-A, B)"],
  ["A || B", "A IN B", "CONCAT(A, B)", "(A)[B]", "SLICE(A, B)", "SLICE(A, 0, B)"],
];

/** Searching in half a surrogate pair is not specified. */
const SEARCHES = [
  "STARTS_WITH(A, B)",
  "ENDS_WITH(A, B)",
  "INDEX_OF(A, B)",
  'INDEX_OF("ba", A)',
  'STARTS_WITH("ab", A)',
];
const isWhole = (v) => typeof v !== "string" || v.isWellFormed();

onBoth("operators on odd values", (context) => {
  let remote;
  beforeAll(async () => {
    remote = await context.db.push("values", layer);
  });

  /** A rule derives nothing where its head fails, so the rows tell a value, absence and failure apart. */
  async function expectSame(expressions, variables, on = remote, against = layer) {
    const head = variables.join(", ");
    const patterns = variables.map((name) => `${name} {}`).join(", ");
    const rules = expressions.map((each) => {
      const written = each.replaceAll(/\bA\b/g, "?a.v").replaceAll(/\bB\b/g, "?b.v");
      return `DEFINE R(${JSON.stringify(each)}, ${head}, COALESCE([${written}], "absent")) FROM MATCH ${patterns} WHERE true`;
    });
    const source = `${rules.join("\n")}\nMATCH R(?e, ${head}, ?r) RETURN { e: ?e, of: [${head}], r: ?r }`;
    const { verdict, reason, rowCount } = await compareOn(on, against, source, { timeoutMs: 300_000 });
    expect(verdict, reason).toBe("same");
    expect(rowCount).toBeGreaterThan(expressions.length);
  }

  test.each(OF_ONE.map((group) => [group.join("  "), group]))("%s", (_, group) => expectSame(group, ["?a"]));
  test.each(OF_TWO.map((group) => [group.join("  "), group]))("%s", (_, group) => expectSame(group, ["?a", "?b"]));

  test(SEARCHES.join("  "), async () => {
    const whole = Layer.from([...layer.resources()].filter(({ v }) => isWhole(v)));
    await expectSame(SEARCHES, ["?a", "?b"], await context.db.push("whole", whole), whole);
  });

  test.each([
    "MATCH ?a {} RETURN { v: ?a.v } ORDER BY ?a.v DESC",
    "MATCH ?a {} RETURN { a: ?a } ORDER BY ?a.v LIMIT 9 OFFSET 12",
    "MATCH ?a {} RETURN { all: [MATCH ?b {} RETURN ?b ORDER BY TYPE(?b.v), ?b.v DESC] } DISTINCT",
    "MATCH ?a { v: ?v }, ?b { v: ?w } WHERE ?v <= ?w GROUP BY ?v RETURN { v: ?v, a: MIN(?w), z: MAX(?w), all: COLLECT(?w) }",
    'MATCH ?a { v: ?v }, ?b { v: ?w } WHERE TYPE(?v) = "number" RETURN { m: MEDIAN(?v), n: COUNT(DISTINCT ?v), k: COUNT(DISTINCT ?w) }',
    'MATCH ?a { v: ?v } WHERE TYPE(?v) = "number" RETURN { r: ?v % 0.3, p: IF(?v > 0, ?v ** 0.3), s: STRING(?v) || "!", t: true OR LN(?v) }',
  ])("%s", async (source) => {
    const { verdict, reason, rowCount } = await compareOn(remote, layer, source);
    expect(verdict, reason).toBe("same");
    expect(rowCount).toBeGreaterThan(0);
  });
});
