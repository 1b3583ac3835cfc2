// Pins every member of the store that a module of abi/1 can reach. If this fails, committed modules break.
import { cheapest, Dictionary, defineQuery, follow, Marks, share, shortest, UNKNOWN } from "eigenql/abi/1";
import { describe, expect, test } from "vitest";
import { LAYER_KINDS } from "./layer-kinds.js";

const IS_A = "urn:eigenius:core:is_a";
const HOME = { [IS_A]: ["urn:t:Place"], "urn:t:name": "den" };
const RESOURCES = [
  { "@id": "a", [IS_A]: ["urn:t:Dog"], "urn:t:name": "Rex", age: 7, likes: ["b", "c", "b"], friend: "c", home: HOME },
  { "@id": "b", [IS_A]: ["urn:t:Place"], "urn:t:name": "park" },
  { "@id": "c", [IS_A]: ["urn:t:Dog"], "urn:t:name": "Zoë", age: "old", likes: ["b"], friend: "nobody" },
  { "@id": "d", [IS_A]: ["urn:t:Dog"], age: 7, likes: "b", friend: "c" },
];

/** The `layer` that a module's function is given. */
function viewOf(layer) {
  const patterns = ["Dog", "Place"].map((text) => ({ text, quoted: false, at: [] }));
  let view;
  const query = defineQuery({ fingerprint: "", parameters: [], columns: [], classes: { patterns } }, (given) => {
    view = given;
    return () => 0;
  });
  query(layer);
  return view;
}

describe.each(LAYER_KINDS)("on a layer that is %s", (_, make) => {
  const layer = viewOf(make(RESOURCES));
  // Taken first, as modules may: it must grow as columns number more values.
  const { values, nodeCount } = layer;
  const [a, b, c, d] = RESOURCES.map((resource) => layer.idOf(resource["@id"]));
  const named = (ids) => Array.from(ids, (id) => values[id]);
  const dogs = layer.topLevel(0);
  const at = (array) => [0, a, b, c, d].map((id) => array[id]);

  test("layer: values, nodeCount, idOf and take", () => {
    expect(named([0, a, d])).toEqual([undefined, "a", "d"]);
    expect(Math.max(a, b, c, d, layer.idOf(HOME))).toBeLessThan(nodeCount);
    expect(layer.idOf("missing")).toBe(UNKNOWN);
    expect(values[layer.idOf(HOME)]).toEqual(HOME);
    expect(layer.take(layer.idOf(HOME))).toEqual(HOME);
    expect(layer.take(layer.idOf(HOME))).not.toBe(values[layer.idOf(HOME)]);
  });

  test("tables: topLevel, nodes, subjects, has, property and key", () => {
    expect(named(layer.topLevel().subjects)).toEqual(["a", "b", "c", "d"]);
    expect(named(layer.topLevel(1).subjects)).toEqual(["b"]);
    expect(named(layer.nodes(1).subjects)).toEqual(["b", HOME]);
    expect(layer.nodes().subjects).toHaveLength(5);
    expect(at(dogs.has)).toEqual([0, 1, 0, 1, 1]);
    expect(dogs.has).toHaveLength(nodeCount);
    expect(named(dogs.property("name").subjects)).toEqual(["a", "c"]);
    expect(named(dogs.key("urn:t:name").subjects)).toEqual(["a", "c"]);
    expect(dogs.key("name").subjects).toHaveLength(0);
  });

  test("columns: has, values, numbers, ids, nodes, length, item and take", () => {
    const age = dogs.property("age");
    for (const form of ["has", "values", "numbers", "ids", "nodes"]) expect(age[form]).toHaveLength(nodeCount);
    expect(at(age.has)).toEqual([0, 1, 0, 1, 1]);
    expect(at(age.values)).toEqual([undefined, 7, undefined, "old", 7]);
    expect(at(age.numbers)).toEqual([NaN, 7, NaN, NaN, 7]);
    expect(named(at(age.ids))).toEqual([undefined, 7, undefined, "old", 7]);
    expect(at(dogs.property("friend").nodes)).toEqual([0, c, 0, 0, c]);
    expect(follow(a, [dogs.property("home").nodes])).toBe(layer.idOf(HOME));
    const likes = dogs.property("likes");
    expect(at(likes.length.values)).toEqual([undefined, 3, undefined, 1, undefined]);
    expect(at(likes.item(1).ids)).toEqual([0, c, 0, 0, 0]);
    expect(likes.take(a)).toEqual(["b", "c", "b"]);
    expect(likes.take(a)).not.toBe(likes.values[a]);
  });

  test("links: whole, elements, distinct, subjects and targets", () => {
    const pairs = ({ subjects, targets }) => named(subjects).map((subject, i) => subject + values[targets[i]]);
    expect(pairs(dogs.property("friend").whole)).toEqual(["ac", "cnobody", "dc"]);
    expect(pairs(dogs.property("likes").elements)).toEqual(["ab", "ac", "ab", "cb"]);
    expect(pairs(dogs.property("likes").elements.distinct)).toEqual(["ab", "ac", "cb"]);
  });

  test("indexes: forward, backward, start, to, limit, size, degree, count and fanout", () => {
    const { forward, backward } = dogs.property("likes").elements;
    const partners = ({ start, to }, key) => named(to.subarray(start[key], start[key + 1]));
    expect(partners(forward, a)).toEqual(["b", "c", "b"]);
    expect(partners(backward, b)).toEqual(["a", "a", "c"]);
    expect(Math.min(forward.limit, backward.limit)).toBeGreaterThanOrEqual(nodeCount);
    expect(backward.size).toBe(4);
    expect([b, d, UNKNOWN].map((key) => backward.degree(key))).toEqual([3, 0, 0]);
    expect([a, c, d].map((subject) => backward.count(b, subject))).toEqual([2, 1, 0]);
    expect([backward.fanout(), forward.fanout(dogs.subjects)]).toEqual([2, 4 / 3]);
    expect(at(new Marks(values.length).of(forward, a))).toEqual([0, 0, 2, 1, 0]);
  });

  test("statistics", () => {
    const names = dogs.property("name");
    expect(share(names.has, dogs.subjects)).toBe(2 / 3);
    expect(shortest([dogs.subjects, names.subjects])).toBe(names.subjects);
    expect(cheapest([2, 1, 1])).toBe(1);
  });
});

test("a dictionary of a run's own numbers equal values alike", () => {
  const dictionary = new Dictionary();
  const values = [undefined, "1", 1, { a: 1, b: [2] }, { b: [2], a: 1 }, null, 0, -0];
  expect(values.map((value) => dictionary.intern(value))).toEqual([0, 1, 2, 3, 3, 4, 5, 5]);
});
