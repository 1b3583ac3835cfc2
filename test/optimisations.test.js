import { compile, emit, explain, interpret, profile } from "eigenql";
import { describe, expect, test, vi } from "vitest";
import { LikePattern } from "../runtime/operators/like.ts";
import { Dictionary } from "../runtime/store/dictionary.ts";
import { expectRight, expectSaving, tables, times, workOf } from "./plan-support.js";

const SIZE = 600;
const day = (i) => new Date(Date.UTC(2024, 0, 1 + i)).toISOString().slice(0, 10);
const data = () =>
  tables({
    Event: times(SIZE, (i) => ({ at: (i * 7) % SIZE, user: i % 20, page: i % 29, day: day(i % 40), url: `/p/${i}` })),
    Mark: times(SIZE, (i) => ({ user: i % 20, page: i % 31 })),
    Knows: times(SIZE, (i) => ({ from: i % 60, to: (i * i + (i >> 3)) % 60 })),
    User: times(20, (id) => ({ id, name: id === 7 ? "Zed" : `user ${id}`, tier: id % 3 })),
  });
const layer = data();

describe("an index on two properties", () => {
  test.each([
    "Event(?e) { user: ?u, page: ?p }, Mark(?m) { user: ?u, page: ?p } RETURN { e: ?e, m: ?m }",
    "Event(?e) { user: ?u, page: ?p }, NOT Mark(?m) { user: ?u, page: ?p } RETURN { e: ?e }",
  ])("serves %s", (body) => expectSaving(["pair-indexes", "edges"], 3, `MATCH ${body}`, layer));

  test("closes a cycle of edges that are stored as resources", async () => {
    const source = `MATCH Knows(?x) { from: ?a, to: ?b }, Knows(?y) { from: ?b, to: ?c }, Knows(?z) { from: ?c, to: ?a }
      RETURN { a: ?a, b: ?b, c: ?c }`;
    expect(explain(source)).toContain("by the marks");
    await expectSaving(["pair-indexes", "edges"], 5, source, layer);
    expectRight(source, layer);
  });
});

describe("a sorted index", () => {
  test.each(["?t > ?s, ?t <= ?s + 3", "?s - 2 <= ?t, ?t < ?s"])("serves the band join %s", (band) =>
    expectSaving(
      "sorted-indexes",
      20,
      `MATCH Event(?a) { at: ?s }, Event(?b) { at: ?t } WHERE ${band} RETURN { a: ?a, b: ?b }`,
      layer,
    ),
  );

  test.each([
    ["a range", "WHERE ?t >= $low, ?t < $low + 0 + 9, ?t < 120 RETURN { e: ?e }", 200],
    ["a range of dates", 'WHERE ?d > "2024-01-02", ?d <= "2024-01-04" RETURN { e: ?e }', 300],
    ["a prefix", 'WHERE ?u LIKE "/p/12%" RETURN { e: ?e }', 100],
    ["the first rows", "RETURN { e: ?e } ORDER BY ?t LIMIT 5", 100],
    ["the last rows, with ties", "RETURN { e: ?e } ORDER BY ?d DESC LIMIT 20", 200],
    ["the next page", "WHERE ?t > $low RETURN { e: ?e } ORDER BY ?t LIMIT 5", 100],
  ])("serves %s from the third scan on, with the same rows in the same order", async (_, rest, most) => {
    const source = `MATCH Event(?e) { at: ?t, day: ?d, url: ?u } ${rest}`;
    const [fresh, query, params] = [data(), compile(source), { low: 100 }];
    const results = times(5, () => query(fresh, params).rows);
    expect(results[0].length).toBeGreaterThan(0);
    for (const rows of results)
      expect(rows).toEqual(compile(source, { without: ["sorted-indexes"] })(layer, params).rows);
    expect(await workOf(source, fresh, params)).toBeLessThan(most);
    expect(await workOf(source, fresh, params, { without: ["sorted-indexes"] })).toBeGreaterThanOrEqual(SIZE);
  });

  test("is not built for one scan", async () => {
    expect(await workOf("MATCH Event(?e) { at: ?t } WHERE ?t < 5", data())).toBeGreaterThanOrEqual(SIZE);
  });

  test("keeps types apart, as comparisons do", () => {
    const mixed = tables({ Row: times(300, (i) => ({ v: [i, `${i}`, i % 2 === 0, [i]][i % 4] })) });
    for (const bound of [20, "120", true, [1]]) {
      for (const operator of ["<", "<=", ">", ">="]) {
        const source = `MATCH Row(?r) { v: ?v } WHERE ?v ${operator} $bound RETURN { r: ?r }`;
        const plain = compile(source, { without: ["sorted-indexes", "value-tests"] })(mixed, { bound }).rows;
        for (let i = 0; i < 4; i++) expect(compile(source)(mixed, { bound }).rows).toEqual(plain);
      }
    }
  });
});

