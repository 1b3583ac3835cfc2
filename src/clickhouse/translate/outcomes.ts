// What an expression gives for each row, in SQL: a value, nothing, or a failure.

import type { Span } from "../../../runtime/errors.js";
import { Fault, type Operand, type Place } from "../../../runtime/operators/operand.js";
import type { Rule } from "../../../runtime/rules.js";
import { encode, TAGS } from "../layout/encoding.js";
import {
  all,
  and,
  type Bool,
  bool,
  bytes,
  EMPTY,
  FALSE,
  type Float,
  float,
  type Int,
  int,
  not,
  or,
  type Text,
  type Texts,
  TRUE,
  when,
  ZERO,
} from "../sql/expressions.js";
import * as fn from "../sql/functions.js";

export type ValueType = "boolean" | "number" | "string" | "array" | "object";

/** Several SQL forms of one outcome. An operator picks the cheapest, and only those that are used get printed. */
export interface Outcome {
  /** The encoded value; empty if it is absent or fails. */
  readonly bytes: Text;
  /** The bytes after the tag, if it is a string, an array or an object. */
  readonly body: Text;
  /** Not finite unless it is a number. */
  readonly number: Float;
  readonly isPresent: Bool;
  readonly is: Readonly<Record<ValueType, Bool>>;
  readonly isTrue: Bool;
  readonly isFalse: Bool;
  /** The failure's number in `Faults`, or 0. */
  readonly fault: Int;
  /** Set if `number` is cheaper than `bytes`. */
  readonly isArithmetic?: boolean;
  /** Set if it is the same for every row. */
  readonly known?: { readonly operand: Operand };
}

export const placeOf = ([line, column, endLine, endColumn]: Span): Place => `${line}:${column}-${endLine}:${endColumn}`;

/** Numbers the ways in which a query can fail. SQL only passes the numbers on, and the client raises the error. */
export class Faults {
  readonly list: Fault[] = [];

  add(fault: Fault): Int {
    return int(this.list.push(fault));
  }
}

/** Any one of the failures, or 0 if there is none. */
export function anyFault(faults: readonly Int[]): Int {
  const possible = [...new Set(faults)].filter((fault) => fault !== ZERO);
  if (possible.length < 2) return possible[0] ?? ZERO;
  const half = possible.length >> 1;
  return fn.greatest(anyFault(possible.slice(0, half)), anyFault(possible.slice(half)));
}

export const hasFailed = (fault: Int): Bool => (fault === ZERO ? FALSE : fn.greater(fault, 0));

export const NOT_A_NUMBER = float(Number.NaN);
const SIGN_BIT = fn.shiftLeft(fn.unsigned(1), 63);

export function decodeNumber(encoded: Text): Float {
  const bits = fn.bytesToInt(fn.reverse(fn.substring(encoded, 2, 8)));
  return fn.bytesToFloat(fn.toBytes(when(fn.less(bits, SIGN_BIT), fn.bitNot(bits), fn.bitXor(bits, SIGN_BIT))));
}

export const bitsOf = (number: Float): Int => fn.bytesToInt(fn.toBytes(number));

/** Setting the sign bit also turns -0 into 0. */
function encodeNumber(number: Float): Text {
  const bits = bitsOf(number);
  const flipped = when(fn.less(number, float(0)), fn.bitNot(bits), fn.bitOr(bits, SIGN_BIT));
  const padded = fn.substring(fn.concat([fn.toBytes(flipped), bytes("\0".repeat(8))]), 1, 8);
  return fn.concat([bytes(TAGS.number), fn.reverse(padded)]);
}

/** Escapes a value as an array or an object holds it: see `layout/encoding.ts`. */
export const escaped = (part: Text): Text =>
  fn.replaceAll(fn.replaceAll(part, bytes("\x01"), bytes("\x01\x02")), bytes("\0"), bytes("\x01\x01"));

export const unescaped = (part: Text): Text =>
  fn.replaceAll(fn.replaceAll(part, bytes("\x01\x01"), bytes("\0")), bytes("\x01\x02"), bytes("\x01"));

/** An array's elements, or an object's keys and values, still escaped. There are none if it is of another type. */
export const partsOf = (outcome: Outcome, type: "array" | "object"): Texts =>
  fn.withoutLast(fn.splitByChar(bytes("\0"), fn.materialize(when(outcome.is[type], outcome.body, EMPTY))));

/** Adds the zero byte that ends each part of an array or an object. */
export const ended = (part: Text): Text => fn.concat([part, bytes("\0")]);

/** The body of an array of these escaped parts. */
export const joined = (parts: Texts): Text => fn.joinTexts(fn.map(parts, ended), EMPTY);

export const ABSENT: Outcome = {
  bytes: EMPTY,
  body: EMPTY,
  number: NOT_A_NUMBER,
  isPresent: FALSE,
  is: { boolean: FALSE, number: FALSE, string: FALSE, array: FALSE, object: FALSE },
  isTrue: FALSE,
  isFalse: FALSE,
  fault: ZERO,
};

