import type { Layer } from "../../../runtime/layer.js";
import { memo } from "../../../runtime/memo.js";
import { compareStrings } from "../../../runtime/order.js";
import { BUILT_IN_CLASSES } from "../../../runtime/store/schema.js";
import type { Value } from "../../../runtime/values.js";
import { CORE, IS_A, localName, SHORT_NAME, stringAt } from "../../../runtime/vocabulary.js";
import { KEYWORDS } from "../../syntax/tokens.js";
import { type Kind, type Shape, Survey, type Usage } from "./survey.js";

export interface LinkDescription {
  /** The class of the resources that are referred to. Missing for those that have none. */
  readonly iri?: string;
  readonly name?: string;
  readonly count: number;
}

export interface PropertyDescription {
  readonly key: string;
  /** As a query must write it: bare if that means this key, else in quotes. */
  readonly name: string;
  /** Such as `string`, `integer`, `number`, `object` and `string[]`. */
  readonly types: readonly string[];
  /** How many of the objects have it. */
  readonly count: number;
  readonly example?: Value;
  readonly links: readonly LinkDescription[];
  /** If it has links, how many of its strings lead nowhere. */
  readonly dangling: number;
  /** The objects that it holds, alone or in arrays. */
  readonly nested?: ObjectsDescription;
}

export interface ObjectsDescription {
  readonly count: number;
  readonly properties: readonly PropertyDescription[];
}

/** The resources that name a class themselves. With no `iri`, those that name none. */
export interface ClassDescription extends ObjectsDescription {
  readonly iri?: string;
  /** As a query must write it. */
  readonly name?: string;
  /** How many resources a pattern of this class matches, which includes its subclasses'. */
  readonly total: number;
  /** The names of its direct superclasses. */
  readonly superclasses: readonly string[];
}

export interface Description {
  readonly size: number;
  /** The largest first. A class with no instance is left out. */
  readonly classes: readonly ClassDescription[];
}

/** Whether a name needs no quotes anywhere. After a dot, a hyphen that no letter follows would subtract. */
export const isBare = (name: string): boolean =>
  /^[A-Za-z_][\w-]*$/.test(name) && !/-(?![A-Za-z])/.test(name) && !KEYWORDS.has(name);

/** Gives a class's short name if a query with no `USING` finds it by that, and else its IRI in quotes. */
function classNamer(layer: Layer, known: Iterable<string>): (iri: string) => string {
  const shortName = (iri: string): string => stringAt(layer.get(iri), SHORT_NAME) ?? localName(iri);
  const byName = new Map<string, string[]>();
  for (const iri of new Set([...BUILT_IN_CLASSES, ...known])) memo(byName, shortName(iri), () => []).push(iri);
  return (iri) => {
    const name = shortName(iri);
    const all = byName.get(name) ?? [];
    const core = all.filter((other) => other.startsWith(CORE));
    const found = core.length > 0 ? core : all;
    return isBare(name) && found.length === 1 && found[0] === iri ? name : JSON.stringify(iri);
  };
}

function typeNames(kinds: ReadonlySet<Kind>): string[] {
  const names = [...kinds].filter((kind) => kind !== "integer" || !kinds.has("float"));
  return names.map((kind) => (kind === "float" ? "number" : kind)).sort();
}

function typesOf({ kinds, elements }: Usage): string[] {
  const inner = typeNames(elements).join(" | ");
  const array = inner.includes("|") ? `(${inner})[]` : `${inner}[]`;
  return typeNames(kinds).map((name) => (name === "array" ? array : name));
}

function describeShape({ count, usages }: Shape, nameOf: (iri: string) => string): ObjectsDescription {
  const namesakes = new Map<string, number>();
  for (const key of usages.keys()) namesakes.set(localName(key), (namesakes.get(localName(key)) ?? 0) + 1);
  const properties = [...usages]
    .filter(([key]) => key !== IS_A)
    .map(([key, usage]): PropertyDescription => {
      const local = localName(key);
      const links = [...usage.targets].map(([iri, count]) =>
        iri === "" ? { count } : { iri, name: nameOf(iri), count },
      );
      return {
        key,
        name: isBare(local) && (local === key || namesakes.get(local) === 1) ? local : JSON.stringify(key),
        types: typesOf(usage),
        count: usage.count,
        ...(usage.example !== undefined && { example: usage.example }),
        links: links.sort((a, b) => b.count - a.count),
        dangling: links.length > 0 ? usage.unresolved : 0,
        ...(usage.nested && { nested: describeShape(usage.nested, nameOf) }),
      };
    });
  return { count, properties };
}

/** For each class, how many resources are its instances through any chain of subclasses. */
function totalsOf({ combinations, superclasses }: Survey): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { classes, count } of combinations.values()) {
    const all = new Set(classes.length > 0 ? classes : [""]);
    for (const iri of all) for (const superclass of superclasses.get(iri) ?? []) all.add(superclass);
    for (const iri of all) totals.set(iri, (totals.get(iri) ?? 0) + count);
  }
  return totals;
}

/** What a user must know to query a layer: its classes, their properties and where their links lead. */
export function describe(layer: Layer): Description {
  const survey = new Survey(layer);
  const names = new Map<string, string>();
  const namer = classNamer(layer, survey.classes);
  const nameOf = (iri: string): string => memo(names, iri, () => namer(iri));
  const classes = [...totalsOf(survey)].map(([iri, total]): ClassDescription => {
    const shape = survey.shapes.get(iri);
    return {
      ...(iri !== "" && { iri, name: nameOf(iri) }),
      total,
      superclasses: (survey.superclasses.get(iri) ?? []).map(nameOf),
      ...(shape ? describeShape(shape, nameOf) : { count: 0, properties: [] }),
    };
  });
  classes.sort((a, b) => b.count - a.count || b.total - a.total || compareStrings(a.iri ?? "", b.iri ?? ""));
  return { size: layer.size, classes };
}
