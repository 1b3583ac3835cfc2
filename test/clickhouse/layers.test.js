import { compile } from "eigenql";
import { connect } from "eigenql/clickhouse";
import { writerFor } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { expect, test } from "vitest";
import { compareOn, onBoth, people, ruleOf } from "./support.js";

const IS_A = "urn:eigenius:core:is_a";
const COUNT = "MATCH ?x {} RETURN { n: COUNT(?x) }";

onBoth("pushed layers", (context) => {
  const tables = async (db) => db.sweep({ olderThanMs: 0 });

  test("any name is only data, and a layer can be opened, listed and dropped", async () => {
    const { db } = context;
    const name = "a'; DROP TABLE eigenql_layers -- \\ \0 é \ud800";
    await db.push(name, people(3));
    expect(await db.list()).toContain(name);
    const opened = await db.open(name);
    const text = "') OR 1 --\\";
    expect((await opened.query("MATCH ?x { age: 1 } RETURN { t: $t || ?x }", { t: text })).rows).toEqual([
      { t: `${text}p1` },
    ]);
    expect([await db.drop(name), await db.drop(name)]).toEqual([true, false]);
    expect(await ruleOf(db.open(name))).toBe("unknown_layer");
    expect(await ruleOf(opened.query(COUNT))).toBe("unknown_layer");
    expect(await tables(db)).toBe(0);
  });

  test("an empty layer, and one of resources without properties", async () => {
    expect((await (await context.db.push("few", [])).query(COUNT)).rows).toEqual([{ n: 0 }]);
    expect((await (await context.db.push("few", [{ "@id": "a" }])).query(COUNT)).rows).toEqual([{ n: 1 }]);
  });

  test("a later file replaces a resource without a trace, and an equal repeat counts once", async () => {
    const old = { "@id": "a", [IS_A]: ["t:Old"], part: { [IS_A]: ["t:Part"], n: 1 } };
    const kept = { "@id": "b", x: 1, y: [2] };
    const remote = await context.db.push("files", [
      { layer: 0, resources: [old, kept, { y: [2], x: 1, "@id": "b" }] },
      { layer: 1, resources: [{ "@id": "a", x: 5 }] },
    ]);
    expect(remote.size).toBe(2);
    const { rows } = await remote.query("MATCH ?r {} RETURN { r: RESOURCE(?r) } ORDER BY ?r");
    expect(rows).toEqual([{ r: { "@id": "a", x: 5 } }, { r: kept }]);
    expect(await ruleOf(remote.query("MATCH Part(?p)"))).toBe("unknown_class");
    expect((await remote.query('MATCH ?p = { n: 1, "urn:eigenius:core:is_a": ["t:Part"] }, ?p {}')).rowCount).toBe(0);
  });

  test.each([
    ["duplicate_id", [{ "@id": "p1", age: "other" }], /"p1"/],
    ["missing_id", [{ age: 1 }], /Resource 6 /],
    ["invalid_value", [{ "@id": "x", a: [Number.NaN] }], /Resource 6 holds NaN/],
    ["invalid_value", ["text"], /Resource 6 is a string/],
  ])("a push that fails with %s leaves the old layer, and no table", async (rule, bad, message) => {
    const old = await context.db.push("kept", people(2));
    const error = await context.db.push("kept", [...people(5), ...bad]).catch((thrown) => thrown);
    expect(error).toMatchObject({ rule, message: expect.stringMatching(message) });
    expect((await old.query(COUNT)).rows).toEqual([{ n: 2 }]);
    expect(await tables(context.db)).toBe(0);
  });

  test("look-ups and both kinds of join are right on a layer of several granules", async () => {
    const layer = Layer.from(people(40_000));
    const progress = [];
    const remote = await context.db.push("many", people(40_000), { onProgress: (count) => progress.push(count) });
    expect([progress[0] < 40_000, progress.at(-1)]).toEqual([true, 40_000]);
    for (const source of [
      'MATCH "p39999" { boss+: ?b } RETURN { b: ?b, boss: ?b.boss.age } ORDER BY ?b',
      'MATCH ?p { boss+: "p20" } RETURN { n: COUNT(?p), sum: SUM(?p.age) }',
      'MATCH ?b { boss+: "p500" }, ?p { boss: ?b, age: ?age } RETURN { n: COUNT(DISTINCT ?age) }',
      "MATCH ?p { boss: ?b, age: ?a }, ?b { age: ?a }, NOT ?c { boss: ?p } RETURN { p: ?p } ORDER BY ?p DESC LIMIT 5",
    ]) {
      expect((await remote.query(source)).rows, source).toEqual(compile(source)(layer).rows);
    }
  });

  test("without a cluster the server works alone, and does not read a cluster's layer", async () => {
    const layer = Layer.from(people(60));
    await context.db.push("spread", layer);
    const alone = await connect({ url: context.options.url });
    const remote = await alone.push("alone", layer);
    const source =
      "MATCH ?p { boss+: ?b }, NOT ?c { boss: ?p } GROUP BY ?b.age RETURN { n: COUNT(DISTINCT ?p), age: ?b.age, most: MAX([MATCH ?q { boss: ?b } RETURN ?q]) }";
    expect(await compareOn(remote, layer, source)).toMatchObject({ verdict: "same", rowCount: 20 });
    await expect(alone.open("spread")).rejects.toThrow(/pushed to the 2 shards of the cluster "c"/);
    await alone.close();
    expect(await ruleOf(remote.query(COUNT))).toBe("invalid_argument");
  });

  test("formats that need only rows work, and the others are refused", async () => {
    const source = "MATCH ?p { age: ?age } RETURN { p: ?p, age: ?age } ORDER BY ?p";
    const result = await (await context.db.push("few", people(3))).query(source);
    const local = compile(source)(Layer.from(people(3)));
    for (const name of ["eigon", "cbor", "rows", "jsonl", "csv", "table"])
      expect([...writerFor(name).write(result)]).toEqual([...writerFor(name).write(local)]);
    for (const name of ["neo4j", "jolt", "graph", "toon"])
      expect(() => [...writerFor(name).write(result)]).toThrow(/not_supported/);
  });

  test("limits are kept, and long lists and chains work or are refused", async () => {
    const remote = await context.db.push("few", people(9));
    const all = "MATCH ?p {} RETURN { p: ?p }";
    expect((await remote.query(all, {}, { maxRows: 9 })).rowCount).toBe(9);
    await expect(remote.query(all, {}, { maxRows: 8 })).rejects.toThrow(/maxRows/);
    const endless = "DEFINE N(0) DEFINE N(?n + 1) FROM MATCH N(?n) WHERE true MATCH N(?n)";
    await expect(remote.query(endless, {}, { maxFacts: 3 })).rejects.toThrow(/maxFacts.*`N`/);
    await expect(remote.query(endless, {}, { maxRounds: 3 })).rejects.toThrow(/maxRounds/);

    const count = async (condition, params) =>
      (await remote.query(`MATCH ?p { age: ?a } WHERE ${condition}`, params)).rowCount;
    const range = (length) => Array.from({ length }, (_, i) => i + 7);
    expect(await count("?a IN $list", { list: range(100_000) })).toBe(2);
    expect(
      await count(
        range(500)
          .map((i) => `?a > ${i}`)
          .join(" OR "),
      ),
    ).toBe(1);
    expect(await count(`?a${" + 1".repeat(100)} > 107`)).toBe(1);
    expect(await ruleOf(count(`?a${" + 1".repeat(5000)} > 0`))).toBe("not_supported");
  });
});
