import { interpret } from "eigenql";
import { EigenQLError, Layer } from "eigenql/runtime";
import { assertEnginesAgree, compareEngines, shrinkLayer, trialsFor } from "eigenql/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const item = (name, n, weight) => ({ "@id": `urn:${name}`, name, n, weight, text: `fox ${"x ".repeat(n)}` });
const index = {
  "@id": "urn:index",
  "urn:eigenius:core:is_a": "urn:eigenius:core:TextIndex",
  "urn:eigenius:core:target_property": "text",
};
const layer = Layer.from([item("a", 1, 0.1), item("b", 1, 0.2), item("c", 2, 0.3), item("d", 0, 0.7), index]);
const MATCH = "MATCH ?x { name: ?s, n: ?n, weight: ?w, text: ?t }";

/** An engine that gives these rows for the query, with the document that goes with them. */
function giving(source, rows) {
  const query = interpret(source);
  return {
    fingerprint: query.fingerprint,
    async: async (...given) => {
      const result = await query.async(...given);
      result.rows.splice(0, Infinity, ...rows);
      return Object.assign(result, { rowCount: rows.length });
    },
  };
}

async function verdictOn(tail, rows) {
  const source = `${MATCH} ${tail}`;
  return (await compareEngines(source, layer, { compiled: giving(source, rows) })).verdict;
}

const named = (names) => [...names].map((s) => ({ s }));

describe("what the language leaves open", () => {
  test.each([
    ["RETURN { s: ?s }", ["abcd", "dbca"], ["abc", "abcc", "abcda"]],
    ["RETURN { s: ?s } ORDER BY ?n", ["dabc", "dbac"], ["adbc", "dacb"]],
    ["RETURN { s: ?s } LIMIT 2", ["ab", "dc"], ["aa", "a", "abc"]],
    ["RETURN { s: ?s } ORDER BY ?n LIMIT 2", ["da", "db"], ["dc", "ab"]],
    ["RETURN { s: ?s } ORDER BY ?n DESC OFFSET 2", ["ad", "bd"], ["cd", "da"]],
    ['WHERE ?t ~ "fox" RETURN { s: ?s } TOP 2', ["da"], ["ad", "db"]],
    [', ?y { name: ?u } WHERE ?t ~ "fox" RETURN { s: ?u } TOP 2', ["ab", "dc"], ["aa", "abc"]],
    [', ?y { n: ?u } WHERE ?t ~ "fox" RETURN { s: ?s } TOP 5 DISTINCT', ["da"], ["ad", "dab"]],
  ])("%s", async (tail, right, wrong) => {
    for (const names of right) expect(await verdictOn(tail, named(names)), names).toBe("same");
    for (const names of wrong) expect(await verdictOn(tail, named(names)), names).toBe("different");
  });

  test("a float sum may be off by its rounding, and no more", async () => {
    expect(await verdictOn("RETURN { t: SUM(?w) }", [{ t: 1.3000000000000003 }])).toBe("same");
    expect(await verdictOn("RETURN { t: SUM(?w) }", [{ t: 1.300001 }])).toBe("different");
    expect(await verdictOn("RETURN { t: SUM(?n) }", [{ t: 4.000000000000001 }])).toBe("different");
  });

  test("a mismatch that rounding could explain is undecided", async () => {
    const verdicts = await Promise.all([true, false].map((t) => verdictOn("RETURN { t: SUM(?w) = 1.3 }", [{ t }])));
    expect(verdicts.sort()).toEqual(["same", "undecided"]);
  });

  test("so may a sum in a subquery or a rule, wherever it ends up", async () => {
    const tail = "WHERE ?n = 0 RETURN { t: [{ sum: (MATCH ?y { weight: ?v } RETURN SUM(?v)) }] }";
    expect(await verdictOn(tail, [{ t: [{ sum: 1.3000000000000003 }] }])).toBe("same");
    expect(await verdictOn(tail, [{ t: [{ sum: 1.4 }] }])).toBe("undecided");
    expect(await verdictOn(tail.replace("weight: ?v", "n: ?v"), [{ t: [{ sum: 4.000000000000001 }] }])).toBe(
      "different",
    );
  });

  test("a search in half a surrogate pair may give anything", async () => {
    expect(await verdictOn('WHERE ?n = 0 RETURN { i: INDEX_OF("😀", "\\ud83d") }', [{ i: -1 }])).toBe("undecided");
    expect(await verdictOn('WHERE ?n = 0 RETURN { i: INDEX_OF("😀", "😀") }', [{ i: -1 }])).toBe("different");
  });

  test("any failure that the query can meet may be reported, and no other", async () => {
    const source = `${MATCH} RETURN { a: 1 / ?n, b: ?s + 1 }`;
    const verdictWith = async (value) =>
      (await compareEngines(source, layer, { compiled: interpret(`${MATCH} RETURN { a: ${value} }`) })).verdict;
    expect(await verdictWith("1 / 0")).toBe("same");
    expect(await verdictWith("?s + 1")).toBe("same");
    expect(await verdictWith("DATE(?s)")).toBe("different");
    expect(await verdictWith("1")).toBe("different");
  });

  test("a failure in a row that is cut need not be reported", async () => {
    const compiled = interpret(`${MATCH} WHERE ?n > 0 RETURN { a: 1 / ?n } LIMIT 1`);
    expect(await compareEngines(`${MATCH} RETURN { a: 1 / ?n } LIMIT 1`, layer, { compiled })).toMatchObject({
      verdict: "same",
    });
  });
});

