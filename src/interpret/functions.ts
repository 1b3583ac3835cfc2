import { quote, type Span } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { FunctionCall, FunctionName } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { Failure, finite, mismatch, type Outcome, present } from "./failure.js";
import {
  codePoints,
  countCodePoints,
  countOccurrences,
  epochOf,
  isDate,
  isRegex,
  isTimestamp,
  numberIn,
} from "./strings.js";
import { compare, compareStrings, equal, isObject, sizeOf, sizeOfList, sizeOfText } from "./values.js";

/** The values of a call's arguments. Asking for one as a type that it lacks throws the call's `type_mismatch`. */
class Arguments {
  constructor(
    readonly name: FunctionName,
    readonly values: readonly Value[],
    readonly at: Span,
    readonly context: Context,
  ) {}

  string(position: number): string {
    const value = this.values[position];
    return typeof value === "string" ? value : this.refuse("a string", value);
  }

  /** A string that is searched, or searched for. */
  searched(position: number): string {
    const text = this.string(position);
    if (/\p{Surrogate}/u.test(text)) this.context.uncertainty.unspecified = "a search in half a surrogate pair";
    return text;
  }

  number(position: number): number {
    const value = this.values[position];
    return typeof value === "number" ? value : this.refuse("a number", value);
  }

  /** Absent if the call has no such argument. */
  whole(position: number): number | undefined {
    if (position >= this.values.length) return undefined;
    const value = this.number(position);
    return Number.isInteger(value) ? value : this.refuse("a whole number", value);
  }

  array(position: number): Value[] {
    const value = this.values[position];
    return Array.isArray(value) ? value : this.refuse("an array", value);
  }

  sequence(position: number): string | Value[] {
    const value = this.values[position];
    return typeof value === "string" || Array.isArray(value) ? value : this.refuse("a string or an array", value);
  }

  refuse(wanted: string, value: Value): never {
    throw mismatch(this.name, wanted, value, this.at);
  }

  /** Called before a result of about so many bytes is made. */
  reserve(bytes: number): void {
    this.context.budget.reserve(bytes);
  }
}

type Implementation = (args: Arguments) => Outcome;

const ofNumber =
  (compute: (x: number) => number): Implementation =>
  (args) =>
    finite(compute(args.number(0)), args.name, args.values[0], args.at);

const ofString =
  (compute: (text: string) => string): Implementation =>
  (args) => {
    args.reserve(sizeOf(args.string(0)));
    return compute(args.string(0));
  };

const invalidDate = (text: string, noun: string, at: Span): Failure =>
  Failure.of("invalid_date", `${quote(text)} is not a real ${noun}.`, text, at);

const roundHalfAway = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));

const MAX_DIGITS = 15;

