// Operations on arrays and objects, and those that take a string or an array alike.

import type { NameRef } from "../../../runtime/link/linker.js";
import { encode, nested, TAGS, toWtf8 } from "../layout/encoding.js";
import type { Directory } from "../layout/manifest.js";
import {
  all,
  and,
  type Bool,
  bytes,
  EMPTY,
  type Float,
  float,
  type Int,
  or,
  some,
  type Text,
  type Texts,
  when,
} from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { isWhole } from "./arithmetic.js";
import { ended, escaped, joined, type Outcome, partsOf, type Translation, unescaped } from "./outcomes.js";
import { codePointsOf, endsWith, fromCodePoints, indexOfText } from "./strings.js";

export const lengthOf = (array: Outcome): Float => fn.toFloat64(fn.length(partsOf(array, "array")));

/** Counts from 1, or back from -1. Absent outside the array. */
export const elementOf = (array: Outcome, position: Int | number): Text =>
  unescaped(fn.elementAt(partsOf(array, "array"), position));

export const arrayBody = (elements: readonly Text[]): Text => fn.concat(elements.map((each) => ended(escaped(each))));

const escapedKey = (key: string): Text => bytes(nested(toWtf8(key)).slice(0, -1));

/** An object's parts are keys and values by turns. */
export const isKeyPosition = (position: Int): Bool => fn.equals(fn.modulo(position, 2), 1);

/** The value of the key at this position of an object's parts, or for 0 nothing. */
export const valueAfter = (parts: Texts, key: Int): Text =>
  when(fn.greater(key, 0), unescaped(fn.elementAt(parts, fn.add(key, 1))), EMPTY);

/** A property of a value that is an object, read from its bytes. Absent for any other value. */
export function fieldOf(object: Outcome, { text, quoted }: NameRef, directory: Directory): Text {
  const parts = partsOf(object, "object");
  const declared = quoted ? [] : directory.propertiesCalled(text);
  const tests: ((key: Text) => Bool)[] = [(key) => fn.equals(key, escapedKey(text))];
  if (!quoted) tests.push((key) => some([...":/#"].map((separator) => endsWith(key, escapedKey(separator + text)))));
  if (declared.length > 0) tests.push((key) => some(declared.map((iri) => fn.equals(key, escapedKey(iri)))));
  // The keys are sorted, so the first that passes a test is the one that the language means.
  const found = tests
    .map((test) => fn.firstIndex(parts, (part, i) => and(isKeyPosition(i), test(part))))
    .reduceRight((later, position) => when(fn.greater(position, 0), position, later));
  return valueAfter(parts, found);
}

/** The body of an object with these keys, less those whose value is absent or `null`. */
export function objectBody(keys: readonly string[], values: readonly Outcome[]): Text {
  const entries = keys.map((key, i) => ({ key: nested(toWtf8(key)), value: values[i].bytes }));
  const sorted = entries.sort((a, b) => (a.key < b.key ? -1 : 1));
  return fn.concat(
    sorted.map(({ key, value }) =>
      when(fn.greater(value, bytes(TAGS.null)), fn.concat([bytes(key), ended(escaped(value))]), EMPTY),
    ),
  );
}

function isElement(element: Outcome, array: Outcome): Bool {
  const list = array.known?.operand;
  if (!Array.isArray(list)) return fn.has(partsOf(array, "array"), escaped(element.bytes));
  return fn.isAmong(element.bytes, [...new Set(list.map((each) => encode(each)))].map(bytes));
}

function slice(parts: Texts, from: Outcome, to: Outcome | undefined): Texts {
  const count = fn.toFloat64(fn.length(parts));
  const resolved = ({ number }: Outcome): Float => when(fn.less(number, float(0)), fn.plus(count, number), number);
  const [start, end] = [resolved(from), to ? resolved(to) : count];
  return fn.filter(parts, (_, i) => and(fn.less(start, fn.toFloat64(i)), fn.lessOrEquals(fn.toFloat64(i), end)));
}

export const COLLECTIONS: Record<string, Translation> = {
  array: (elements, strict) => strict.tagged("array", arrayBody(elements.map((each) => each.bytes))),
  CONCAT: ([a, b], strict) =>
    strict.takes(and(a.is.array, b.is.array), "`CONCAT` takes two arrays").tagged("array", fn.concat([a.body, b.body])),
  IN: ([element, array], strict) =>
    strict.takes(array.is.array, "`IN` and `CONTAINS` search an array").truth(isElement(element, array)),
  LENGTH: ([a], strict) =>
    strict
      .takes(or(a.is.string, a.is.array), "`LENGTH` takes a string or an array")
      .number(when(a.is.string, fn.toFloat64(fn.lengthUtf8(a.body)), lengthOf(a))),
  INDEX_OF: ([x, y], strict) => {
    const inArray = fn.subtract(fn.indexOf(partsOf(x, "array"), escaped(y.bytes)), 1);
    return strict
      .takes(or(x.is.array, and(x.is.string, y.is.string)), "`INDEX_OF` takes two strings, or an array and a value")
      .number(fn.toFloat64(when(x.is.array, inArray, indexOfText(x.body, y.body))));
  },
  SLICE: ([x, ...positions], strict) => {
    const [from, to] = positions;
    const ofArray = fn.concat([bytes(TAGS.array), joined(slice(partsOf(x, "array"), from, to))]);
    const ofString = fn.concat([bytes(TAGS.string), fromCodePoints(slice(codePointsOf(x.body), from, to))]);
    return strict
      .takes(
        and(or(x.is.string, x.is.array), all(positions.map(isWhole))),
        "`SLICE` takes a string or an array, and whole numbers",
      )
      .value(when(x.is.array, ofArray, ofString));
  },
};
