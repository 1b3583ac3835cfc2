// The built-in functions, each exported under its own name, so that a bundle holds only those that it calls.
// `IF`, `COALESCE` and `CONTAINS` are not here: the compiler writes them out.

import { quote } from "../errors.js";
import { checkSize, ELEMENT_BYTES } from "../memory.js";
import { compare, compareStrings, equal } from "../order.js";
import type { View } from "../query/view.js";
import type { Value } from "../values.js";
import { checked } from "./arithmetic.js";
import { concat } from "./lists.js";
import { Fault, firstFault, isValue, type Operand, type Place, refuse } from "./operand.js";
import { resourceOf } from "./steps.js";
import { asDate, asRegex, HIGH_SURROGATE, isDate, lengthOf, pointCount } from "./strings.js";

type Implementation = (operands: readonly Operand[], place: Place, layer: View) => Operand;

const isString = (operand: Operand): operand is string => typeof operand === "string";
const isWhole = (operand: Operand): operand is number => Number.isInteger(operand);

/** Blames the first operand that is no string. */
function refuseStrings(operands: readonly Operand[], name: string, place: Place): Operand {
  const takes = `\`${name}\` takes ${operands.length === 1 ? "a string" : "strings"}`;
  const wrong = operands.findIndex((operand) => !isString(operand));
  return refuse(operands, takes, place, wrong);
}

function ofStrings(name: string, apply: (strings: readonly string[], place: Place) => Operand): Implementation {
  return (operands, place) =>
    operands.every(isString) ? apply(operands, place) : refuseStrings(operands, name, place);
}

function ofNumber(name: string, apply: (x: number) => number): Implementation {
  return (operands, place) => {
    const x = operands[0];
    return typeof x === "number" ? checked(apply(x), place, x) : refuse(operands, `\`${name}\` takes a number`, place);
  };
}

function ofValues(apply: (values: readonly Value[], layer: View) => Operand): Implementation {
  return (operands, _place, layer) => (operands.every(isValue) ? apply(operands, layer) : firstFault(operands));
}

export const LEAST = /* @__PURE__ */ ofValues((values) => values.reduce((a, b) => (compare(b, a) < 0 ? b : a)));
export const GREATEST = /* @__PURE__ */ ofValues((values) => values.reduce((a, b) => (compare(b, a) > 0 ? b : a)));

// Strings and arrays

export const LENGTH: Implementation = (operands, place) => lengthOf(operands[0], place);
export const CONCAT: Implementation = (operands, place) => concat(operands[0], operands[1], place);

export const INDEX_OF: Implementation = (operands, place) => {
  const [x, y] = operands;
  if (Array.isArray(x) && isValue(y)) return x.findIndex((element) => equal(element, y));
  if (!isString(x) || !isString(y))
    return refuse(operands, "`INDEX_OF` takes two strings, or an array and a value", place, isString(x) ? 1 : 0);
  const at = x.indexOf(y);
  return at <= 0 ? at : pointCount(x.slice(0, at));
};

function pointsOf(text: string): string[] {
  checkSize(ELEMENT_BYTES * text.length);
  return [...text];
}

export const SLICE: Implementation = (operands, place) => {
  const [x, from] = operands;
  const to = operands.length > 2 ? operands[2] : Number.MAX_SAFE_INTEGER;
  const isList = isString(x) || Array.isArray(x);
  if (!isList || !isWhole(from) || !isWhole(to)) {
    const wrong = !isList ? 0 : isWhole(from) ? 2 : 1;
    return refuse(operands, "`SLICE` takes a string or an array, and whole numbers", place, wrong);
  }
  return isString(x) && HIGH_SURROGATE.test(x) ? pointsOf(x).slice(from, to).join("") : x.slice(from, to);
};

// Strings

export const LOWER = /* @__PURE__ */ ofStrings("LOWER", (strings) => strings[0].toLowerCase());
export const UPPER = /* @__PURE__ */ ofStrings("UPPER", (strings) => strings[0].toUpperCase());
export const TRIM = /* @__PURE__ */ ofStrings("TRIM", (strings) => strings[0].trim());
export const STARTS_WITH = /* @__PURE__ */ ofStrings("STARTS_WITH", (strings) => strings[0].startsWith(strings[1]));
export const ENDS_WITH = /* @__PURE__ */ ofStrings("ENDS_WITH", (strings) => strings[0].endsWith(strings[1]));
export const REGEX: Implementation = (operands, place) => asRegex(operands[0], place);

const MOST_PATTERNS = 1000;
const patterns = /* @__PURE__ */ new Map<string, RegExp>();

export const MATCHES = /* @__PURE__ */ ofStrings("MATCHES", ([text, source]) => {
  let pattern = patterns.get(source);
  if (pattern === undefined) {
    if (patterns.size === MOST_PATTERNS) patterns.clear();
    pattern = new RegExp(source, "u");
    patterns.set(source, pattern);
  }
  return pattern.test(text);
});

