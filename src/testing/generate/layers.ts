import type fc from "fast-check";
import type { Resource, Value } from "../../../runtime/values.js";
import { CORE, IS_A } from "../../../runtime/vocabulary.js";
import { type Dice, rolled } from "../dice.js";
import { smallerLayers } from "../shrink.js";
import { DIMENSIONS, declare, INSTITUTIONS, MODEL } from "./host.js";
import { CLASSES, NAMED_NODES, NS, nodeIri, PROPERTIES, type Property, valueFor } from "./vocabulary.js";

export interface LayerSizes {
  /** The least and the most resources, apart from some twenty declarations; 4 and 9 by default. */
  readonly minSize?: number;
  readonly maxSize?: number;
}

function declarations(dice: Dice): Resource[] {
  const parents = (): Value => dice.list(0, 1, () => NS + dice.pick(CLASSES));
  const target_property = `${NS}text`;
  return [
    ...CLASSES.map((name) => declare(name, CORE, "Class", { subclass_of: dice.chance(0.2) ? `${NS}A` : parents() })),
    declare("p7", CORE, "Property", { short_name: "size" }),
    declare("words", CORE, "TextIndex", { target_property, text_analyzer: dice.pick([null, "en-no-stem"]) }),
    declare("vectors", CORE, "VectorIndex", {
      target_property,
      vec_model: MODEL,
      vec_dim: DIMENSIONS,
      vec_distance: `${CORE}distances:${dice.pick(["cosine", "dot", "l2"])}`,
    }),
    ...INSTITUTIONS,
  ];
}

/** How one layer fills a property. Columns are often clean, since an engine may store those in another way. */
function filler(property: Property, size: number, dice: Dice): (node: number) => [string, Value][] {
  const { name } = property;
  const presence = dice.pick([1, 1, 0.9, 0.9, 0.7, 0.4]);
  const noise = dice.pick([0, 0, 0, 0.15]);
  const otherKeys = dice.chance(0.12) ? [`urn:a:${name}`, `urn:u/${name}`, name === "size" ? `${NS}p7` : name] : [];
  const usual = (): Value => valueFor(property, dice, size);
  const shapes: ((node: number) => Value)[] = [
    usual,
    (node) => nodeIri(node + 1),
    (node) => nodeIri(node - 1),
    (node) => nodeIri((node - 1) >> 1),
    (node) => nodeIri((node + 1) % size),
  ];
  // Large layers are mostly loose clusters, so that a closure stays within the interpreter's reach.
  const cluster = dice.pick([6, 12, 24]);
  const near = (node: number): Value => nodeIri(node - (node % cluster) + dice.below(cluster + 1));
  const clustered = name === "links" ? (node: number) => dice.list(0, 3, () => near(node)) : near;
  const isLink = property.sort === "node" || property.element === "node";
  const make = isLink && size > 30 && dice.chance(0.6) ? clustered : name === "next" ? dice.pick(shapes) : usual;
  return (node) =>
    [NS + name, ...otherKeys]
      .filter((_, i) => dice.chance(i === 0 ? presence : 0.3))
      .map((key) => [key, dice.chance(noise) ? valueFor({ sort: "any" }, dice, size) : make(node)]);
}

function layer(size: number, dice: Dice): Resource[] {
  const fillers = PROPERTIES.map((property) => filler(property, size, dice));
  const anyClass = (): string => NS + dice.pick(CLASSES);
  const nodes = Array.from({ length: size }, (_, node) => ({
    "@id": nodeIri(node),
    [IS_A]: dice.either<Value>([8, () => dice.list(1, 3, anyClass)], [1, anyClass], [1, () => null]),
    ...Object.fromEntries(fillers.flatMap((fill) => fill(node))),
    ...(dice.chance(0.1) && { ["__proto__"]: dice.below(3) }),
  }));
  const declared = declarations(dice);
  return dice.either([2, () => [...nodes, ...declared]], [1, () => dice.shuffled([...declared, ...nodes])]);
}

/** The resources of layers on which `programs()` can run. */
export const layers = ({ minSize = NAMED_NODES, maxSize = minSize + 5 }: LayerSizes = {}): fc.Arbitrary<Resource[]> =>
  rolled((dice) => layer(dice.between(Math.min(minSize, maxSize), maxSize), dice), smallerLayers);
