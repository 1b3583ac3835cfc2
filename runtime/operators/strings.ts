import { quote } from "../errors.js";
import { checkSize } from "../memory.js";
import { Fault, type Operand, type Place, refuse } from "./operand.js";

export function join(a: Operand, b: Operand, place: Place): Operand {
  if (typeof a !== "string" || typeof b !== "string")
    return refuse([a, b], "`||` takes two strings", place, typeof a === "string" ? 1 : 0);
  checkSize(2 * (a.length + b.length));
  return a + b;
}

export const HIGH_SURROGATE = /[\ud800-\udbff]/;

export function pointCount(text: string): number {
  if (!HIGH_SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let i = 0; i < text.length; count++) i += (text.codePointAt(i) ?? 0) > 0xffff ? 2 : 1;
  return count;
}

export function lengthOf(a: Operand, place: Place): Operand {
  if (Array.isArray(a)) return a.length;
  return typeof a === "string" ? pointCount(a) : refuse([a], "`LENGTH` takes a string or an array", place);
}

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIMESTAMP =
  /^(\d{4})-(\d\d)-(\d\d)T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;

export function isDate(name: "DATE" | "TIMESTAMP", text: string): boolean {
  const match = (name === "DATE" ? DATE : TIMESTAMP).exec(text);
  if (match === null) return false;
  const [year, month, day] = [+match[1], +match[2], +match[3]];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (isLeap ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  return month >= 1 && month <= 12 && day >= 1 && day <= days;
}

export function asDate(name: "DATE" | "TIMESTAMP", a: Operand, place: Place): Operand {
  if (typeof a !== "string") return refuse([a], `\`${name}\` takes a string`, place);
  return isDate(name, a) ? a : new Fault("invalid_date", `${quote(a)} is not a real ${name.toLowerCase()}.`, place, a);
}

export function asRegex(a: Operand, place: Place): Operand {
  if (typeof a !== "string") return refuse([a], "`REGEX` takes a string", place);
  try {
    new RegExp(a);
    return a;
  } catch {
    return new Fault("invalid_regex", `${quote(a)} is not a regular expression.`, place, a);
  }
}