test("a test of a column with few values is done once for each value", () => {
  const query = (options) =>
    compile('MATCH Event(?e) { day: ?d } WHERE UPPER(?d) LIKE "%-02-%" RETURN { e: ?e }', options);
  const callsIn = (run) => {
    const { toUpperCase } = String.prototype;
    let calls = 0;
    String.prototype.toUpperCase = function () {
      calls++;
      return toUpperCase.call(this);
    };
    try {
      expect(run(layer).rowCount).toBe((SIZE * 9) / 40);
    } finally {
      String.prototype.toUpperCase = toUpperCase;
    }
    return calls;
  };
  expect(callsIn(query())).toBe(40);
  expect(callsIn(query({ without: ["value-tests"] }))).toBe(SIZE);
});

test.each([
  ["LIKE", 11],
  ["NOT LIKE", SIZE - 11],
])("%s reads few of a column's strings from the third scan on", (operator, rowCount) => {
  const source = `MATCH Event(?e) { url: ?u } WHERE ?u ${operator} "%/12%" RETURN { e: ?e }`;
  const searchesIn = (query, fresh) => {
    const search = vi.spyOn(LikePattern.prototype, "test");
    expect(query(fresh).rowCount).toBe(rowCount);
    const count = search.mock.calls.length;
    search.mockRestore();
    return count;
  };
  const [query, fresh] = [compile(source), data()];
  const [first, second, third] = times(3, () => searchesIn(query, fresh));
  expect([first, second]).toEqual([SIZE, SIZE]);
  expect(third).toBeLessThan(SIZE / 10);
  expect(searchesIn(compile(source, { without: ["signatures"] }), fresh)).toBe(SIZE);
});

test("an OR across properties is a union", () =>
  expectSaving(
    "unions",
    20,
    "MATCH Event(?a) { at: ?s, url: ?u }, Event(?b) { at: ?t, url: ?v } WHERE ?s = ?t OR ?u = ?v RETURN { a: ?a, b: ?b }",
    layer,
  ));

test("an OR implies filters that run before the join", () =>
  expectSaving(
    "implied-filters",
    4,
    `MATCH Event(?e) { user: ?u, at: ?t }, Mark(?m) { user: ?u, page: ?p }
     WHERE (?t < 9 AND ?p < 3) OR (?t > 590 AND ?p > 27) RETURN { e: ?e, m: ?m }`,
    layer,
  ));

test("a key that is another key's property is dropped, and one that is not stays", () => {
  const join = "MATCH Event(?e) { user: ?u, page: ?p }, User(?x) { id: ?u, name: ?name }";
  const keys = "RETURN { x: ?x, name: ?name, p: ?p";
  for (const source of [`${join} GROUP BY ?x, ?name, ?p ${keys}, n: COUNT(?e) }`, `${join} ${keys} } DISTINCT`]) {
    expect(explain(source)).toMatch(/(group by|distinct on) \?x, \?e\.page\b/);
    expectRight(source, layer);
  }
});

