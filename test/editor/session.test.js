// The playground's worker, without a browser.
import { beforeAll, expect, test } from "vitest";
import { browsingQuery, EXAMPLES } from "../../src/playground/examples.ts";
import { Session } from "../../src/playground/worker/session.ts";

const IS_A = "urn:eigenius:core:is_a";

async function open(files = {}, flags = "") {
  const session = new Session();
  const reply = (method, input) => session.answer({ method, input });
  const ask = async (method, input) => {
    const { output, error } = await reply(method, input);
    expect(error).toBeUndefined();
    return output;
  };
  const rows = async (source, params) =>
    (await ask("run", draft(source, params))).pages.flatMap((page) => JSON.parse(page));
  return { reply, ask, rows, summary: await ask("load", dataOf(files, flags)) };
}

const dataOf = (files, flags = "") => ({
  files: Object.entries(files).map(([name, bytes]) => ({ name, content: new Blob([bytes]) })),
  flags,
});
const draft = (source, params = {}) => ({ source, params: new Map(Object.entries(params)) });

let sample;
beforeAll(async () => {
  sample = await open();
});

test.each(EXAMPLES)(
  "the example $title has rows and no warning, and the engines agree",
  async ({ source, params, view }) => {
    // Counting as far as the example does would keep the interpreter busy for seconds.
    const example = draft(source, { ...params, last: "100" });
    const { rowCount, warnings } = await sample.ask("run", example);
    expect([rowCount > 1, warnings]).toEqual([true, ""]);
    expect((await sample.ask("compare", example)).verdict).toBe("same");
    if (view === "Graph") expect((await sample.ask("draw", { draft: example })).edges.length).toBeGreaterThan(3);
  },
);

test("a parameter is JSON or else a string, is missing if empty, and is never rounded", async () => {
  const source = 'MATCH "urn:hut:mill" {} RETURN { p: $p }';
  for (const [text, p] of [
    ["7", 7],
    ['"7"', "7"],
    ["Old Mill", "Old Mill"],
    ["[1]", [1]],
    ['""', ""],
  ])
    expect(await sample.rows(source, { p: text })).toEqual([{ p }]);
  expect((await sample.reply("run", draft(source, { p: "" }))).error).toMatch(/missing_parameter.*\^\^/s);
  expect((await sample.reply("run", draft(source, { p: "9007199254740993" }))).error).toMatch(/invalid_parameter/);
});

test("the picture has references and the query's relations, and neighbours on request", async () => {
  const source = `DEFINE Back(?b, ?a) FROM MATCH ?a { mentor: ?b }
    MATCH ?a { name: "Gus" }, Back(?b, ?a) RETURN { a: ?a, b: ?b }`;
  const { nodes, edges } = await sample.ask("draw", { draft: draft(source) });
  expect(nodes.map(({ label, type }) => `${type} ${label}`)).toEqual(["Keeper Gus", "Keeper Dara"]);
  expect(edges).toEqual([
    { from: "urn:keeper:Gus", to: "urn:keeper:Dara", label: "mentor", derived: false },
    { from: "urn:keeper:Dara", to: "urn:keeper:Gus", label: "Back", derived: true },
  ]);
  const around = await sample.ask("draw", { draft: draft(source), withNeighbours: true });
  expect(around.nodes.map(({ label }) => label).sort()).toEqual([
    "Ada",
    "Black Tarn Hut",
    "Dara",
    "Fen",
    "Gus",
    "Orchard Farm",
    "Quarry Inn",
  ]);
});

test("what is left out of a picture or a table is said, and a saved file has all", async () => {
  const { ask } = await open({
    "many.json": JSON.stringify(Array.from({ length: 710 }, (_, i) => ({ "@id": `n${i}`, i }))),
  });
  const pairs = draft("MATCH ?a { i: ?i }, ?b { i: ?j } RETURN { b: ?b }");
  expect(await ask("run", pairs)).toMatchObject({ rowCount: 504_100, sent: 500_000 });
  const saved = await ask("save", { draft: pairs, format: "csv" });
  expect((await saved.text()).split("\r\n")).toHaveLength(504_102);
  const each = await ask("draw", { draft: draft("MATCH ?a {} RETURN { a: ?a }") });
  expect([each.nodes.length, each.isPartial]).toEqual([300, true]);
});

test("the query for a class lists its instances, whatever their names", async () => {
  const odd = { "@id": "a", "Net total": 1, resource: 2, ORDER: 3, "": 4, 'q"\n': 5, "urn:x:name": 6, "urn:y:name": 7 };
  const { summary, rows } = await open({
    "odd.json": JSON.stringify([odd, { ...odd, "@id": "b", [IS_A]: ["urn:x:Two words"] }]),
  });
  const listed = await Promise.all(
    summary.classes.filter(({ count }) => count > 0).map((one) => rows(browsingQuery(one))),
  );
  expect(listed.map((found) => found.map((row) => Object.values(row).sort().join(""))).sort()).toEqual([
    ["1234567a"],
    ["1234567b"],
  ]);
});

test("a file that cannot be read is named with the place, and the data from before stays", async () => {
  const { reply, rows } = await open({ "a.json": '{ "@id": "a" }' });
  expect((await reply("load", dataOf({ "b.json": '[{ "@id": "b" },\n oops]' }))).error).toMatch(/^b\.json:2:2: error/);
  expect(await rows("MATCH ?x {} RETURN { x: ?x }")).toEqual([{ x: "a" }]);
});

test("the command line's options are taken as text", async () => {
  const files = { "my pets.csv": "no;Net weight;zip\n1;2,5;10\n2;NA;20\n" };
  const flags = `--id "my pets=no" --delimiter=';'\n--decimal , --missing NA --missing "" --type 'my pets.zip=string'`;
  const { rows, reply } = await open(files, flags);
  expect(await rows('MATCH ?p { zip: ?z } RETURN { z: ?z, w: ?p."Net weight" } ORDER BY z')).toEqual([
    { z: "10", w: 2.5 },
    { z: "20" },
  ]);
  const refusal = async (text) => (await reply("load", dataOf(files, text))).error;
  expect(await refusal("--lnk a.b=c")).toMatch(/no option "--lnk".*--link/s);
  expect(await refusal("--id")).toMatch(/--id needs a value/);
  expect(await refusal("--id no")).toMatch(/--id cannot be "no"\. Expected CLASS=COLUMN/);
  expect(await refusal("--context c.json")).toMatch(/"c\.json" is not among the open files/);
});
