import { MAX_DATA_NESTING } from "../limits.js";
import { type Embedded, put, type Value } from "../values.js";

/** Why something is not a value, and the keys and indexes that lead to the fault. */
export class Refusal {
  readonly path: (string | number)[] = [];

  constructor(
    readonly reason: string,
    readonly tooDeep = false,
  ) {}

  /** "is NaN", or "holds NaN at ["a"][2]". */
  toString(): string {
    if (this.tooDeep) return `is nested deeper than the limit of ${MAX_DATA_NESTING}`;
    if (this.path.length === 0) return `is ${this.reason}`;
    return `holds ${this.reason} at ${this.path.map((step) => `[${JSON.stringify(step)}]`).join("")}`;
  }
}

const tagOf = (input: unknown): string => Object.prototype.toString.call(input).slice("[object ".length, -1);

const isRecord = (input: unknown): input is Record<string, unknown> => tagOf(input) === "Object";

/** Names what is no value: "undefined", "a Map", "an Error", "a boxed Number". */
function refuseKind(input: unknown): Refusal {
  if (input === undefined) return new Refusal("undefined");
  const tag = tagOf(input);
  const isBoxed = typeof input === "object" && /^(String|Number|Boolean)$/.test(tag);
  return new Refusal(`${isBoxed ? "a boxed" : /^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`);
}

/** An object's prototypes, short of `Object.prototype`, which may be that of another realm. */
function* prototypesOf(object: object): Iterable<object> {
  let prototype = Object.getPrototypeOf(object);
  for (; prototype && !Object.hasOwn(prototype, "isPrototypeOf"); prototype = Object.getPrototypeOf(prototype)) {
    yield prototype;
  }
}

/** The keys of an object's data: its fields, and the getters and fields that it inherits. */
function keysOf(object: object): string[] | Refusal {
  const fields = Object.keys(object);
  if (Object.getPrototypeOf(object) === Object.prototype) return fields;
  const keys = new Set(fields);
  let isInstance = false;
  for (const prototype of prototypesOf(object)) {
    isInstance ||= Object.hasOwn(prototype, "constructor");
    for (const [key, { get, enumerable, value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (get || (enumerable && typeof value !== "function")) keys.add(key);
    }
  }
  // A collection's getters, such as `size`, do not give its contents.
  const hidesData = isInstance && fields.length === 0 && (keys.size === 0 || Symbol.iterator in object);
  if (!hidesData) return [...keys];
  return new Refusal(`an instance of ${object.constructor.name || "a class"} with no toJSON() and no public data`);
}

/** What an object gives for itself by `toJSON`. A built-in such as a Date is not asked, and so is refused. */
const serialised = (input: unknown): unknown =>
  isRecord(input) && typeof input.toJSON === "function" ? input.toJSON() : input;

/** One property of a caller's object, as `admit` would find it. */
export function propertyOf(input: object, key: string): unknown {
  const object = serialised(input);
  if (!isRecord(object)) return refuseKind(object);
  const keys = keysOf(object);
  return keys instanceof Refusal ? keys : keys.includes(key) ? object[key] : undefined;
}

/** Copies a caller's JavaScript value as a language value, with no null keys and no `-0`. */
export function admit(given: unknown, levels: number = MAX_DATA_NESTING): Value | Refusal {
  const input = typeof given === "object" && given !== null && "toJSON" in given ? serialised(given) : given;
  if (typeof input === "string" || typeof input === "boolean" || input === null) return input;
  if (typeof input === "number") return Number.isFinite(input) ? input + 0 : new Refusal(String(input));
  if (levels === 0 && typeof input === "object") return new Refusal("", true);
  if (Array.isArray(input)) {
    const array: Value[] = [];
    for (let i = 0; i < input.length; i++) {
      const element = admit(input[i], levels - 1);
      if (element instanceof Refusal) return within(i, element);
      array.push(element);
    }
    return array;
  }
  if (!isRecord(input)) return refuseKind(input);
  const keys = keysOf(input);
  if (keys instanceof Refusal) return keys;
  const object: Embedded = {};
  for (const key of keys) {
    const raw = input[key];
    // As when `toJSON` is a field and returns `{ ...this }`.
    if (key === "toJSON" && typeof raw === "function") continue;
    const member = admit(raw ?? null, levels - 1);
    if (member instanceof Refusal) return within(key, member);
    if (member !== null) put(object, key, member);
  }
  return object;
}

function within(step: string | number, refusal: Refusal): Refusal {
  refusal.path.unshift(step);
  return refusal;
}
