// The classes and properties that a query can name: those that the data has, and those that it only declares.
import type { Layer } from "../../runtime/layer.js";
import type { Schema } from "../../runtime/store/schema.js";
import { CORE, irisAt, localName, SUBCLASS_OF } from "../../runtime/vocabulary.js";
import { propertiesIn } from "../check/types/declared.js";
import { describe, isBare, type PropertyDescription } from "../import/describe/description.js";
import type { ClassInfo, PropertyInfo } from "./types.js";
import { typeName } from "./typing.js";

/** The short name if it can be written bare and means nothing else, and otherwise the IRI in quotes. */
const written = (iri: string, name: string, namesakes: readonly string[] = []): string =>
  isBare(name) && namesakes.every((other) => other === iri) ? name : JSON.stringify(iri);

function className(iri: string, schema: Schema): string {
  const name = schema.shortName(iri);
  return written(iri, name, schema.classes.get(name));
}

const observed = ({ key, name, types, count, links, nested }: PropertyDescription): PropertyInfo => ({
  key,
  name,
  type: types.join(" | "),
  count,
  links: links.flatMap((link) => link.name ?? []),
  nested: nested?.properties.map(observed),
});

const declared = (key: string, schema: Schema): PropertyInfo => ({
  key,
  name: written(key, localName(key), schema.properties.get(localName(key))),
  type: typeName(propertiesIn(schema).byKey.get(key) ?? "any"),
  count: 0,
  links: irisAt(schema.resource(key), `${CORE}class_types`).map((iri) => className(iri, schema)),
});

/** What the class and its superclasses require or recommend. */
function declaredKeys(iri: string, schema: Schema): string[] {
  const lineage = new Set([iri]);
  for (const one of lineage) for (const parent of irisAt(schema.resource(one), SUBCLASS_OF)) lineage.add(parent);
  return [...lineage].flatMap((one) =>
    ["requires", "recommends"].flatMap((list) => irisAt(schema.resource(one), CORE + list)),
  );
}

/** One entry for each key: the first, with the counts of all. */
function merged(properties: readonly PropertyInfo[]): PropertyInfo[] {
  const byKey = new Map<string, PropertyInfo>();
  for (const property of properties) {
    const first = byKey.get(property.key);
    byKey.set(property.key, first ? { ...first, count: first.count + property.count } : property);
  }
  return [...byKey.values()];
}

/**
 * The largest classes come first. A class has its subclasses' properties too, since a pattern matches their instances.
 */
export function catalogueOf(layer: Layer): ClassInfo[] {
  const { schema } = layer.store;
  const described = new Map(describe(layer).classes.map((one) => [one.iri, one]));
  const observedIn = (iri: string | undefined): PropertyInfo[] => described.get(iri)?.properties.map(observed) ?? [];
  const known = [...schema.classes.values()]
    .flat()
    .filter((iri) => schema.resource(iri) || !iri.startsWith("urn:eigenius:"));

  const classes = [...new Set([...described.keys(), ...known])].map((iri): ClassInfo => {
    const count = described.get(iri)?.total ?? 0;
    if (iri === undefined) return { count, properties: observedIn(iri) };
    const found = count > 0 ? [...schema.withSubclasses(iri)].flatMap(observedIn) : [];
    const properties = merged([...found, ...declaredKeys(iri, schema).map((key) => declared(key, schema))]);
    return { iri, name: described.get(iri)?.name ?? className(iri, schema), count, properties };
  });

  const listed = new Set(classes.flatMap(({ properties }) => properties.map(({ key }) => key)));
  const loose = schema.instances(`${CORE}Property`).filter((key) => !listed.has(key));
  if (loose.length === 0) return classes;
  const properties = [...observedIn(undefined), ...loose.map((key) => declared(key, schema))];
  return [
    ...classes.filter(({ iri }) => iri !== undefined),
    { count: described.get(undefined)?.total ?? 0, properties },
  ];
}
