import type { Field, ValueKind, ValueType } from "../../../codegen/ir/types.js";
import { memo } from "../../../runtime/memo.js";
import type { ArgumentType } from "../../../runtime/signatures.js";

type Described = Exclude<ValueType, "any">;

const KINDS: readonly ValueKind[] = ["string", "number", "boolean", "embedded"];

/** Types share parts, so one that is printed or compared can be exponentially larger than the query. */
const MAX_PARTS = 500;

const partCounts = new WeakMap<Described, number>();

function partsOf(type: ValueType | undefined): number {
  if (type === undefined || type === "any") return 0;
  const { elements, fields = [] } = type;
  if (elements === undefined && fields.length === 0) return 0;
  return memo(partCounts, type, () =>
    fields.reduce((sum, field) => sum + 1 + partsOf(field.type), 1 + partsOf(elements)),
  );
}

/** The type without what it says of elements and fields more than `depth` levels down. */
export function truncated(type: ValueType, depth: number): ValueType {
  if (type === "any" || partsOf(type) === 0) return type;
  const { kinds, elements, fields } = type;
  if (depth === 0) return { kinds, elements: elements && ANY };
  return {
    kinds,
    elements: elements && truncated(elements, depth - 1),
    fields: fields?.map((field) => ({ ...field, type: truncated(field.type, depth - 1) })),
  };
}

const bounded = (type: Described): ValueType => (partsOf(type) > MAX_PARTS ? truncated(type, 0) : type);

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

export const arrayOf = (elements: ValueType): ValueType => bounded({ kinds: [], elements });

export const objectOf = (fields: readonly Field[]): ValueType => bounded({ kinds: ["embedded"], fields });

export const ARRAY: ValueType = arrayOf(ANY);

export const elementsOf = (type: ValueType): ValueType => (type === "any" ? ANY : (type.elements ?? NEVER));

/** The fields of a type that has only objects which the query builds. */
export const fieldsOf = (type: ValueType): readonly Field[] | undefined =>
  type !== "any" && !type.kinds.includes("string") ? type.fields : undefined;

export const isNever = (type: ValueType): boolean =>
  type !== "any" && type.kinds.length === 0 && type.elements === undefined;

export const isArray = (type: ValueType): boolean => type !== "any" && type.kinds.length === 0 && !isNever(type);

export const admits = (type: ValueType, kind: ValueKind): boolean => type === "any" || type.kinds.includes(kind);

export const typeOfConstant = (value: string | number | boolean): ValueType =>
  typeof value === "string" ? STRING : typeof value === "number" ? NUMBER : BOOLEAN;

const byName = (fields: readonly Field[]): Map<string, Field> => new Map(fields.map((field) => [field.name, field]));

function unionOfFields(a: Described, b: Described): readonly Field[] | undefined {
  if (!admits(a, "embedded") || !admits(b, "embedded")) return a.fields ?? b.fields;
  if (a.fields === undefined || b.fields === undefined) return undefined;
  const [left, right] = [byName(a.fields), byName(b.fields)];
  return [...new Set([...left.keys(), ...right.keys()])].map((name) => {
    const sides = [left.get(name), right.get(name)];
    const type = unionOf(sides.map((side) => side?.type ?? NEVER));
    return { name, type, optional: sides.some((side) => side?.optional ?? true) };
  });
}

export function union(a: ValueType, b: ValueType): ValueType {
  if (a === b || b === NEVER) return a;
  if (a === NEVER) return b;
  if (a === "any" || b === "any") return ANY;
  return bounded({
    kinds: KINDS.filter((kind) => a.kinds.includes(kind) || b.kinds.includes(kind)),
    elements: a.elements && b.elements ? union(a.elements, b.elements) : (a.elements ?? b.elements),
    fields: unionOfFields(a, b),
  });
}

export const unionOf = (types: readonly ValueType[]): ValueType => types.reduce(union, NEVER);

/** A type that includes every value that both have. Two array types always share the empty array. */
export function intersection(a: ValueType, b: ValueType): ValueType {
  if (a === b || b === "any") return a;
  if (a === "any") return b;
  const kinds = a.kinds.filter((kind) => b.kinds.includes(kind));
  return {
    kinds,
    elements: a.elements && b.elements && intersection(a.elements, b.elements),
    fields: kinds.includes("embedded") ? (a.fields ?? b.fields) : undefined,
  };
}

function fieldsAreWithin(part: Described, whole: Described): boolean {
  if (!admits(part, "embedded") || whole.fields === undefined) return true;
  if (part.fields === undefined) return false;
  const [given, allowed] = [byName(part.fields), byName(whole.fields)];
  return (
    part.fields.every(({ name }) => allowed.has(name)) &&
    whole.fields.every(({ name, type, optional }) => {
      const field = given.get(name);
      return (optional || field?.optional === false) && isWithin(field?.type ?? NEVER, type);
    })
  );
}

export function isWithin(part: ValueType, whole: ValueType): boolean {
  if (part === "any" || whole === "any") return whole === "any";
  if (!part.kinds.every((kind) => whole.kinds.includes(kind)) || !fieldsAreWithin(part, whole)) return false;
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