/** Shorter texts cannot make a result too large, so their parts are not counted first. */
const LONG_TEXT = 1000;

/** Splits, unless the parts would be too large with `extra` characters each. `separator` is not empty. */
function split(text: string, separator: string, extra: number): string[] {
  if (text.length > LONG_TEXT || extra > LONG_TEXT) {
    let count = 0;
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + separator.length)) count++;
    checkSize(2 * text.length + count * (ELEMENT_BYTES + 2 * extra));
  }
  return text.split(separator);
}

export const SPLIT = /* @__PURE__ */ ofStrings("SPLIT", ([text, separator]) =>
  separator === "" ? pointsOf(text) : split(text, separator, 0),
);

export const REPLACE = /* @__PURE__ */ ofStrings("REPLACE", ([text, old, replacement]) =>
  old === "" ? text : split(text, old, replacement.length).join(replacement),
);

export const JOIN: Implementation = (operands, place) => {
  const [parts, separator] = operands;
  const areStrings = Array.isArray(parts) && parts.every(isString);
  if (!areStrings || !isString(separator))
    return refuse(operands, "`JOIN` takes an array of strings and a string", place, areStrings ? 1 : 0);
  checkSize(2 * parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
};

// Numbers

export const ABS = /* @__PURE__ */ ofNumber("ABS", (x) => Math.abs(x));
export const FLOOR = /* @__PURE__ */ ofNumber("FLOOR", (x) => Math.floor(x));
export const CEIL = /* @__PURE__ */ ofNumber("CEIL", (x) => Math.ceil(x));
export const SQRT = /* @__PURE__ */ ofNumber("SQRT", (x) => Math.sqrt(x));
export const EXP = /* @__PURE__ */ ofNumber("EXP", (x) => Math.exp(x));
export const LN = /* @__PURE__ */ ofNumber("LN", (x) => Math.log(x));
export const SIN = /* @__PURE__ */ ofNumber("SIN", (x) => Math.sin(x));
export const COS = /* @__PURE__ */ ofNumber("COS", (x) => Math.cos(x));
export const ASIN = /* @__PURE__ */ ofNumber("ASIN", (x) => Math.asin(x));

export const ROUND: Implementation = (operands, place) => {
  const x = operands[0];
  const digits = operands.length > 1 ? operands[1] : 0;
  if (typeof x !== "number" || !isWhole(digits) || digits < 0 || digits > 15)
    return refuse(operands, "`ROUND` takes a number, and digits from 0 to 15", place, typeof x === "number" ? 1 : 0);
  const scale = 10 ** digits;
  return checked((Math.sign(x) * Math.round(Math.abs(x * scale))) / scale, place, x);
};

// Types

export const STRING: Implementation = (operands, place) => {
  const x = operands[0];
  const isScalar = isString(x) || typeof x === "number" || typeof x === "boolean";
  return isScalar ? String(x) : refuse(operands, "`STRING` takes a string, a number or a boolean", place);
};

const NUMBER_TEXT = /^[+-]?\d+(\.\d+)?([eE][+-]?\d+)?$/;

export const NUMBER: Implementation = (operands, place) => {
  const x = operands[0];
  if (!isString(x)) return typeof x === "number" ? x : refuse(operands, "`NUMBER` takes a string or a number", place);
  const match = NUMBER_TEXT.exec(x);
  const number = Number(x) + 0;
  return match && (match[1] || match[2] ? Number.isFinite(number) : Number.isSafeInteger(number)) ? number : undefined;
};

export const TYPE = /* @__PURE__ */ ofValues(([x]) => (x === null ? "null" : Array.isArray(x) ? "array" : typeof x));

export const KEYS = /* @__PURE__ */ ofValues(([x], layer) => {
  const resource = resourceOf(x, layer);
  const keys = resource && Object.keys(resource).filter((key) => key !== "@id" || !isString(x));
  return keys?.sort(compareStrings);
});

export const RESOURCE = /* @__PURE__ */ ofValues(([x], layer) => resourceOf(x, layer));

// Dates

export const DATE: Implementation = (operands, place) => asDate("DATE", operands[0], place);
export const TIMESTAMP: Implementation = (operands, place) => asDate("TIMESTAMP", operands[0], place);

export const EPOCH = /* @__PURE__ */ ofStrings("EPOCH", ([text], place) => {
  if (!isDate(text.length === 10 ? "DATE" : "TIMESTAMP", text))
    return new Fault("invalid_date", `${quote(text)} is not a real date or timestamp.`, place, text);
  // Every JavaScript engine reads a fraction of exactly three digits alike.
  return Date.parse(text.replace(/\.\d+/, (fraction) => `${fraction}00`.slice(0, 4)));
});
