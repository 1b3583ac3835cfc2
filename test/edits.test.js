import { compile } from "eigenql";
import { writerFor } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { pack, unpack } from "eigenql/snapshot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { PatchedColumn } from "../runtime/store/patched.ts";

const CORE = "urn:eigenius:core:";
const IS_A = `${CORE}is_a`;
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const dog = (id, more) => ({ "@id": id, [IS_A]: ["urn:t:Dog"], name: id.toUpperCase(), ...more });
const idsOf = (layer) => [...layer.resources()].map((resource) => resource["@id"]);
const ask = (source, layer, params) => compile(source)(layer, params).rows.map((row) => Object.values(row).join(" "));

describe.each([
  ["objects", (resources) => Layer.from(resources)],
  ["a snapshot", (resources) => unpack(pack(Layer.from(resources)))],
])("edits of %s", (_, make) => {
  const DOGS = [
    dog("a", { likes: ["b"], boss: "x" }),
    dog("b", { likes: ["a", "c"], boss: "a" }),
    dog("c", { boss: "a" }),
  ];

  test("a replaced resource keeps its position, and one that was removed comes back last", () => {
    const layer = make(DOGS)
      .extend([dog("d"), dog("b", { age: 1 })])
      .without(["a", "missing"]);
    expect([idsOf(layer), layer.size, layer.get("a")]).toEqual([["b", "c", "d"], 3, undefined]);
    expect(layer.get("b")).toEqual(dog("b", { age: 1 }));
    expect(idsOf(layer.extend([dog("a")]))).toEqual(["b", "c", "d", "a"]);
  });

  test("older layers and siblings keep their own answers", () => {
    const query = compile("MATCH Dog(?d) { boss: $boss } RETURN { d: ?d } ORDER BY ?d");
    const base = make(DOGS);
    const moved = base.extend([dog("b", { boss: "c" })]);
    const layers = [base, moved, base.without(["c"]), moved.extend([dog("e", { boss: "a" })]), moved, base];
    const answers = layers.map((layer) => query(layer, { boss: "a" }).rows.map(({ d }) => d));
    expect(answers.map(String)).toEqual(["b,c", "c", "b", "c,e", "c", "b,c"]);
  });

  test("a reference follows its resource as that comes and goes", () => {
    const bosses = "MATCH ?d { boss: ?b }, ?b { name: ?n } RETURN { d: ?d, n: ?n } ORDER BY ?d";
    const base = make(DOGS);
    expect(ask(bosses, base)).toEqual(["b A", "c A"]);
    expect(ask(bosses, base.extend([dog("x")]))).toEqual(["a X", "b A", "c A"]);
    expect(ask(bosses, base.without(["a"]))).toEqual([]);
  });

  test("links through arrays are patched in both directions", () => {
    const layer = make(DOGS).extend([dog("a", { likes: ["c", "c"] }), dog("d", { likes: ["a"] })]);
    const pairs = "MATCH Dog(?a) { likes: [... ?b ...] } RETURN { a: ?a, b: ?b } ORDER BY ?a, ?b";
    expect(ask(pairs, layer)).toEqual(["a c", "a c", "b a", "b c", "d a"]);
    expect(ask("MATCH Dog(?a) { likes: [... $b ...] } RETURN { a: ?a } ORDER BY ?a", layer, { b: "c" })).toEqual([
      "a",
      "a",
      "b",
    ]);
    expect(ask("MATCH Dog($a) { likes: [... ?b ...] } RETURN { b: ?b }", layer, { a: "d" })).toEqual(["a"]);
  });

  test("classes and properties mean what they would in a fresh layer", () => {
    const base = make([dog("a"), { "@id": "p", [IS_A]: ["urn:t:Puppy"], "urn:t:toy": "ball" }]);
    const dogs = "MATCH Dog(?d) {} RETURN { d: ?d } ORDER BY ?d";
    expect(ask(dogs, base)).toEqual(["a"]);
    const related = base.extend([{ "@id": "urn:t:Puppy", [`${CORE}subclass_of`]: ["urn:t:Dog"] }]);
    expect(ask(dogs, related)).toEqual(["a", "p"]);
    expect(() => ask(dogs, base.without(["a"]))).toThrow(/unknown_class/);
    const toys = "MATCH ?d { toy: ?t } RETURN { t: ?t } ORDER BY ?t";
    expect(ask(toys, base)).toEqual(["ball"]);
    expect(ask(toys, base.extend([dog("a", { toy: "stick" })]))).toEqual(["ball", "stick"]);
  });

  test("an embedded resource lasts as long as something holds it", () => {
    const home = { room: { [IS_A]: ["urn:t:Room"] } };
    const base = make([dog("a", { home }), dog("b", { homes: [home] })]);
    const rooms = "MATCH Room(?r) {}, ?h { room: ?r }, ?d { homes: [... ?h ...] } RETURN { d: ?d }";
    expect(ask(rooms, base.without(["a"]))).toEqual(["b"]);
    expect(() => ask(rooms, base.without(["a"]).extend([dog("b")]))).toThrow(/unknown_class/);
    const held = "MATCH ?h { room: ?r }, ?d { home: ?h } RETURN { d: ?d }";
    expect(ask(held, base.without(["a", "b"]).extend([dog("c", { home })]))).toEqual(["c"]);
  });

  test("formats number nodes by their positions", () => {
    const layer = make(DOGS)
      .without(["a"])
      .extend([dog("d", { boss: "c" }), dog("a")]);
    const query = compile("MATCH Dog(?d) {} RETURN { d: ?d } ORDER BY ?d");
    const written = (each) => [...writerFor("jolt", { view: "neighbors" }).write(query(each))].join("");
    expect(written(layer)).toBe(written(Layer.from(layer.resources())));
  });

  test("a column that an edit leaves alone is the parent's", () => {
    const base = make(DOGS);
    const { store } = base.extend([
      { ...DOGS[0], boss: "c" },
      { "@id": "cat", name: "Tom" },
    ]);
    const name = (key) => ({ classes: ["urn:t:Dog"], withEmbedded: false, keys: [key] });
    for (const key of ["name", "likes"]) expect(store.column(name(key))).toBe(base.store.column(name(key)));
    expect(store.column(name("boss"))).not.toBe(base.store.column(name("boss")));
  });

  test.each([
    "MATCH $d { size: 99 } RETURN { all: [MATCH Dog(?e) { boss: $d, likes: [... ?l ...] } RETURN ?l] }",
    'MATCH Dog(?e) { boss: "d1" } RETURN { e: ?e } ORDER BY ?e.size LIMIT 2',
  ])("a look-up after an edit copies no column: %s", (source) => {
    const base = make(many(2000, (i) => dog(`d${i}`, { boss: `d${i >> 2}`, size: i % 7, likes: ["x"] })));
    const query = compile(source);
    query(base, { d: "d1" });
    const copies = ["listSubjects", "fillIds", "fillNumbers"].map((name) => vi.spyOn(PatchedColumn.prototype, name));
    onTestFinished(() => vi.restoreAllMocks());
    query(base.extend([dog("new", { boss: "d1", size: 1, likes: ["y"] })]), { d: "d1" });
    expect(copies.map((spy) => spy.mock.calls.length)).toEqual([0, 0, 0]);
  });

  test("many edits keep neither their layers nor their values", () => {
    const query = compile("MATCH Dog(?d) { note: $note } RETURN { d: ?d }");
    let layer = make(many(100, (i) => dog(`d${i}`)));
    for (let i = 0; i < 1500; i++) {
      const note = String(i).padEnd(4000, ".");
      layer = layer.extend([dog(`new${i}`, { note })]).without([`new${i - 1}`]);
      expect(query(layer, { note }).rows).toEqual([{ d: `new${i}` }]);
    }
    let depth = 0;
    for (let { store } = layer; store.parent; store = store.parent) depth++;
    expect(depth).toBeLessThan(4);
    expect(layer.store.dictionary.values.length).toBeLessThan(1000);
  });
});