/** The functions that fail if an argument fails, and else are absent if one is. */
const STRICT: Record<Exclude<FunctionName, keyof typeof LAZY>, Implementation> = {
  LEAST: ({ values }) => values.reduce((best, value) => (compare(value, best) < 0 ? value : best)),
  GREATEST: ({ values }) => values.reduce((best, value) => (compare(value, best) > 0 ? value : best)),

  LENGTH(args) {
    const sequence = args.sequence(0);
    return typeof sequence === "string" ? countCodePoints(sequence) : sequence.length;
  },
  CONTAINS: (args) => args.array(0).some((element) => equal(element, args.values[1])),
  CONCAT(args) {
    const [a, b] = [args.array(0), args.array(1)];
    args.reserve(sizeOf(a) + sizeOf(b));
    return a.concat(b);
  },
  INDEX_OF(args) {
    const sequence = args.sequence(0);
    if (typeof sequence !== "string") return sequence.findIndex((element) => equal(element, args.values[1]));
    const unit = args.searched(0).indexOf(args.searched(1));
    return unit < 0 ? -1 : countCodePoints(sequence.slice(0, unit));
  },
  SLICE(args) {
    const [sequence, from, to] = [args.sequence(0), args.whole(1), args.whole(2)];
    if (typeof sequence !== "string") return sequence.slice(from, to);
    return codePoints(sequence, args.context.budget).slice(from, to).join("");
  },

  LOWER: ofString((text) => text.toLowerCase()),
  UPPER: ofString((text) => text.toUpperCase()),
  TRIM: ofString((text) => text.trim()),
  STARTS_WITH: (args) => args.searched(0).startsWith(args.searched(1)),
  ENDS_WITH: (args) => args.searched(0).endsWith(args.searched(1)),
  MATCHES: (args) => new RegExp(args.string(1), "u").test(args.string(0)),
  SPLIT(args) {
    const [text, separator] = [args.searched(0), args.searched(1)];
    if (separator === "") return codePoints(text, args.context.budget);
    args.reserve(sizeOfList(countOccurrences(text, separator)));
    return text.split(separator);
  },
  JOIN(args) {
    const separator = args.string(1);
    const parts = args.array(0).map((part) => (typeof part === "string" ? part : args.refuse("strings", part)));
    args.reserve(sizeOfText(parts.reduce((length, part) => length + part.length + separator.length, 0)));
    return parts.join(separator);
  },
  REPLACE(args) {
    const [text, old, replacement] = [args.searched(0), args.searched(1), args.string(2)];
    if (old === "") return text;
    const count = countOccurrences(text, old);
    args.reserve(sizeOfList(count) + sizeOfText(text.length + count * replacement.length));
    return text.split(old).join(replacement);
  },
  REGEX(args) {
    const text = args.string(0);
    return isRegex(text)
      ? text
      : Failure.of("invalid_regex", `${quote(text)} is not a regular expression.`, text, args.at);
  },

  ABS: ofNumber(Math.abs),
  FLOOR: ofNumber(Math.floor),
  CEIL: ofNumber(Math.ceil),
  ROUND(args) {
    const [x, digits = 0] = [args.number(0), args.whole(1)];
    if (digits < 0 || digits > MAX_DIGITS) args.refuse(`0 to ${MAX_DIGITS} digits`, digits);
    return finite(roundHalfAway(x * 10 ** digits) / 10 ** digits, args.name, x, args.at);
  },
  SQRT: ofNumber(Math.sqrt),
  EXP: ofNumber(Math.exp),
  LN: ofNumber(Math.log),
  SIN: ofNumber(Math.sin),
  COS: ofNumber(Math.cos),
  ASIN: ofNumber(Math.asin),

  STRING(args) {
    const [value] = args.values;
    return typeof value === "object" ? args.refuse("a string, a number or a boolean", value) : String(value);
  },
  NUMBER(args) {
    const [value] = args.values;
    if (typeof value === "number") return value;
    return typeof value === "string" ? numberIn(value) : args.refuse("a string or a number", value);
  },
  TYPE({ values: [value] }) {
    if (value === null) return "null";
    return Array.isArray(value) ? "array" : typeof value;
  },
  KEYS({ values: [value], context }) {
    const resource = context.graph.resolve(value);
    return (
      resource &&
      Object.keys(resource)
        .filter((key) => key !== "@id" || isObject(value))
        .sort(compareStrings)
    );
  },
  RESOURCE: ({ values: [value], context }) => context.graph.resolve(value),

  DATE: (args) => (isDate(args.string(0)) ? args.string(0) : invalidDate(args.string(0), "date", args.at)),
  TIMESTAMP: (args) =>
    isTimestamp(args.string(0)) ? args.string(0) : invalidDate(args.string(0), "timestamp", args.at),
  EPOCH: (args) => epochOf(args.string(0)) ?? invalidDate(args.string(0), "date or timestamp", args.at),
};

/** Evaluates the argument at a position. */
type Operand = (position: number) => Outcome;

/** The functions that evaluate only some of their arguments. */
const LAZY = {
  IF({ operands, at }: FunctionCall, operand: Operand): Outcome {
    for (let i = 0; i + 1 < operands.length; i += 2) {
      const condition = operand(i);
      if (condition === true) return operand(i + 1);
      if (condition instanceof Failure) return condition;
      if (condition !== false && condition !== undefined) return mismatch("IF", "a boolean", condition, at);
    }
    return operands.length % 2 === 1 ? operand(operands.length - 1) : undefined;
  },
  COALESCE({ operands }: FunctionCall, operand: Operand): Outcome {
    for (const i of operands.keys()) {
      const outcome = operand(i);
      if (outcome !== undefined) return outcome;
    }
    return undefined;
  },
};

export function applyFunction(call: FunctionCall, operand: Operand, context: Context): Outcome {
  const { name, operands, at } = call;
  if (name === "IF" || name === "COALESCE") return LAZY[name](call, operand);
  const values = present(operands.map((_, i) => operand(i)));
  if (!Array.isArray(values)) return values;
  try {
    return STRICT[name](new Arguments(name, values, at, context));
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
}
