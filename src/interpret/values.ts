import type { Embedded, Value } from "../../runtime/values.js";

/** A value, or `undefined` for absent. */
export type Maybe = Value | undefined;

export const isObject = (value: Maybe): value is Embedded =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A key's value, without what JavaScript objects inherit. */
export const field = (object: Embedded | undefined, key: string): Maybe =>
  object !== undefined && Object.hasOwn(object, key) ? object[key] : undefined;

export function compareStrings(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; ) {
    const [x, y] = [a.codePointAt(i) ?? 0, b.codePointAt(i) ?? 0];
    if (x !== y) return x - y;
    i += x > 0xffff ? 2 : 1;
  }
  return a.length - b.length;
}

const sortedEntries = (object: Embedded): [string, Value][] =>
  Object.entries(object).sort(([a], [b]) => compareStrings(a, b));

function typeRank(value: Value): number {
  if (value === null) return 0;
  if (typeof value === "boolean") return value ? 2 : 1;
  if (typeof value === "number") return 3;
  if (typeof value === "string") return 4;
  return Array.isArray(value) ? 5 : 6;
}

/** The total order. */
export function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return Math.sign(a - b);
  if (typeof a === "string" && typeof b === "string") return compareStrings(a, b);
  if (isObject(a) && isObject(b)) return compare(sortedEntries(a), sortedEntries(b));
  if (!Array.isArray(a) || !Array.isArray(b)) return typeRank(a) - typeRank(b);
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compare(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export const equal = (a: Value, b: Value): boolean => a === b || (typeof a === "object" && compare(a, b) === 0);

const isList = (value: Embedded | readonly Maybe[]): value is readonly Maybe[] => Array.isArray(value);

/** A text that two values, or two lists that may have absent members, share exactly when they are equal. */
export function keyOf(value: Maybe | readonly Maybe[]): string {
  if (typeof value === "string") return `${value.length}"${value}`;
  if (typeof value !== "object" || value === null) return String(value);
  return isList(value) ? `[${value.map(keyOf).join()}]` : `{${sortedEntries(value).map(keyOf).join()}}`;
}

const SLOT_BYTES = 16;
/** The size and depth of a larger value are cached, since such a value may be part of many others. */
const LARGE_BYTES = 1024;
const sizes = new WeakMap<object, number>();
const depths = new WeakMap<object, number>();

export const sizeOfText = (length: number): number => SLOT_BYTES + 2 * length;
export const sizeOfList = (length: number): number => SLOT_BYTES * (length + 1);

/** About how many bytes a copy of the value takes. */
export function sizeOf(value: Maybe | readonly Maybe[]): number {
  if (typeof value === "string") return sizeOfText(value.length);
  if (typeof value !== "object" || value === null) return SLOT_BYTES;
  let size = sizes.get(value);
  if (size !== undefined) return size;
  size = SLOT_BYTES;
  for (const member of isList(value) ? value : Object.entries(value)) size += sizeOf(member);
  if (size > LARGE_BYTES) sizes.set(value, size);
  return size;
}

/** How many arrays and objects are nested in the value, itself included. */
export function depthOf(value: Value): number {
  if (typeof value !== "object" || value === null) return 0;
  let depth = depths.get(value);
  if (depth !== undefined) return depth;
  depth = 1;
  for (const member of Array.isArray(value) ? value : Object.values(value))
    depth = Math.max(depth, 1 + depthOf(member));
  if (sizes.has(value)) depths.set(value, depth);
  return depth;
}

export const cloneObject = (object: Embedded): Embedded =>
  Object.fromEntries(Object.entries(object).map(([key, member]) => [key, clone(member)]));

/** Every value that leaves the interpreter is a copy. */
export function clone(value: Value): Value {
  if (Array.isArray(value)) return value.map(clone);
  return isObject(value) ? cloneObject(value) : value;
}
