// The functions that mean the same in ClickHouse 18.16 and in current versions. None throws for any row.

import {
  type Bool,
  call,
  EMPTY,
  FALSE,
  type Int,
  int,
  lambda,
  not,
  type Sql,
  type Text,
  type Texts,
  TRUE,
  type Type,
} from "./expressions.js";

type Argument<T extends Type> = T extends "Int" ? Int | number : Sql<T>;

const asSql = (operand: Sql | number): Sql => (typeof operand === "number" ? int(operand) : operand);

/** `signature<ArgumentTypes>()(name, resultType)` builds typed calls. It is curried so that `Gives` is inferred. */
const signature =
  <Takes extends Type[]>() =>
  <Gives extends Type>(name: string, gives: Gives) =>
  (...operands: { [I in keyof Takes]: Argument<Takes[I]> }): Sql<Gives> =>
    call(name, gives, operands.map(asSql));

const comparison =
  (name: string) =>
  <T extends Type>(a: Sql<T>, b: Sql<NoInfer<T>> | (T extends "Int" ? number : never)): Bool =>
    call(name, "Bool", [a, asSql(b)]);

export const equals = comparison("equals");
export const less = comparison("less");
export const greater = comparison("greater");

/** In 18.16, `<=` treats a string as equal to a longer one that goes on with a zero byte, so strings use `<`. */
export const lessOrEquals = <T extends Type>(a: Sql<T>, b: Sql<T>): Bool =>
  a.type === "String" ? not(call("less", "Bool", [b, a])) : call("lessOrEquals", "Bool", [a, b]);

export const greatest = <T extends Type>(a: Sql<T>, b: Sql<T>): Sql<T> => call("greatest", a.type, [a, b]);

/** Makes a full column of a constant, which ClickHouse 18.16 mishandles in joins, in groups and as an array's index. */
export const materialize = <T extends Type>(operand: Sql<T>): Sql<T> => call("materialize", operand.type, [operand]);

/** `list` holds literals. */
export function isAmong<T extends Type>(operand: Sql<T>, list: readonly Sql<T>[]): Bool {
  if (list.length < 2) return list.length === 0 ? FALSE : equals(operand, list[0]);
  return call("in", "Bool", [operand, call("tuple", operand.type, list)]);
}

const ofFloat = signature<["Float"]>();
const ofFloats = signature<["Float", "Float"]>();
export const plus = ofFloats("plus", "Float");
export const minus = ofFloats("minus", "Float");
export const multiply = ofFloats("multiply", "Float");
export const divide = ofFloats("divide", "Float");
export const negate = ofFloat("negate", "Float");
export const abs = ofFloat("abs", "Float");
export const floor = ofFloat("floor", "Float");
export const ceil = ofFloat("ceil", "Float");
export const sqrt = ofFloat("sqrt", "Float");
export const isFiniteNumber = ofFloat("isFinite", "Bool");
/** The operand must be in range. */
export const toInt64 = ofFloat("toInt64", "Int");
export const toFloat64 = signature<["Int"]>()("toFloat64", "Float");

const ofInts = signature<["Int", "Int"]>();
export const add = ofInts("plus", "Int");
export const subtract = ofInts("minus", "Int");
export const times = ofInts("multiply", "Int");
export const intDiv = ofInts("intDiv", "Int");
export const modulo = ofInts("modulo", "Int");
export const bitAnd = ofInts("bitAnd", "Int");
export const bitOr = ofInts("bitOr", "Int");
export const bitXor = ofInts("bitXor", "Int");
export const shiftLeft = ofInts("bitShiftLeft", "Int");
export const shiftRight = ofInts("bitShiftRight", "Int");
export const bitNot = signature<["Int"]>()("bitNot", "Int");
export const unsigned = signature<["Int"]>()("toUInt64", "Int");
export const signed = signature<["Int"]>()("toInt64", "Int");
export const decimal = signature<["Int"]>()("toString", "String");

/** The little-endian bytes, without the zeros at their end. */
export const toBytes = signature<["Int" | "Float"]>()("reinterpretAsString", "String");

