import type { Layer } from "../../../runtime/layer.js";
import { memo } from "../../../runtime/memo.js";
import type { Embedded, Resource } from "../../../runtime/values.js";
import { CORE, DATA_TYPE, IS_A, irisAt, SHORT_NAME, SUBCLASS_OF, stringAt } from "../../../runtime/vocabulary.js";
import { type Kind, type Shape, Survey, type Usage } from "./survey.js";

/** The one data type that covers all the kinds, if there is one. */
function dataTypeOf(kinds: ReadonlySet<Kind>): string | undefined {
  const list = [...kinds].sort().join();
  if (list === "float,integer") return `${CORE}float`;
  if (list === "object" || list === "object,string") return `${CORE}resource`;
  return /^(string|integer|float|boolean)$/.test(list) ? CORE + list : undefined;
}

/** A key has one declaration, whatever classes use it. One whose values are of several types gets no type. */
function declareProperty(usages: readonly Usage[]): Embedded {
  const kinds = new Set(usages.flatMap((usage) => [...usage.kinds]));
  const targets = new Set(usages.flatMap((usage) => [...usage.targets.keys()].filter((iri) => iri !== "")));
  const links: Embedded = targets.size > 0 ? { [`${CORE}class_types`]: [...targets] } : {};
  if (kinds.size > 1 || !kinds.has("array")) {
    const type = dataTypeOf(kinds);
    return type === undefined ? links : { [DATA_TYPE]: type, ...links };
  }
  const element = dataTypeOf(new Set(usages.flatMap((usage) => [...usage.elements])));
  if (element === `${CORE}resource`) return { [DATA_TYPE]: `${CORE}resource_array`, ...links };
  return { [DATA_TYPE]: `${CORE}value_array`, ...(element && { [`${CORE}element_type`]: element }), ...links };
}

function declareClass(shape: Shape | undefined): Embedded {
  const usages = [...(shape?.usages ?? [])].filter(([key]) => key !== IS_A && key !== "");
  const keys = (isAlways: boolean) =>
    usages.filter(([, { count }]) => (count === shape?.count) === isAlways).map(([key]) => key);
  const lists = { [`${CORE}requires`]: keys(true), [`${CORE}recommends`]: keys(false) };
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
}

function collectUsages(shape: Shape, usages: Map<string, Usage[]>): void {
  for (const [key, usage] of shape.usages) {
    if (key !== "") memo(usages, key, () => []).push(usage);
    if (usage.nested) collectUsages(usage.nested, usages);
  }
}

/**
 * A schema that the layer conforms to: a `core:Class` for each class and a `core:Property` for each key. What the layer
 * declares itself is kept, and overrides what is inferred.
 */
export function inferSchema(layer: Layer): Resource[] {
  const survey = new Survey(layer);
  const schema = new Map(survey.declarations.map((resource) => [resource["@id"], resource]));
  const declared = new Set(schema.keys());
  // A table may have a column of its own name, and then one resource is both the class and the property.
  const declare = (iri: string, kind: string, inferred: Embedded): void => {
    const earlier = schema.get(iri);
    const classes = [...new Set([...irisAt(earlier, IS_A), CORE + kind])];
    schema.set(iri, { "@id": iri, [IS_A]: classes, ...inferred, ...earlier, ...(earlier && { [IS_A]: classes }) });
  };
  for (const iri of survey.classes) {
    if (iri === "" || iri.startsWith(CORE)) continue;
    const shortName = stringAt(layer.get(iri), SHORT_NAME);
    const superclasses = survey.superclasses.get(iri);
    declare(iri, "Class", {
      ...(shortName !== undefined && { [SHORT_NAME]: shortName }),
      ...(superclasses && { [SUBCLASS_OF]: superclasses }),
      ...(!declared.has(iri) && declareClass(survey.shapes.get(iri))),
    });
  }
  const usages = new Map<string, Usage[]>();
  for (const shape of survey.shapes.values()) collectUsages(shape, usages);
  for (const [key, found] of usages) if (key !== IS_A) declare(key, "Property", declareProperty(found));
  return [...schema.values()];
}