test("a large table is scanned where an index would jump all over it, and only there", async () => {
  const shop = (customerOf) =>
    tables({
      Customer: times(4000, (i) => ({ tier: i % 4 })),
      Order: times(1_000_000, (i) => ({ customer: `Customer:${customerOf(i)}`, day: i % 7 })),
    });
  const source = "MATCH Order(?o) { customer: ?c, day: ?d }, Customer(?c) { tier: 0 } RETURN { days: SUM(?d) }";
  expect(
    await workOf(
      source,
      shop((i) => (i * 7919) % 4000),
    ),
  ).toBeGreaterThan(1_000_000);
  expect(
    await workOf(
      source,
      shop((i) => Math.floor(i / 250)),
    ),
  ).toBeLessThan(1_000_000);
}, 60_000);

test("a condition's share is measured on the layer", () =>
  expectSaving(
    "join-choice",
    5,
    `MATCH Event(?e) { user: ?u, url: ?url }, User(?x) { id: ?u, name: ?name }
     WHERE ?url LIKE "%/%", ?name LIKE "%Z%" RETURN { e: ?e, x: ?x }`,
    layer,
  ));

describe("independent branches", () => {
  const star = "User(?x) { id: ?u, tier: ?tier }, Event(?e) { user: ?u, at: ?t }, Mark(?m) { user: ?u, page: ?p }";

  test.each([
    "RETURN { n: COUNT(?e) }",
    "GROUP BY ?tier RETURN { tier: ?tier, total: SUM(?t), mean: AVG(?t), kinds: COUNT(DISTINCT ?t) }",
  ])("are counted, not listed, for %s", async (rest) => {
    await expectSaving("counts", 5, `MATCH ${star} ${rest}`, layer);
    expectRight(`MATCH ${star} ${rest}`, layer);
  });

  test("are priced as one read where an index has their count", async () => {
    const friends = times(100, (i) => times(6, (k) => `Person:${(i + k * k + 1) % 100}`));
    const people = tables({ Person: friends.map((knows) => ({ knows, likes: times(60, String) })) });
    const source = `MATCH Person(?a) { knows: [... ?b ...] }, Person(?b) { knows: [... ?c ...] },
      Person(?c) { likes: [... ?t ...] }, NOT ?a { knows: [... ?c ...] } RETURN { n: COUNT(?t) }`;
    // Following the links forwards is cheapest, unless each path is charged for all the likes at its end.
    expect(await profile(source, people)).toMatch(/scan \?a in Person.knows +100$/m);
    expectRight(source, people);
  });

  test("do not let their caches make a scan of unique keys look cheaper than a look-up", async () => {
    const skewed = (share) => Math.floor(1000 * share ** 3);
    const films = tables({
      Film: times(1000, (id) => ({ id })),
      Made: times(4000, (i) => ({ film: skewed(i / 4000), studio: i % 50 })),
      Tagged: times(3000, (i) => ({ film: skewed(i / 3000), tag: i % 23 })),
      Cast: times(1000, (i) => ({ film: i, actor: i % 700 })),
      Studio: times(50, (id) => ({ id, country: id % 3 })),
      Tag: times(23, (id) => ({ id, name: `tag ${id}` })),
      Actor: times(700, (id) => ({ id, name: `actor ${id}` })),
    });
    const source = `MATCH Cast(?r) { film: ?f, actor: ?a }, Studio(?x) { id: ?s, country: 0 }, Tag(?y) { id: ?t, name: "tag 5" },
      Made(?m) { film: ?f, studio: ?s }, Tagged(?g) { film: ?f, tag: ?t }, Actor(?n) { id: ?a, name: ?name }, Film(?z) { id: ?f }
      RETURN { name: MIN(?name), n: COUNT(?z) }`;
    expect(await workOf(source, films)).toBeLessThan(5000);
  });

  test("are only searched under MIN", () =>
    expectSaving("semi-joins", 5, `MATCH ${star} RETURN { t: MIN(?t) }`, layer));

  test("are counted once for each value that they hang on", () =>
    expectSaving(
      "branch-caches",
      10,
      `MATCH ${times(4, (i) => `Knows(?k${i}) { from: ?v${i}, to: ?v${i + 1} }`)}, User(?x) { id: ?v0 }, User(?y) { id: ?v4 }
       WHERE ?x.tier < 9, ?y.tier < 9 RETURN { n: COUNT(?x) }`,
      layer,
    ));
});

