import type { ValueKind, ValueType } from "../../../codegen/ir/types.js";
import type { ArgumentType } from "../../../runtime/signatures.js";

const KINDS: readonly ValueKind[] = ["string", "number", "boolean", "embedded"];

export const ANY: ValueType = "any";
export const NEVER: ValueType = { kinds: [] };
export const STRING: ValueType = { kinds: ["string"] };
export const NUMBER: ValueType = { kinds: ["number"] };
export const BOOLEAN: ValueType = { kinds: ["boolean"] };
export const EMBEDDED: ValueType = { kinds: ["embedded"] };
/** A reference, or the resource itself in its place. */
export const RESOURCE: ValueType = { kinds: ["string", "embedded"] };
/** What `<` can be true of. */
export const ORDERED: ValueType = { kinds: ["string", "number", "boolean"] };

export const arrayOf = (elements: ValueType): ValueType => ({ kinds: [], elements });

export const ARRAY: ValueType = arrayOf(ANY);

export const elementsOf = (type: ValueType): ValueType => (type === "any" ? ANY : (type.elements ?? NEVER));

export const isNever = (type: ValueType): boolean =>
  type !== "any" && type.kinds.length === 0 && type.elements === undefined;

export const typeOfConstant = (value: string | number | boolean): ValueType =>
  typeof value === "string" ? STRING : typeof value === "number" ? NUMBER : BOOLEAN;

export function union(a: ValueType, b: ValueType): ValueType {
  if (a === b) return a;
  if (a === "any" || b === "any") return ANY;
  return {
    kinds: KINDS.filter((kind) => a.kinds.includes(kind) || b.kinds.includes(kind)),
    elements: a.elements && b.elements ? union(a.elements, b.elements) : (a.elements ?? b.elements),
  };
}

export const unionOf = (types: readonly ValueType[]): ValueType => types.reduce(union, NEVER);

/** Two array types always share the empty array. */
export function intersection(a: ValueType, b: ValueType): ValueType {
  if (a === b || b === "any") return a;
  if (a === "any") return b;
  return {
    kinds: a.kinds.filter((kind) => b.kinds.includes(kind)),
    elements: a.elements && b.elements && intersection(a.elements, b.elements),
  };
}

export function isWithin(part: ValueType, whole: ValueType): boolean {
  if (part === "any" || whole === "any") return whole === "any";
  if (!part.kinds.every((kind) => whole.kinds.includes(kind))) return false;
  return part.elements === undefined || (whole.elements !== undefined && isWithin(part.elements, whole.elements));
}

/** The types that signatures name. */
export const TYPES: Readonly<Record<ArgumentType | "object", ValueType>> = {
  any: ANY,
  boolean: BOOLEAN,
  number: NUMBER,
  string: STRING,
  object: EMBEDDED,
  array: ARRAY,
  "array of strings": arrayOf(STRING),
  "string or array": union(STRING, ARRAY),
  "string or number": union(STRING, NUMBER),
  "string, number or boolean": ORDERED,
};