describe("a row that fails must be one that is cut, and excuses no other", () => {
  // It fails for d, whose n is 0 and whose weight is the greatest.
  const SOUND = "RETURN { s: ?s, z: 0 * (1 / ?n) }";
  const engineGiving = (tail, names) => {
    const rows = [...names].map((s) => ({ s, z: 0 }));
    return giving(`${MATCH} ${tail.replaceAll("1 / ?n", "1 / 1")}`, rows);
  };

  test.each([
    [`${SOUND} ORDER BY ?w LIMIT 2`, ["ab"], ["bc", "ba", "a"]],
    [`${SOUND} ORDER BY ?w DESC LIMIT 2`, [], ["cb", "c"]],
    [`${SOUND} ORDER BY ?w DESC LIMIT 2 OFFSET 1`, ["cb"], ["ba"]],
    [`${SOUND} ORDER BY ?w OFFSET 1`, [], ["bc"]],
    [`${SOUND} LIMIT 3`, ["abc", "cab"], ["ab"]],
    [`${SOUND} LIMIT 4 DISTINCT`, [], ["abc"]],
    [`${SOUND} ORDER BY s LIMIT 2 DISTINCT`, ["ab"], ["bc", "a", ""]],
    [`${SOUND} ORDER BY 1 / ?n, ?w LIMIT 2`, ["ca"], ["ab", "cb"]],
    [`${SOUND} ORDER BY 1 / ?n, ?w LIMIT 1 OFFSET 1`, ["c", "a"], ["b"]],
    [`${SOUND} ORDER BY ?w DESC, 1 / ?n LIMIT 1`, [], ["c"]],
    [`WHERE ?t ~ "fox" ${SOUND} TOP 2`, [], ["ab", "a"]],
    [`WHERE ?t ~ "fox" ${SOUND} TOP 2 OFFSET 1`, ["a"], ["b", ""]],
    [`WHERE ?t ~ "fox" ${SOUND} TOP 2 DISTINCT`, [], ["a", "ab"]],
    [`WHERE ?t ~ "x" OR true ${SOUND} TOP 2 DISTINCT`, ["ca"], ["ab"]],
    ["GROUP BY ?s, 1 / ?n RETURN { s: ?s, z: 0 * 0.5 } ORDER BY s LIMIT 2", ["ab"], ["bc", "a"]],
  ])("%s", async (tail, right, wrong) => {
    const verdictOn = async (names) =>
      (await compareEngines(`${MATCH} ${tail}`, layer, { compiled: engineGiving(tail, names) })).verdict;
    for (const names of right) expect(await verdictOn(names), names).toBe("same");
    for (const names of wrong) expect(await verdictOn(names), names).toBe("different");
  });
});

