import { compile, formatDiagnostic, interpret } from "eigenql";
import { describe, expect, test } from "vitest";
import { tables, times } from "./plan-support.js";

const layer = tables({
  City: [
    { name: "San Jose", country: "US", zip: 95101, since: "1996-07-04 00:00", size: 4, parks: 0, tags: ["a"] },
    { name: "Berlin", country: "DE", zip: 10115, since: "1996-07-05T00:00:00Z", size: "big", parks: 2, tags: "b" },
    { name: "Bonn", country: "DE", zip: "53111", since: "1996-07-06T00:00:00Z", parks: 1 },
  ],
});
const BODY = "MATCH City(?c) { name: ?name, country: ?k, zip: ?zip, since: ?t, parks: ?parks }\n";

describe.each([
  ["compiled", compile],
  ["interpreted", interpret],
])("%s", (_, make) => {
  const warningsOf = (source, params, on = layer) =>
    make(source)(on, params).warnings.map(({ rule, count, position }) => [rule, count, position.line, position.column]);

  test.each([
    ['CONTAINS(?name, "San")', "type_mismatch", 3],
    ['?k NOT IN ("DE")', "type_mismatch", 3],
    ['?k IN ("DE")', "type_mismatch", 3],
    ['"a" IN ?c.tags', "type_mismatch", 1],
    ['TIMESTAMP(?t) > "1990"', "invalid_date", 1],
    ['?zip LIKE "53%"', "type_mismatch", 2],
    ["?c.size * 2 > 1", "type_mismatch", 1],
    ["10 / ?parks > 1", "division_by_zero", 1],
    ["NOT (?c.size + 1 > 99)", "type_mismatch", 1],
    ['?c.size + 1 > 99 OR ?name = "Bonn"', "type_mismatch", 1],
    ['LOWER(?zip) = "53111"', "type_mismatch", 2],
  ])("warns of %s", (condition, rule, count) => {
    expect(warningsOf(`${BODY}WHERE ${condition} RETURN { n: ?name }`)).toEqual([[rule, count, 2, 7]]);
  });

  test.each([
    "?c.size > 1",
    "?c.missing * 2 > 1",
    '?c.size + 1 > 99 OR ?k = "DE"',
    'TYPE(?zip) = "string", ?zip LIKE "53%"',
    "?parks <> 0 AND 10 / ?parks > 1",
  ])("does not warn of %s, which drops nothing by failing", (condition) => {
    expect(warningsOf(`${BODY}WHERE ${condition} RETURN { n: ?name }`)).toEqual([]);
  });

  test("warns of a list parameter that is no array", () => {
    expect(warningsOf(`${BODY}WHERE ?k IN $list`, { list: "DE" })).toMatchObject([{ 0: "type_mismatch" }]);
  });

  test.each([
    ["a definition", "MATCH City(?c) { parks: ?p }, ?x = 1 / ?p RETURN { x: ?x }", "division_by_zero"],
    ["a definition over elements", "MATCH City(?c) { tags: ?all }, ?x IN ?all RETURN { x: ?x }", "type_mismatch"],
    ["a head", "DEFINE R(1 / ?p) FROM MATCH City(?c) { parks: ?p } MATCH R(?x)", "division_by_zero"],
    [
      "an aggregate's argument",
      "DEFINE R(SUM(1 / ?p)) FROM MATCH City(?c) { parks: ?p } MATCH R(?x)",
      "division_by_zero",
    ],
    ["a head's aggregate", "DEFINE R(SUM(?s)) FROM MATCH City(?c) { size: ?s } MATCH R(?x)", "type_mismatch"],
    ["HAVING", "MATCH City(?c) { parks: ?p } GROUP BY ?c HAVING 1 / SUM(?p) > 0", "division_by_zero"],
  ])("warns of what %s drops", (_what, source, rule) => {
    expect(warningsOf(source)).toMatchObject([{ 0: rule, 1: 1 }]);
  });

  test("counts each binding, also where a value repeats and on later runs", () => {
    const many = tables({ Row: times(500, (i) => ({ day: i % 5 === 0 ? "never" : `2024-01-0${i % 5}` })) });
    for (let i = 0; i < 4; i++)
      expect(warningsOf('MATCH Row(?r) { day: ?d } WHERE DATE(?d) > "2024"', {}, many)).toEqual([
        ["invalid_date", 100, 1, 33],
      ]);
  });

  test("a warning has the file and one offending value, and is no own key of the result", () => {
    const result = make(`${BODY}WHERE TIMESTAMP(?t) > "1990" RETURN { n: ?name }`, { filename: "q.eql" })(layer);
    expect(result.warnings).toMatchObject([{ severity: "warning", file: "q.eql", value: "1996-07-04 00:00" }]);
    expect(result.warnings[0].message).toContain("1996-07-04 00:00");
    expect({ ...result }).not.toHaveProperty("warnings");
  });

  test.each([
    ['TIMESTAMP(?t) > "1990"', /: "1996-07-04 00:00" is not a real timestamp\.\n.*help: Write `YYYY-MM-DD`/s],
    ["10 / ?parks > 1", /One such value is 0\.\n.*help: Filter zero divisors/s],
    ['?zip LIKE "53%"', /One such value is \d+\.\n.*help: Convert the value, or test its `TYPE`/s],
  ])("the warning of %s names the value once, and has help that fits its rule", (condition, expected) => {
    const [warning] = make(`${BODY}WHERE ${condition} RETURN { n: ?name }`)(layer).warnings;
    expect(formatDiagnostic(warning)).toMatch(expected);
  });
});
