import type fc from "fast-check";
import type { Params } from "../../../runtime/query/options.js";
import type { Resource, Value } from "../../../runtime/values.js";
import { analyse, type SourceOptions } from "../../analyse.js";
import { type Program, selectionInUse } from "../../check/checked.js";
import { nodesOf } from "../../syntax/walk.js";
import { arbitraryOf, type Random } from "../random.js";
import { smallerLayers } from "../shrink.js";
import { anyScalar, nearMiss } from "./constraints.js";
import { LayerBuilder } from "./layer-builder.js";
import { MatchBuilder } from "./matches.js";
import { Names } from "./names.js";

/** A layer's resources, and the parameters to run a query with. */
export interface Trial {
  readonly resources: Resource[];
  readonly params: Params;
}

export interface TrialOptions extends SourceOptions {
  /** Values to use in every trial. The other parameters are made up. */
  readonly params?: Params;
  /** Resources to start each layer from. What the query needs is added to them, and linked with them. */
  readonly among?: readonly Resource[];
}

/** Drops a property, changes it a little, or embeds the resource that it refers to. */
function mutate({ resources, random }: LayerBuilder): void {
  const properties = random.pick([...resources.values()]);
  if (properties === undefined || properties.size === 0) return;
  const [key, value] = random.pick([...properties]);
  const referred = typeof value === "string" && resources.get(value);
  if (random.chance(0.3)) properties.delete(key);
  else properties.set(key, referred && random.chance(0.5) ? Object.fromEntries(referred) : nearMiss(value, random));
}

/** More would swamp the interpreter in a query with a cross product. */
const MAX_MATCHES = 60;

/** A few, but in half of the new layers enough for `LIMIT`, `OFFSET` and `TOP` to cut some off. */
function matchCount({ program, parameters, resources, random }: LayerBuilder): number {
  const { limit, offset, top, having } = program.query;
  const counts = [limit, offset, top].map((count) =>
    count?.kind === "parameter" ? parameters.get(count.name) : count?.value,
  );
  const kept = counts.reduce<number>((sum, count) => sum + Number(count ?? 0), 0);
  const few = random.between(1, having.length > 0 && resources.size === 0 ? 14 : 6);
  const isCut = kept > 3 && kept < MAX_MATCHES && resources.size === 0 && random.chance(offset ? 0.8 : 0.5);
  return isCut ? Math.min(2 * kept, MAX_MATCHES) + few : few;
}

function trial(program: Program, names: Names, options: TrialOptions, random: Random): Trial {
  const parameters = new Map<string, Value>();
  for (const { name, roles = [], optional } of program.parameters) {
    const isOffset = program.query.offset?.kind === "parameter" && program.query.offset.name === name;
    if (optional && random.chance(0.4)) parameters.set(name, null);
    else if (roles.includes("text")) parameters.set(name, random.pick(["fox", "quick foxes"]));
    else if (roles.length > 0) parameters.set(name, random.between(1, 3) - Number(isOffset && !roles.includes("top")));
  }
  for (const [name, value] of Object.entries(options.params ?? {}))
    if (value !== undefined) parameters.set(name, value);
  const layer = new LayerBuilder(program, names, parameters, random);
  for (const { "@id": iri, ...properties } of options.among ?? []) {
    if (!names.declared.has(iri)) layer.resources.set(iri, new Map(Object.entries(properties)));
  }
  const query = selectionInUse(program.query);
  const keys = program.query.groupBy.flatMap((key) => [...nodesOf(key)]).filter((node) => node.kind === "variable");
  let match = new MatchBuilder(layer);
  for (let count = matchCount(layer); count > 0; count--) {
    layer.expansions = 0;
    // Matches that keep the group's key make groups of several bindings.
    match = match.keeping(keys.length > 0 && random.chance(0.6) ? keys.map(({ name }) => name) : []);
    match.add(query);
  }
  if (layer.resources.size > 0) random.list(0, 2, () => mutate(layer));
  const byIri = new Map([...layer.build(), ...names.declared.values()].map((resource) => [resource["@id"], resource]));
  return {
    resources: random.shuffled([...byIri.values()]),
    params: Object.fromEntries(
      program.parameters.flatMap(({ name, optional }) =>
        optional && parameters.get(name) === null ? [] : [[name, parameters.get(name) ?? anyScalar(random)]],
      ),
    ),
  };
}

function* smallerTrials({ resources, params }: Trial): Generator<Trial> {
  for (const smaller of smallerLayers(resources)) yield { resources: smaller, params };
}

/**
 * Small layers that fit a query: they have its classes, properties and constants, and near misses of them.
 * Institutions and vector indexes cannot be guessed; their declarations are taken from `schema`.
 */
export function trialsFor(source: string, options: TrialOptions = {}): fc.Arbitrary<Trial> {
  const { program } = analyse(source, options);
  const names = new Names(program, options.schema);
  return arbitraryOf((random) => trial(program, names, options, random), smallerTrials);
}