/** A value of any type. */
export function fromBytes(encoded: Text, fault = ZERO, isPresent = fn.notEmpty(encoded)): Outcome {
  const tag = fn.substring(encoded, 1, 1);
  const has = (wanted: string): Bool => fn.equals(tag, bytes(wanted));
  const [isTrue, isFalse, isNumber] = [has(TAGS.true), has(TAGS.false), has(TAGS.number)];
  return {
    bytes: encoded,
    body: fn.substring(encoded, 2),
    number: when(isNumber, decodeNumber(encoded), NOT_A_NUMBER),
    isPresent,
    is: {
      boolean: or(isTrue, isFalse),
      number: isNumber,
      string: has(TAGS.string),
      array: has(TAGS.array),
      object: has(TAGS.object),
    },
    isTrue,
    isFalse,
    fault,
  };
}

export function fromNumber(number: Float, fault: Int, isPresent = fn.isFiniteNumber(number)): Outcome {
  const encoded = when(isPresent, encodeNumber(number), EMPTY);
  const is = { ...ABSENT.is, number: isPresent };
  return { ...ABSENT, bytes: encoded, number, isPresent, is, fault, isArithmetic: true };
}

export function fromTruth(isTrue: Bool, isFalse: Bool, fault: Int, isPresent = or(isTrue, isFalse)): Outcome {
  const encoded = when(isPresent, when(isTrue, bytes(TAGS.true), bytes(TAGS.false)), EMPTY);
  return { ...ABSENT, bytes: encoded, isPresent, is: { ...ABSENT.is, boolean: isPresent }, isTrue, isFalse, fault };
}

export function fromOperand(operand: Operand, faults: Faults): Outcome {
  const known = { operand };
  if (operand === undefined) return { ...ABSENT, known };
  if (operand instanceof Fault) return { ...ABSENT, known, fault: faults.add(operand) };
  const encoded = encode(operand);
  const has = (tag: string): Bool => bool(encoded[0] === tag);
  return {
    known,
    bytes: bytes(encoded),
    body: bytes(encoded.slice(1)),
    number: typeof operand === "number" ? float(operand) : NOT_A_NUMBER,
    isPresent: TRUE,
    is: {
      boolean: bool(typeof operand === "boolean"),
      number: has(TAGS.number),
      string: has(TAGS.string),
      array: has(TAGS.array),
      object: has(TAGS.object),
    },
    isTrue: has(TAGS.true),
    isFalse: has(TAGS.false),
    fault: ZERO,
  };
}

/** Builds the outcome of an operation that fails if an operand does, and is otherwise absent if one is. */
export class Strict {
  /** Whether all operands are present, and the checks so far have passed. */
  private isValid: Bool;
  private readonly possibleFaults: Int[];

  constructor(
    operands: readonly Outcome[],
    private readonly at: Span,
    private readonly faults: Faults,
  ) {
    this.isValid = all(operands.map(({ isPresent }) => isPresent));
    this.possibleFaults = operands.map(({ fault }) => fault);
  }

  get fault(): Int {
    return anyFault(this.possibleFaults);
  }

  /** The number of a failure of this operation. */
  failure(rule: Rule, message: string): Int {
    return this.faults.add(new Fault(rule, message, placeOf(this.at)));
  }

  /** Fails where the checks so far have passed and this one does not. */
  require(condition: Bool, rule: Rule, message: string): this {
    this.possibleFaults.push(when(and(this.isValid, not(condition)), this.failure(rule, message), ZERO));
    this.isValid = and(this.isValid, condition);
    return this;
  }

  /** `takes` is like "`+` takes two numbers". */
  takes(condition: Bool, takes: string): this {
    return this.require(condition, "type_mismatch", `${takes}.`);
  }

  finite(number: Float): this {
    return this.require(fn.isFiniteNumber(number), "arithmetic_overflow", "The result is not a finite number.");
  }

  truth(holds: Bool): Outcome {
    return fromTruth(and(this.isValid, holds), and(this.isValid, not(holds)), this.fault, this.isValid);
  }

  number(number: Float): Outcome {
    return fromNumber(when(this.isValid, number, NOT_A_NUMBER), this.fault, this.isValid);
  }

  value(encoded: Text): Outcome {
    return fromBytes(when(this.isValid, encoded, EMPTY), this.fault);
  }

  tagged(type: "string" | "array" | "object", body: Text): Outcome {
    const { isValid, fault } = this;
    const encoded = when(isValid, fn.concat([bytes(TAGS[type]), body]), EMPTY);
    return { ...ABSENT, bytes: encoded, body, isPresent: isValid, is: { ...ABSENT.is, [type]: isValid }, fault };
  }
}

/** An operator or a function in SQL. It gives nothing if it cannot be exact for these operands. */
export type Translation = (operands: readonly Outcome[], strict: Strict) => Outcome | undefined;