describe("a relation whose rules cannot repeat a tuple", () => {
  const outerJoin = (negated) => `DEFINE Seen(?u, ?e) FROM MATCH User(?u) { id: ?id }, Event(?e) { at: ?id }
    DEFINE Seen(?u, ?e) FROM MATCH User(?u) { id: ?id }, Event(?e) { user: ?id }, NOT ${negated}
    MATCH Seen(?u, ?e) RETURN { u: ?u, e: ?e }`;
  const liked = (negated) => `DEFINE Liker(?m, ?p) FROM MATCH A(?p) { likes: [... ?m ...] }
    DEFINE Liker(?m, ?m) FROM MATCH ?m {}, NOT ${negated}
    MATCH Liker(?m, ?p) RETURN { m: ?m, p: ?p }`;
  const likes = tables({ A: [{ likes: ["A:0", "A:0", "B:0"] }, { likes: [] }], B: [{ likes: ["A:1"] }] });

  test("is a plain list", () => {
    const source = liked("A(?q) { likes: [... ?m ...] }");
    expect(emit(source).code).not.toContain("PairSet");
    expect(expectRight(source, likes)).toHaveLength(3);
  });

  test.each(["B(?q) { likes: [... ?m ...] }", "A(?q) { likes: ?m }", "A(?q) { likes: [... ?m ...], size: 1 }"])(
    "is not one with NOT %s",
    (negated) => {
      expect(explain(liked(negated))).not.toContain("with no repeats");
      expectRight(liked(negated), likes);
    },
  );

  test("is not one if the NOT is about a variable outside the head", () => {
    expect(explain(outerJoin("Event(?other) { at: ?id }"))).not.toContain("with no repeats");
  });
});

test("a definition runs through a subquery's resources by their ids", () => {
  const source = `MATCH User(?x) { id: ?u }, ?last IN [MATCH Event(?e) { user: ?u, at: ?t } RETURN ?e ORDER BY ?t DESC LIMIT 2]
    RETURN { x: ?x, url: ?last.url }`;
  expect(emit(source).code).not.toContain("steps(");
  expect(emit(source, { without: ["subquery-ids"] }).code).toContain("steps(");
  expect(expectRight(source, layer)).toHaveLength(40);
});

