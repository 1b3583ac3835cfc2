import { compile, interpret, Layer } from "eigenql";
import { describe, expect, test } from "vitest";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const chainOf = (length) =>
  Layer.from(times(length + 1, (i) => ({ "@id": `n${i}`, at: i, next: `n${i + 1}`, to: [`n${i + 1}`] })));
const ring = Layer.from(times(3, (i) => ({ "@id": `n${i}`, at: i, next: `n${(i + 1) % 3}`, to: [`n${(i + 1) % 3}`] })));
const thousand = chainOf(999);
const CLOSURE = "DEFINE P(?a, ?b) FROM MATCH ?a { next: ?b } DEFINE P(?a, ?c) FROM MATCH P(?a, ?b), ?b { next: ?c }";

function refusal(action) {
  try {
    action();
  } catch (error) {
    expect(error).toMatchObject({ name: "EigenQLError", rule: "limit_exceeded" });
    return error.message;
  }
  throw new Error("It was not refused.");
}

describe.each([
  ["compiled", compile],
  ["interpreted", interpret],
])("%s", (_, make) => {
  const rows = (source, layer = ring, params = {}, options = {}) => make(source)(layer, params, options).rows;

  describe("at a limit", () => {
    test("5,000 ORs, as a condition and as a value", () => {
      const any = times(5000, (i) => `?n + ${i} = 4999`).join(" OR ");
      expect(rows(`MATCH ?x { at: ?n } WHERE ?n > 1 AND (${any}) RETURN { n: ?n, ok: ${any} }`)).toEqual([
        { n: 2, ok: true },
      ]);
    });

    test("5,000 ANDs", () => {
      const all = times(5000, (i) => `?n <> ${i + 1}`).join(" AND ");
      expect(rows(`MATCH ?x { at: ?n } WHERE ${all} RETURN { n: ?n }`)).toEqual([{ n: 0 }]);
    });

    test("5,000 additions, and a failure among them", () => {
      const sum = times(5000, () => "?n").join(" + ");
      expect(rows(`MATCH ?x { at: ?n } WHERE ${sum} > 0 RETURN { s: SUM(${sum}) }`)).toEqual([{ s: 15000 }]);
      expect(() => rows(`MATCH ?x { at: ?n } RETURN { s: 1 / ?n + ${sum} }`)).toThrow("division_by_zero");
    });

    test("a path of 5,000 steps", () => {
      expect(
        rows(`MATCH ?x { at: 0 } WHERE ?x${".next".repeat(5000)}.at = 2 RETURN { n: ?x${".next".repeat(5002)}.at }`),
      ).toEqual([{ n: 1 }]);
    });

    test("an IN list of 100,000", () => {
      const list = times(100_000, (i) => 2 * i - 50_000);
      expect(rows(`MATCH ?x { at: ?n } WHERE ?n IN [${list}] RETURN { c: COUNT(?n) }`, thousand)).toEqual([{ c: 500 }]);
      expect(rows("MATCH ?x { at: ?n } WHERE ?n + 1 NOT IN $list RETURN { c: COUNT(?n) }", ring, { list })).toEqual([
        { c: 2 },
      ]);
    });

    test("100 nested brackets with operators of every level in each", () => {
      const nested = `${"false OR true AND true = 0 < 1 + 2 * LENGTH([".repeat(50)}?n${"]) ** 1".repeat(50)}`;
      expect(rows(`MATCH ?x { at: ?n } WHERE ?n = 1 RETURN { v: ${nested} }`)).toEqual([{ v: true }]);
    });

    test.each([
      ["properties", (i) => `?v${i} { next: ?v${i + 1} }`],
      ["elements", (i) => `?v${i} { to: [... ?v${i + 1} ...] }`],
      ["three elements each", (i) => `?v${i} { to: [... ?v${i + 1} ...], to: [... ?a${i} ...], to: [... ?b${i} ...] }`],
      ["relations", (i) => `Step(?v${i}, ?v${i + 1})`],
    ])("200 patterns of %s", (_kind, pattern) => {
      const rules = "DEFINE Step(?a, ?b) FROM MATCH ?a { next: ?b } DEFINE Step(?a, ?b) FROM MATCH ?a { to: [?b] }";
      const found = rows(`${rules} MATCH ${times(200, pattern)} RETURN { a: ?v0.at, b: ?v200.at } ORDER BY a`);
      expect(found).toEqual(times(3, (a) => ({ a, b: (a + 200) % 3 })));
    });

    test.each([
      ["a chain", "DEFINE R0(?x) FROM MATCH ?x { at: 0 }", 1999],
      ["one cycle", "DEFINE R0(?x) FROM MATCH ?x { at: 0 } DEFINE R0(?x) FROM MATCH R1998(?x) { at: -1 }", 1998],
    ])("2,000 rules in %s", (_shape, first, last) => {
      const rules = times(last, (i) => `DEFINE R${i + 1}(?y) FROM MATCH R${i}(?x) { next: ?y }`);
      expect(rows(`${first} ${rules.join("\n")} MATCH R${last}(?x) RETURN { at: ?x.at }`)).toEqual([{ at: last % 3 }]);
    });

    test("a recursive relation of 32 columns", () => {
      const columns = times(32, (i) => `?c${i}`);
      const source = `DEFINE W(?y, ${times(31, () => "?x")}) FROM MATCH ?x { at: 0, next: ?y }
        DEFINE W(${columns.slice(1)}, ?c0) FROM MATCH W(${columns}) MATCH W(${columns})`;
      expect(rows(source)).toHaveLength(32);
    });

    test("a fixpoint of 300,000 rounds", () => {
      const source = `DEFINE Even(?x) FROM MATCH ?x { at: 0 }
        DEFINE Odd(?y) FROM MATCH Even(?x) { next: ?y }
        DEFINE Even(?y) FROM MATCH Odd(?x) { next: ?y }
        MATCH Even(?x) { at: ?n } RETURN { count: COUNT(?x), last: MAX(?n) }`;
      expect(rows(source, chainOf(300_000))).toEqual([{ count: 150_001, last: 300_000 }]);
    });

    test("data and parameters nested 256 deep", () => {
      const deep = JSON.parse(`${"[".repeat(256)}1${"]".repeat(256)}`);
      expect(rows("MATCH ?x { v: $v } RETURN { v: ?x.v }", Layer.from([{ "@id": "a", v: deep }]), { v: deep })).toEqual(
        [{ v: deep }],
      );
      expect(refusal(() => rows("MATCH ?x { v: $v }", ring, { v: [deep] }))).toContain("256");
    });
  });

  test.each([
    ["4 MiB", `MATCH ?x {} ${" ".repeat(4 * 2 ** 20)}`],
    ["100", `MATCH ?x {} WHERE ${"(".repeat(101)}true${")".repeat(101)}`],
    ["200", `MATCH ${times(201, () => "?x {}")}`],
    ["2000", `${"DEFINE R(?x) FROM MATCH ?x {} ".repeat(2001)} MATCH R(?x)`],
    ["32", `DEFINE R(${times(33, () => "?x")}) FROM MATCH ?x {} MATCH R(?x)`],
  ])("refuses a query past the limit of %s", (limit, source) => {
    expect(refusal(() => make(source)).replace(",", "")).toContain(limit);
  });

  test.each([
    ["rows", "MATCH ?x { at: ?n } RETURN { n: ?n }"],
    ["sorted rows", "MATCH ?x { at: ?n } RETURN { n: ?n } ORDER BY ?n"],
    ["groups", "MATCH ?x { at: ?n } GROUP BY ?n RETURN { c: COUNT(?x) }"],
    ["distinct rows", "MATCH ?x { at: ?n } RETURN { n: ?n * 2 } DISTINCT"],
    ["a guard's rows", "MATCH ?x { at: ?n }"],
  ])("maxRows counts %s exactly", (_kind, source) => {
    expect(rows(source, thousand, {}, { maxRows: 1000 })).toHaveLength(1000);
    expect(refusal(() => rows(source, thousand, {}, { maxRows: 999 }))).toContain("maxRows");
  });

  test("maxRows does not count what an aggregate takes in", () => {
    const source = "MATCH ?x { at: ?n } GROUP BY ?n % 2 RETURN { c: COUNT(DISTINCT ?n) }";
    expect(rows(source, thousand, {}, { maxRows: 2 })).toEqual([{ c: 500 }, { c: 500 }]);
  });

  test("maxFacts counts tuples exactly, and the next run is right", () => {
    const query = make(`${CLOSURE} MATCH P(?a, ?b)`);
    const layer = chainOf(99);
    for (const maxFacts of [0, 10, 5049]) {
      expect(refusal(() => query(layer, {}, { maxFacts }))).toContain("maxFacts");
      expect(query(layer, {}, { maxFacts: 5050 }).rowCount).toBe(5050);
    }
  });

  // Each of these would run for hours, so the test shows that it stops, not how soon.
  const endless = "?a { at: ?i }, ?b { at: ?j }, ?c { at: ?k }, ?d { at: ?l } WHERE ?i + ?j + ?k + ?l < $below";
  test.each([
    ["a join that emits nothing", `MATCH ${endless} RETURN { a: ?a }`],
    ["an aggregate", `MATCH ${endless} RETURN { n: COUNT(?a) }`],
    ["a rule", `DEFINE R(?a) FROM MATCH ${endless} MATCH R(?a)`],
  ])("timeoutMs stops %s", (_kind, source) => {
    expect(refusal(() => rows(source, thousand, { below: 0 }, { timeoutMs: 20 }))).toContain("timeoutMs");
  });

  test("timeoutMs stops a single LIKE", () => {
    const params = { text: "a".repeat(2e6), pattern: `%${"_".repeat(1e6)}b` };
    expect(refusal(() => rows("MATCH ?x {} WHERE $text LIKE $pattern", ring, params, { timeoutMs: 20 }))).toContain(
      "timeoutMs",
    );
  });

  test("the run after a time-out is right", () => {
    const query = make(`${CLOSURE} MATCH P(?a, ?b), P(?c, ?d), P(?e, ?f) RETURN { a: ?a } LIMIT 1 OFFSET $skip`);
    const layer = chainOf(199);
    expect(refusal(() => query(layer, { skip: 1e15 }, { timeoutMs: 20 }))).toContain("timeoutMs");
    expect(query(layer, { skip: 5 }).rowCount).toBe(1);
  });

  test("a signal that is already aborted stops the run", () => {
    const signal = AbortSignal.abort("enough");
    expect(() => rows("MATCH ?x {}", ring, {}, { signal })).toThrow(
      expect.objectContaining({ rule: "aborted", cause: "enough" }),
    );
  });
});
