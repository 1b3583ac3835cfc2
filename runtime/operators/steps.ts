import { compareStrings } from "../order.js";
import type { PropertyName } from "../query/outline.js";
import type { View } from "../query/view.js";
import type { Column } from "../store/column.js";
import { type Embedded, isEmbedded, own, put, type Value } from "../values.js";
import { CORE, localName } from "../vocabulary.js";
import { Fault, firstFault, isValue, type Operand } from "./operand.js";

// Making and reading objects that may be none of the layer's. A path from a stored value reads columns instead.

/** The resource that a value is or refers to. */
export const resourceOf = (value: Value, layer: View): Embedded | undefined =>
  typeof value === "string" ? layer.store.schema.resource(value) : isEmbedded(value) ? value : undefined;

/** The key that an unquoted name means in a resource that does not have it exactly. */
function keyNamed(name: string, resource: Embedded, { store: { schema } }: View): string | undefined {
  const keys = Object.keys(resource).sort(compareStrings);
  const isDeclared = (key: string): boolean =>
    schema.shortName(key) === name && schema.isInstance(key, `${CORE}Property`);
  return keys.find((key) => localName(key) === name) ?? keys.find(isDeclared);
}

/** `from.name`, or if `isExact` `from."name"`. */
function step(from: Operand, name: string, isExact: boolean, layer: View): Operand {
  if (!isValue(from)) return from;
  const resource = resourceOf(from, layer);
  if (resource === undefined) return undefined;
  const key = isExact || Object.hasOwn(resource, name) ? name : keyNamed(name, resource, layer);
  return key === undefined || (key === "@id" && typeof from === "string") ? undefined : own(resource, key);
}

/** `columns` has the layer's column for each of the names, which answers more quickly for a reference. */
export function steps(
  from: Operand,
  names: readonly PropertyName[],
  layer: View,
  columns?: readonly Column[],
): Operand {
  let at = from;
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    if (columns && typeof at === "string") at = columns[i].value(layer.idOf(at));
    else at = typeof name === "string" ? step(at, name, false, layer) : step(at, name.key, true, layer);
  }
  return at;
}

/** `from[index]`. */
export function indexed(from: Operand, index: Operand, layer: View): Operand {
  if (!isValue(from) || !isValue(index)) return firstFault([from, index]);
  if (typeof index === "string") return step(from, index, true, layer);
  return Array.isArray(from) && typeof index === "number" && Number.isInteger(index) ? from.at(index) : undefined;
}

/** `EXISTS` of a computed value. */
export const isPresent = (operand: Operand): Operand => (operand instanceof Fault ? operand : operand !== undefined);

function isComplete(members: Record<string, Operand>): members is Embedded {
  for (const key in members) if (members[key] === null || !isValue(members[key])) return false;
  return true;
}

/** An object's literal, without the keys whose values are absent or `null`. */
export function objectOf(members: Record<string, Operand>): Operand {
  if (isComplete(members)) return members;
  const object: Embedded = {};
  for (const [key, member] of Object.entries<Operand>(members)) {
    if (member instanceof Fault) return member;
    if (member !== undefined && member !== null) put(object, key, member);
  }
  return object;
}