describe("a points-to analysis", () => {
  const pairs = (count, step) => times(count, (i) => ({ a: (i * 7) % 150, b: (i * step + 3) % 150 }));
  const program = tables({ New: pairs(60, 11), Copy: pairs(90, 17), Load: pairs(40, 13), Store: pairs(40, 29) });
  const rules = `DEFINE Points(?y, ?x) FROM MATCH New(?e) { a: ?y, b: ?x }
    DEFINE Points(?y, ?x) FROM MATCH Copy(?e) { a: ?y, b: ?z }, Points(?z, ?x)
    DEFINE Points(?y, ?w) FROM MATCH Load(?e) { a: ?y, b: ?x }, Points(?x, ?z), Points(?z, ?w)
    DEFINE Points(?z, ?w) FROM MATCH Store(?e) { a: ?y, b: ?x }, Points(?y, ?z), Points(?x, ?w)`;

  test("stores the join that its rules repeat", () =>
    expectSaving("intermediate-joins", 1, `${rules} MATCH Points(?x, ?y) RETURN { x: ?x, y: ?y }`, program));

  test("has one copy for all callers that bind the same arguments", () => {
    const callers = times(3, (i) => `DEFINE Asked(?x) FROM MATCH Points(${7 * i}, ?x)`).join("\n");
    const copiesIn = (source) => new Set(explain(source).match(/Points\.[bf]+#\d+/g)).size;
    const source = `${rules} ${callers} MATCH Asked(?x) RETURN { x: ?x }`;
    expect(copiesIn(source)).toBe(copiesIn(`${rules} MATCH Points(7, ?x)`));
    expectRight(source, program);
  });

  test("is not copied if it is computed whole anyway", () => {
    const source = `${rules} MATCH Points(7, ?x) RETURN { x: ?x, all: LENGTH([MATCH Points(?a, ?b) RETURN ?a]) }`;
    expect(explain(source)).not.toContain("wanted");
  });
});

describe("sorting", () => {
  const rows = times(9000, (i) => ({
    a: (i * 7919) % 101,
    b: [`s${i % 13}`, i % 17, undefined, [i % 3]][i % 4],
    n: i,
  }));
  const many = tables({ Row: rows });

  test.each([
    "ORDER BY ?r.a DESC, ?r.b, ?r.n DESC",
    "ORDER BY ?r.b DESC, ?r.n LIMIT 40 OFFSET 1500",
    "ORDER BY ?r.a * 1e300, ?r.n LIMIT 7",
    "ORDER BY 2 ** (?r.a - 50), -?r.n LIMIT 9000 OFFSET 8990",
  ])("%s gives the interpreter's order", (order) => {
    const source = `MATCH Row(?r) RETURN { n: ?r.n } ${order}`;
    expect(compile(source)(many).rows).toEqual(interpret(source)(many).rows);
  });

  test("stops reading IRIs to break ties once they are ranked, and ranks those of an edit among them", () => {
    const source = `MATCH Group(?g) { a: ?a }
      RETURN { first: [MATCH Row(?r) { a: ?a, tie: ?t } RETURN ?r ORDER BY ?t, ?r DESC LIMIT 2] } ORDER BY ?a`;
    const tied = tables({ Group: times(50, (a) => ({ a })), Row: times(500, (i) => ({ a: i % 50, tie: i % 3 })) });
    const query = compile(source);
    const expected = interpret(source)(tied).rows;
    const reads = times(9, () => {
      const value = vi.spyOn(Dictionary.prototype, "value");
      expect(query(tied).rows).toEqual(expected);
      const { length } = value.mock.calls;
      value.mockRestore();
      return length;
    });
    expect(2 * reads.at(-1)).toBeLessThan(reads[1]);
    const edited = tied.extend([{ "@id": "Row:25x", "urn:eigenius:core:is_a": ["urn:t:Row"], a: 0, tie: 0 }]);
    expect(query(edited).rows).toEqual(interpret(source)(edited).rows);
  });

  test("builds only the rows that it returns", () => {
    const source = "MATCH Row(?r) { n: ?n } RETURN { share: 1 / ?n } ORDER BY ?r.a + 0, ?n DESC LIMIT 2";
    expect(compile(source)(many).rows).toEqual([{ share: 1 / 8989 }, { share: 1 / 8888 }]);
  });
});

test("a module imports only what its query uses", () => {
  const [imports] = emit("MATCH ?a { next: ?b } RETURN { b: ?b }").code.split("\n");
  expect(imports).not.toMatch(/Computed|Sorter|Extremes|Verdicts|narrowScan|Scratch/);
});

test("a call of an institution is not among the conditions that are sampled", () => {
  const source = `USING INSTITUTION "urn:t:lab" AS lab MATCH ?v { links: [] }
    WHERE fits(?v, 1) FAILS, ?v.link = 1 OR ?v.link = $p RETURN { a: 1 }`;
  expect(compile(source).parameters).toEqual(["p"]);
});
