import type { ValueOutline } from "../../query/outline.js";
import { type Embedded, isEmbedded, type Value } from "../../values.js";
import type { Types, TypeTest } from "./types.js";

export const tagged = (tag: string, json: string): string => `{"${tag}":${json}}`;

const UNKNOWN: ValueOutline = {};

const isLong = (value: number): boolean => Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63;

/** As Java's `Double.toString` spells it. */
function javaFloat(value: number): string {
  const size = Math.abs(value);
  const text = size === 0 || (size >= 1e-3 && size < 1e7) ? `${value}` : value.toExponential();
  const [digits, exponent] = text.split("e");
  return (digits.includes(".") ? digits : `${digits}.0`) + (exponent === undefined ? "" : `E${Number(exponent)}`);
}

/** Writes values as JSON text, with Jolt's tags. */
export class JoltValues {
  constructor(
    private readonly strict: boolean,
    private readonly types: Types,
  ) {}

  /** The value of a `RETURN` expression. */
  cell(value: Value, outline: ValueOutline = UNKNOWN): string {
    const { elements, each, members } = outline;
    if (Array.isArray(value) && (elements || each)) {
      return this.list(value.map((element, index) => this.cell(element, each ?? elements?.[index])));
    }
    if (isEmbedded(value) && members) {
      return this.map(value, (member, key) => this.cell(member, members.find(([name]) => name === key)?.[1]));
    }
    return this.value(value, this.types.ofExpression(outline));
  }

  /** The value of a node's property. Neo4j stores no lists there but Java arrays, which it does not tag. */
  property(value: Value, key: string): string {
    const is = this.types.ofKey(key);
    return Array.isArray(value) ? `[${value.map((element) => this.value(element, is))}]` : this.value(value, is);
  }

  private value(value: Value, is: TypeTest): string {
    if (value === null) return "null";
    if (typeof value === "boolean") return this.strict ? tagged("?", `"${value}"`) : `${value}`;
    if (typeof value === "number") return this.number(value, is);
    if (typeof value === "string") {
      const json = JSON.stringify(value);
      return is(value, "date") ? tagged("T", json) : this.strict ? tagged("U", json) : json;
    }
    if (Array.isArray(value)) return this.list(value.map((element) => this.value(element, is)));
    return this.map(value, (member, key) => this.value(member, this.types.ofKey(key)));
  }

  private map(object: Embedded, write: (member: Value, key: string) => string): string {
    const members = Object.entries(object).map(([key, member]) => `${JSON.stringify(key)}:${write(member, key)}`);
    return tagged("{}", `{${members}}`);
  }

  private number(value: number, is: TypeTest): string {
    if (!isLong(value) || is(value, "float")) return tagged("R", `"${javaFloat(value)}"`);
    if (value === (value | 0)) return this.strict ? tagged("Z", `"${value}"`) : `${value}`;
    // Odd, but what Neo4j does: strict mode tags a large integer as a real.
    return tagged(this.strict ? "R" : "Z", `"${BigInt(value)}"`);
  }

  private list(elements: readonly string[]): string {
    return this.strict ? tagged("[]", `[${elements}]`) : `[${elements}]`;
  }
}
