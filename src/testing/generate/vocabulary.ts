import type { Embedded, Value } from "../../../runtime/values.js";
import { IS_A } from "../../../runtime/vocabulary.js";
import type { Random } from "../random.js";

/** Generated layers and programs share a few names and values, so that programs often have matches. */
export const NS = "urn:t:";

export const CLASSES = ["A", "B", "C"];

export type Sort = "node" | "number" | "string" | "text" | "boolean" | "array" | "embedded" | "any";

export interface Property {
  readonly name: string;
  readonly sort: Sort;
  /** For an array, its elements' sort. */
  readonly element?: Sort;
}

export const PROPERTIES: readonly Property[] = [
  { name: "next", sort: "node" },
  { name: "link", sort: "node" },
  { name: "links", sort: "array", element: "node" },
  { name: "size", sort: "number" },
  { name: "weight", sort: "number" },
  { name: "name", sort: "string" },
  { name: "flag", sort: "boolean" },
  { name: "tags", sort: "array", element: "string" },
  { name: "marks", sort: "array", element: "number" },
  { name: "part", sort: "embedded" },
  { name: "parts", sort: "array", element: "embedded" },
  { name: "misc", sort: "any" },
  { name: "text", sort: "text" },
];

/** The nodes that programs name. A layer has these first. */
export const NAMED_NODES = 4;

export const nodeIri = (index: number): string => `${NS}n${index}`;

const ODD_NUMBERS = [-1, 0.5, 2.5, -1.5, 0.1, 0.7, 10, 2 ** 31, 2 ** 53 - 1, 1e308];
const ODD_STRINGS = [
  ...["", "A", "abc", "1", "true", "a%", "a\nb", "(", "é", "\u{1f600}", "\uff5e", "__proto__", "\ud800"],
  ...["2024-02-29", "2023-02-29", "2024-01-01T10:00:00Z", "2024-01-01T24:00:00+01:00"],
];
const WORDS = ["fox", "runs", "running", "Fox", "the", "den", "foxes", "café", "can't", "3.14"];

const wordsOf = (random: Random, most: number): string =>
  random.list(1, most, () => WORDS[Math.min(random.below(WORDS.length), random.below(WORDS.length))]).join(" ");

export const searchText = (random: Random): string =>
  random.chance(0.03) ? "" : wordsOf(random, random.pick([1, 2, 3]));

function embedded(random: Random, nodes: number, depth: number): Embedded {
  const properties = PROPERTIES.filter(({ name }) =>
    random.chance(["size", "name", "next"].includes(name) ? 0.6 : 0.08),
  );
  return Object.fromEntries([
    ...random
      .shuffled(properties)
      .map((property) => [NS + property.name, valueFor(property, random, nodes, depth + 1)]),
    ...(random.chance(0.4) ? [[IS_A, [NS + random.pick(CLASSES)]]] : []),
    ...(random.chance(0.1) ? [["@id", nodeIri(random.below(nodes))]] : []),
  ]);
}

const MAX_DEPTH = 3;

/** A random value of the sort. `nodes` is the layer's size. */
export function valueFor(
  { sort, element }: Omit<Property, "name">,
  random: Random,
  nodes = NAMED_NODES,
  depth = 0,
): Value {
  switch (sort) {
    case "node":
      return nodeIri(random.below(nodes));
    case "number":
      return random.chance(0.12)
        ? random.pick(ODD_NUMBERS)
        : random.below(nodes > 30 && random.chance(0.5) ? nodes : 4);
    case "string":
      if (nodes > 30 && random.chance(0.4)) return random.pick(["a", "ab", "b", "2024-0"]) + random.below(nodes);
      return random.chance(0.2) ? random.pick(ODD_STRINGS) : random.pick(["a", "b", "ab"]);
    case "text":
      return wordsOf(random, 6);
    case "boolean":
      return random.chance(0.5);
    case "array":
      return random.list(0, depth < MAX_DEPTH ? 3 : 0, () =>
        !element && random.chance(0.15) ? null : valueFor({ sort: element ?? "any" }, random, nodes, depth + 1),
      );
    case "embedded":
      return depth < MAX_DEPTH ? embedded(random, nodes, depth) : {};
    case "any":
      return valueFor(
        { sort: random.pick(["number", "string", "node", "boolean", "array", "embedded"]) },
        random,
        nodes,
        depth,
      );
  }
}