test.each([["urn:a"], [[1]], [undefined], [null], [[{ "@id": "urn:a" }]]])("without refuses %j", (iris) => {
  expect(() => Layer.from([]).without(iris)).toThrow(/invalid_argument/);
});

describe("search after edits", () => {
  const index = (kind, more) => ({ "@id": kind, [IS_A]: [CORE + kind], [`${CORE}target_property`]: "text", ...more });
  const documents = many(300, (i) => ({ "@id": `d${i}`, text: `common word${i % 150} ${"pad ".repeat(i % 3)}` }));
  const edits = (base) => {
    const changed = base.extend([
      { "@id": "d5", text: "fresh common" },
      { ...documents[6], seen: true },
    ]);
    const large = changed.extend(many(200, (i) => ({ "@id": `e${i}`, text: documents[i].text })));
    return [base, changed, base.without(["d7", "d157"]), changed.extend([{ "@id": "a", text: "word7" }]), large];
  };
  const query = compile("MATCH ?d { text: ?t } WHERE ?t ~ $q RETURN { d: ?d } TOP 8");

  test("text ranks as in a fresh layer", () => {
    for (const layer of edits(Layer.from([index("TextIndex"), ...documents]))) {
      const fresh = Layer.from(layer.resources());
      for (const q of ["common", "fresh", "word7"]) expect(query(layer, { q }).rows).toEqual(query(fresh, { q }).rows);
    }
  });

  test("vectors rank as in a fresh layer, and each text is embedded once", () => {
    const vectors = index("VectorIndex", { [`${CORE}vec_model`]: "m", [`${CORE}vec_dim`]: 2 });
    const embed = (texts) => texts.map((text) => [text.length, text.charCodeAt(11) || 1]);
    const seen = [];
    const embedders = { m: (texts) => seen.push(...texts.filter((text) => text !== "query")) >= 0 && embed(texts) };
    for (const layer of edits(Layer.from([vectors, ...documents]))) {
      const expected = query(Layer.from(layer.resources()), { q: "query" }, { embedders: { m: embed } }).rows;
      expect(query(layer, { q: "query" }, { embedders }).rows).toEqual(expected);
    }
    expect(seen).toHaveLength(152);
    expect(new Set(seen).size).toBe(152);
  });
});