describe("what it does not", () => {
  test.each([[{ z: -0 }], [{ z: "0" }], [{ z: 0, y: undefined }], [{}]])("the row %j is not { z: 0 }", async (row) => {
    expect(await verdictOn("WHERE ?n = 0 RETURN { z: ?n }", [row])).toBe("different");
  });

  test("a wrong document", async () => {
    const compiled = interpret(`${MATCH} RETURN { n: 1.0 }`);
    await expect(assertEnginesAgree(`${MATCH} RETURN { n: 1 }`, layer, { compiled })).rejects.toThrow(
      /document.*float/,
    );
  });

  test("an exception that is no diagnostic", async () => {
    const compiled = { fingerprint: "0", async: () => Promise.reject(new TypeError("oops")) };
    expect(await compareEngines(MATCH, layer, { compiled })).toMatchObject({ verdict: "different", reason: /oops/ });
  });
});

test("by default it compiles the query itself", async () => {
  const comparison = await assertEnginesAgree(`${MATCH} WHERE ?n = $n`, layer, { params: { n: 1 } });
  expect(comparison).toMatchObject({ verdict: "same", rowCount: 2 });
});

test("it gives up on what is too large for the interpreter", async () => {
  const { verdict, reason } = await compareEngines(MATCH, layer, { maxRows: 2 });
  expect([verdict, reason]).toEqual(["undecided", expect.stringContaining("too large")]);
});

test("it can give up by work, which no machine's speed changes", async () => {
  const source = "MATCH ?a {}, ?b {}, ?c {}";
  expect(await compareEngines(source, layer, { maxSteps: 100 })).toMatchObject({ verdict: "undecided" });
  expect(await compareEngines(source, layer, { maxSteps: 1000 })).toMatchObject({ verdict: "same" });
});

test("it can run the query several times", async () => {
  const [right, wrong] = [interpret(MATCH), interpret(`${MATCH} LIMIT 1`)];
  const verdictOf = async (runs) => {
    let count = 0;
    const compiled = {
      fingerprint: right.fingerprint,
      async: (...given) => (++count < 3 ? right : wrong).async(...given),
    };
    return await compareEngines(MATCH, layer, { compiled, runs });
  };
  expect(await verdictOf(2)).toMatchObject({ verdict: "same" });
  expect(await verdictOf(3)).toMatchObject({ verdict: "different", reason: expect.stringMatching(/^On run 3/) });
});

test("it refuses bad arguments", async () => {
  for (const given of [
    ["MATCH", layer],
    [MATCH, []],
    [MATCH, layer, { compiled: {} }],
    [MATCH, layer, { maxRows: -1 }],
    [MATCH, layer, { runs: 0 }],
    [MATCH, layer, { maxSteps: "many" }],
  ]) {
    await expect(compareEngines(...given)).rejects.toBeInstanceOf(EigenQLError);
  }
});

test("a layer shrinks to what shows the fault", async () => {
  const shows = async (resources) => resources.some(({ n }) => n === 2);
  expect(await shrinkLayer([...layer.resources()], shows)).toEqual([{ "@id": "urn:c", n: 2 }]);
});

