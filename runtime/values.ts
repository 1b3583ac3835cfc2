/** Anything that a property, a variable or a column can hold. `null` occurs only as an array's element. */
export type Value = string | number | boolean | null | Value[] | Embedded;

/** A resource nested in another, or any other JSON object. */
export interface Embedded {
  [key: string]: Value;
}

export interface Resource extends Embedded {
  "@id": string;
}

/** Maps each column's name to its value, and leaves out those that are absent. */
export type Row = Record<string, Value>;

export const NO_VALUES: readonly Value[] = [];

export const isEmbedded = (value: Value | undefined): value is Embedded =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Reads a key without seeing what JavaScript objects inherit. */
export const own = (object: Embedded | undefined, key: string): Value | undefined =>
  object !== undefined && Object.hasOwn(object, key) ? object[key] : undefined;

/** Assigns a key, even `__proto__`. */
export function put(object: Embedded, key: string, value: Value): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A deep copy, so that callers never hold a part of a layer. */
export function copy<T extends Value | undefined>(value: T): T;
export function copy(value: Value | undefined): Value | undefined {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((element) => copy(element));
  const result: Embedded = {};
  for (const key of Object.keys(value)) put(result, key, copy(value[key]));
  return result;
}

/** A text that two values share exactly when they are equal. */
export function canonicalText(value: Value): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonicalText)}]`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => JSON.stringify(key) + canonicalText(value[key]))}}`;
}

/** Names a value's type for a message: "a string", "an array". */
export function typeName(value: Value): string {
  if (value === null) return "null";
  if (typeof value !== "object") return `a ${typeof value}`;
  return Array.isArray(value) ? "an array" : "an embedded resource";
}
