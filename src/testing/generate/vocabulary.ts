import type { Embedded, Value } from "../../../runtime/values.js";
import { IS_A } from "../../../runtime/vocabulary.js";
import type { Dice } from "../dice.js";

/** Generated layers and programs share a few names and values, so that they often meet. */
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

const wordsOf = (dice: Dice, most: number): string =>
  dice.list(1, most, () => WORDS[Math.min(dice.below(WORDS.length), dice.below(WORDS.length))]).join(" ");

export const searchText = (dice: Dice): string => (dice.chance(0.03) ? "" : wordsOf(dice, dice.pick([1, 2, 3])));

function embedded(dice: Dice, nodes: number, depth: number): Embedded {
  const properties = PROPERTIES.filter(({ name }) => dice.chance(["size", "name", "next"].includes(name) ? 0.6 : 0.08));
  return Object.fromEntries([
    ...dice.shuffled(properties).map((property) => [NS + property.name, valueFor(property, dice, nodes, depth + 1)]),
    ...(dice.chance(0.4) ? [[IS_A, [NS + dice.pick(CLASSES)]]] : []),
    ...(dice.chance(0.1) ? [["@id", nodeIri(dice.below(nodes))]] : []),
  ]);
}

const DEEPEST = 3;

/** A value for a layer of so many nodes. */
export function valueFor({ sort, element }: Omit<Property, "name">, dice: Dice, nodes = NAMED_NODES, depth = 0): Value {
  switch (sort) {
    case "node":
      return nodeIri(dice.below(nodes));
    case "number":
      return dice.chance(0.12) ? dice.pick(ODD_NUMBERS) : dice.below(nodes > 30 && dice.chance(0.5) ? nodes : 4);
    case "string":
      if (nodes > 30 && dice.chance(0.4)) return dice.pick(["a", "ab", "b", "2024-0"]) + dice.below(nodes);
      return dice.chance(0.2) ? dice.pick(ODD_STRINGS) : dice.pick(["a", "b", "ab"]);
    case "text":
      return wordsOf(dice, 6);
    case "boolean":
      return dice.chance(0.5);
    case "array":
      return dice.list(0, depth < DEEPEST ? 3 : 0, () =>
        !element && dice.chance(0.15) ? null : valueFor({ sort: element ?? "any" }, dice, nodes, depth + 1),
      );
    case "embedded":
      return depth < DEEPEST ? embedded(dice, nodes, depth) : {};
    case "any":
      return valueFor(
        { sort: dice.pick(["number", "string", "node", "boolean", "array", "embedded"]) },
        dice,
        nodes,
        depth,
      );
  }
}
