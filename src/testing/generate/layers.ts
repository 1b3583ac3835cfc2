import type fc from "fast-check";
import type { Resource, Value } from "../../../runtime/values.js";
import { CORE, IS_A } from "../../../runtime/vocabulary.js";
import { arbitraryOf, type Random } from "../random.js";
import { smallerLayers } from "../shrink.js";
import { DIMENSIONS, declare, INSTITUTIONS, MODEL } from "./host.js";
import { CLASSES, NAMED_NODES, NS, nodeIri, PROPERTIES, type Property, valueFor } from "./vocabulary.js";

export interface LayerSizes {
  /** The least and the most resources, apart from some twenty declarations; 4 and 9 by default. */
  readonly minSize?: number;
  readonly maxSize?: number;
}

function declarations(random: Random): Resource[] {
  const parents = (): Value => random.list(0, 1, () => NS + random.pick(CLASSES));
  const target_property = `${NS}text`;
  return [
    ...CLASSES.map((name) => declare(name, CORE, "Class", { subclass_of: random.chance(0.2) ? `${NS}A` : parents() })),
    declare("p7", CORE, "Property", { short_name: "size" }),
    declare("words", CORE, "TextIndex", { target_property, text_analyzer: random.pick([null, "en-no-stem"]) }),
    declare("vectors", CORE, "VectorIndex", {
      target_property,
      vec_model: MODEL,
      vec_dim: DIMENSIONS,
      vec_distance: `${CORE}distances:${random.pick(["cosine", "dot", "l2"])}`,
    }),
    ...INSTITUTIONS,
  ];
}

/**
 * How one layer fills a property.
 * Often all its values have one type, since an engine may store such a column in another way.
 */
function filler(property: Property, size: number, random: Random): (node: number) => [string, Value][] {
  const { name } = property;
  const presence = random.pick([1, 1, 0.9, 0.9, 0.7, 0.4]);
  const noise = random.pick([0, 0, 0, 0.15]);
  const otherKeys = random.chance(0.12) ? [`urn:a:${name}`, `urn:u/${name}`, name === "size" ? `${NS}p7` : name] : [];
  const isLink = property.sort === "node" || property.element === "node";
  // Half of a large layer's other columns have only a few values.
  const spread = isLink || size <= 30 || random.chance(0.5) ? size : NAMED_NODES;
  const usual = (): Value => valueFor(property, random, spread);
  const shapes: ((node: number) => Value)[] = [
    usual,
    (node) => nodeIri(node + 1),
    (node) => nodeIri(node - 1),
    (node) => nodeIri((node - 1) >> 1),
    (node) => nodeIri((node + 1) % size),
  ];
  // Large layers are mostly loose clusters, so that closures stay small enough for the interpreter.
  const cluster = random.pick([6, 12, 24]);
  const near = (node: number): Value => nodeIri(node - (node % cluster) + random.below(cluster + 1));
  const clustered = name === "links" ? (node: number) => random.list(0, 3, () => near(node)) : near;
  const make = isLink && size > 30 && random.chance(0.6) ? clustered : name === "next" ? random.pick(shapes) : usual;
  return (node) =>
    [NS + name, ...otherKeys]
      .filter((_, i) => random.chance(i === 0 ? presence : 0.3))
      .map((key) => [key, random.chance(noise) ? valueFor({ sort: "any" }, random, size) : make(node)]);
}

function layer(size: number, random: Random): Resource[] {
  const fillers = PROPERTIES.map((property) => filler(property, size, random));
  const anyClass = (): string => NS + random.pick(CLASSES);
  const nodes = Array.from({ length: size }, (_, node) => ({
    "@id": nodeIri(node),
    [IS_A]: random.either<Value>([8, () => random.list(1, 3, anyClass)], [1, anyClass], [1, () => null]),
    ...Object.fromEntries(fillers.flatMap((fill) => fill(node))),
    ...(random.chance(0.1) && { ["__proto__"]: random.below(3) }),
  }));
  const declared = declarations(random);
  return random.either([2, () => [...nodes, ...declared]], [1, () => random.shuffled([...declared, ...nodes])]);
}

/** The resources of layers on which `programs()` can run. */
export const layers = ({ minSize = NAMED_NODES, maxSize = minSize + 5 }: LayerSizes = {}): fc.Arbitrary<Resource[]> =>
  arbitraryOf((random) => layer(random.between(Math.min(minSize, maxSize), maxSize), random), smallerLayers);