describe("layers that fit a query", () => {
  test.each([
    'USING "urn:shop:Order" MATCH Order(?o) { quantity: ?q, customer: ?c }, ?c { city: "Oslo" } WHERE ?q > 1000 RETURN { o: ?o }',
    'MATCH Dog(?d) { tags: [... "old" ...], pair: [?a, ?b] } WHERE ?d.owner.name LIKE "A_n%", ?a IN [17, 19] RETURN { b: ?b }',
    'MATCH ?p { price: ?x, day: ?d } WHERE ?x >= $least AND ?x * 2 < 1e6, DATE(?d) > "2020-01-01" RETURN { x: ?x } LIMIT $n',
    `DEFINE Up(?x, ?z) FROM MATCH ?x { parent: ?z }
     DEFINE Up(?x, ?z) FROM MATCH ?x { parent: ?y }, Up(?y, ?z)
     MATCH Up($who, ?a), ?a { name: "Eve" }, NOT ?a { hidden: true } RETURN { a: ?a }`,
    "MATCH ?a { knows: [... ?b ...] }, ?b { knows: [... ?c ...] }, ?c { knows: [... ?a ...] } WHERE ?a <> ?b",
    "MATCH ?o { item: ?i, amount: ?n } GROUP BY ?i RETURN { name: ?i.name, total: SUM(?n) }",
    'MATCH Note(?n) { body: ?b } WHERE ?b ~ "red kites" RETURN { n: ?n } TOP 3',
    "MATCH ?x { a: ?a } RETURN { a: ?a } ORDER BY a LIMIT 10 OFFSET 20",
    "MATCH ?x { a: ?a, b: ?b } WHERE ?a * ?b > 1000",
    "MATCH ?x { name: ?n } WHERE LENGTH(?n) >= 20",
    'MATCH ?p { name: $name, boss+: ?above }, ?above { role: "head" } RETURN { above: ?above.name }',
    "MATCH ?item IN $items, ?sku = ?item.sku, ?sku { cost: ?c } RETURN { line: ?c * ?item.qty }",
    "MATCH ?a { n: ?n }, ?m = ?n + 1, ?b { m: ?m }",
    'MATCH Customer(?c) WHERE EXISTS(MATCH Order(?o) { customer: ?c, status: "open" } WHERE ?o.total > 500)',
    "MATCH Customer(?c), ?t IN [MATCH Order(?o) { customer: ?c, total: ?u } RETURN ?u ORDER BY ?u DESC LIMIT 3]",
    "MATCH Order(?o) { customer: ?c } GROUP BY ?c HAVING COUNT(?o) > 2",
    'MATCH ?p { name: ?n, city: ?c } WHERE STARTS_WITH(LOWER(?n), "van "), ?c = COALESCE($city, ?c)',
    'MATCH ?e { at: ?t, tags: ?s } RETURN { ms: EPOCH(?t), tags: JOIN(?s, ","), first: ?e.scores[0] }',
    `DEFINE Fare($from, MIN(0))
     DEFINE Fare(?b, MIN(?s + ?p)) FROM MATCH Fare(?a, ?s), Flight(?f) { from: ?a, to: ?b, price: ?p }
     MATCH Fare(?airport, ?fare) WHERE ?airport <> $from`,
    "DEFINE Spent(?c, SUM(?t)) FROM MATCH Order(?o) { customer: ?c, total: ?t } MATCH Spent(?c, ?s), ?c { vip: true }",
  ])("often give rows for %s", (source) => {
    const query = interpret(source);
    const counts = fc.sample(trialsFor(source), { seed: 1, numRuns: 100 }).map(({ resources, params }) => {
      try {
        return query(Layer.from(resources), params).rowCount;
      } catch (error) {
        expect(error.phase).toBe("evaluation");
        return 0;
      }
    });
    expect(counts.filter((count) => count > 0).length).toBeGreaterThan(50);
  });

  test("have more matches than a LIMIT keeps", async () => {
    const source = "MATCH ?x { a: ?a } RETURN { a: ?a } ORDER BY a LIMIT 10";
    const compiled = interpret(source.replace("10", "11"));
    const property = fc.asyncProperty(trialsFor(source), async ({ resources }) => {
      await assertEnginesAgree(source, Layer.from(resources), { compiled });
    });
    expect((await fc.check(property, { seed: 1 })).counterexample[0].resources).toHaveLength(11);
  });

  test("have near misses, which tell < from <=", async () => {
    const source = "MATCH ?x { age: ?a } WHERE ?a < 4711 RETURN { x: ?x }";
    const compiled = interpret(source.replace("<", "<="));
    const property = fc.asyncProperty(trialsFor(source), async ({ resources }) => {
      await assertEnginesAgree(source, Layer.from(resources), { compiled });
    });
    const { counterexample } = await fc.check(property, { seed: 1 });
    expect(counterexample[0].resources).toEqual([{ "@id": expect.any(String), "urn:example:age": 4711 }]);
  });
});