const ofText = signature<["String"]>();
const ofTexts = signature<["String", "String"]>();
export const bytesToInt = ofText("reinterpretAsUInt64", "Int");
export const bytesToFloat = ofText("reinterpretAsFloat64", "Float");
/** The text must hold only digits. */
export const parseInt64 = ofText("toInt64OrZero", "Int");
export const notEmpty = ofText("notEmpty", "Bool");
export const reverse = ofText("reverse", "String");
export const hex = ofText("hex", "String");
export const unhex = ofText("unhex", "String");
export const lengthUtf8 = ofText("lengthUTF8", "Int");
export const murmurHash = ofText("murmurHash3_32", "Int");
export const length = signature<["String" | "Strings"]>()("length", "Int");
/** Counts bytes from 1, and gives 0 if there is no match. */
export const position = ofTexts("position", "Int");
/** Counts bytes from 1. */
export const substring = signature<["String", "Int", "Int"] | ["String", "Int"]>()("substring", "String");

// In these, the operands after the first string must be literals.
export const match = ofTexts("match", "Bool");
export const extract = ofTexts("extract", "String");
export const extractAll = ofTexts("extractAll", "Strings");
export const replaceAll = signature<["String", "String", "String"]>()("replaceAll", "String");
export const joinTexts = signature<["Strings", "String"]>()("arrayStringConcat", "String");

// In these, the separator comes first and must be a literal.
export const splitByChar = ofTexts("splitByChar", "Strings");
export const splitByString = ofTexts("splitByString", "Strings");

export const concat = (parts: readonly Text[]): Text =>
  parts.length > 1 ? call("concat", "String", parts) : (parts[0] ?? EMPTY);

const ofArray = signature<["Strings"]>();
export const sorted = ofArray("arraySort", "Strings");
export const withoutRepeats = ofArray("arrayDistinct", "Strings");
export const withoutLast = ofArray("arrayPopBack", "Strings");
export const has = signature<["Strings", "String"]>()("has", "Bool");
export const appended = signature<["Strings", "String"]>()("arrayPushBack", "Strings");
/** Counts from 1, and gives 0 if there is no match. */
export const indexOf = signature<["Strings", "String"]>()("indexOf", "Int");
/** Counts from 1, or back from -1. Gives the empty string outside the array. */
export const elementAt = (array: Texts, index: Int | number): Text =>
  call("arrayElement", "String", [array, typeof index === "number" ? int(index) : materialize(index)]);

/** Counts from 1. */
export const intAt = (list: readonly number[], index: Int): Int =>
  call("arrayElement", "Int", [call("array", "Ints", list.map(int)), materialize(index)]);

/** An array function whose lambda takes each element and its position, from 1. */
const higherOrder =
  <Body extends Type, Gives extends Type>(name: string, _body: Body, gives: Gives) =>
  (array: Texts, body: (element: Text, position: Int) => Sql<Body>): Sql<Gives> =>
    call(name, gives, [lambda(body), array, call("arrayEnumerate", "Int", [array])]);

export const map = higherOrder("arrayMap", "String", "Strings");
export const filter = higherOrder("arrayFilter", "Bool", "Strings");
export const exists = higherOrder("arrayExists", "Bool", "Bool");
export const firstIndex = higherOrder("arrayFirstIndex", "Bool", "Int");
export const total = higherOrder("arraySum", "Float", "Float");

/** The value of the first case whose condition holds. */
export function firstOf<T extends Type>(cases: readonly (readonly [Bool, Sql<T>])[], otherwise: Sql<T>): Sql<T> {
  const certain = cases.findIndex(([condition]) => condition === TRUE);
  if (certain >= 0) return firstOf(cases.slice(0, certain), cases[certain][1]);
  const open = cases.filter(([condition]) => condition !== FALSE);
  if (open.every(([, value]) => value === otherwise)) return otherwise;
  return call(open.length > 1 ? "multiIf" : "if", otherwise.type, [...open.flat(), otherwise]);
}
