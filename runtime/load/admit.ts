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

/** Copies a caller's JavaScript value as a language value, with no null keys and no `-0`. */
export function admit(input: unknown, levels: number = MAX_DATA_NESTING): Value | Refusal {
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
  if (!isRecord(input)) return new Refusal(input === undefined ? "undefined" : `a ${tagOf(input)}`);
  const object: Embedded = {};
  for (const key of Object.keys(input)) {
    const member = admit(input[key] ?? null, levels - 1);
    if (member instanceof Refusal) return within(key, member);
    if (member !== null) put(object, key, member);
  }
  return object;
}

function within(step: string | number, refusal: Refusal): Refusal {
  refusal.path.unshift(step);
  return refusal;
}
