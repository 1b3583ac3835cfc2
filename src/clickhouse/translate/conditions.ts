// Comparisons, connectives, and the functions that choose among their operands.

import {
  all,
  and,
  type Bool,
  bytes,
  EMPTY,
  type Int,
  not,
  or,
  type Sql,
  some,
  type Text,
  TRUE,
  when,
  ZERO,
} from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { anyFault, fromBytes, fromTruth, hasFailed, type Outcome, type Strict, type Translation } from "./outcomes.js";

type Comparison = <T extends "String" | "Float">(a: Sql<T>, b: Sql<T>) => Bool;

/** Bytes sort as the values do, so a number is decoded only if the other operand is the result of arithmetic. */
const comparing =
  (compare: Comparison, areComparable: (a: Outcome, b: Outcome) => Bool): Translation =>
  ([a, b], strict) =>
    strict.truth(
      a.isArithmetic || b.isArithmetic
        ? and(a.is.number, b.is.number, compare(a.number, b.number))
        : and(areComparable(a, b), compare(a.bytes, b.bytes)),
    );

const haveOrderedType = (a: Outcome, b: Outcome): Bool =>
  some((["number", "string", "boolean"] as const).map((type) => and(a.is[type], b.is[type])));

/** Its failure, or a type mismatch if it is a value but no boolean. */
const faultAsCondition = ({ fault, isPresent, is }: Outcome, mismatch: Int): Int =>
  isPresent === is.boolean ? fault : when(and(isPresent, not(is.boolean)), mismatch, fault);

/** `OR` if `decisive` is true, else `AND`. */
function connective(operands: readonly Outcome[], strict: Strict, decisive: boolean): Outcome {
  const isDecided = some(operands.map(({ isTrue, isFalse }) => (decisive ? isTrue : isFalse)));
  const isOpposite = all(operands.map(({ isTrue, isFalse }) => (decisive ? isFalse : isTrue)));
  const mismatch = strict.failure("type_mismatch", "`AND` and `OR` take booleans.");
  const fault = when(isDecided, ZERO, anyFault(operands.map((operand) => faultAsCondition(operand, mismatch))));
  return decisive ? fromTruth(isDecided, isOpposite, fault) : fromTruth(isOpposite, isDecided, fault);
}

interface Branch {
  readonly bytes: Text;
  readonly fault: Int;
}

/** The first branch whose condition holds. */
function choice(cases: readonly (readonly [Bool, Branch])[], otherwise: Branch): Outcome {
  return fromBytes(
    fn.firstOf(
      cases.map(([condition, branch]) => [condition, branch.bytes]),
      otherwise.bytes,
    ),
    fn.firstOf(
      cases.map(([condition, branch]) => [condition, branch.fault]),
      otherwise.fault,
    ),
  );
}

/** The bytes of the least or the greatest value. Halving keeps the expression shallow. */
function extreme(values: readonly Outcome[], isLeast: boolean): Text {
  if (values.length === 1) return values[0].bytes;
  const half = values.length >> 1;
  const [a, b] = [extreme(values.slice(0, half), isLeast), extreme(values.slice(half), isLeast)];
  return when(isLeast ? fn.less(a, b) : fn.less(b, a), a, b);
}

const TYPES = ["boolean", "number", "string", "array", "object"] as const;

export const CONDITIONS: Record<string, Translation> = {
  "=": comparing(fn.equals, () => TRUE),
  "<": comparing(fn.less, haveOrderedType),
  "<=": comparing(fn.lessOrEquals, haveOrderedType),
  NOT: ([a], strict) =>
    fromTruth(a.isFalse, a.isTrue, strict.takes(a.is.boolean, "`NOT` takes a boolean").fault, a.is.boolean),
  AND: (operands, strict) => connective(operands, strict, false),
  OR: (operands, strict) => connective(operands, strict, true),
  IF: (operands, strict) => {
    const mismatch = strict.failure("type_mismatch", "A condition of `IF` must be a boolean.");
    const cases: [Bool, Branch][] = [];
    for (let i = 0; i + 1 < operands.length; i += 2) {
      const fault = faultAsCondition(operands[i], mismatch);
      cases.push([hasFailed(fault), { bytes: EMPTY, fault }], [operands[i].isTrue, operands[i + 1]]);
    }
    return choice(cases, operands.length % 2 ? operands[operands.length - 1] : { bytes: EMPTY, fault: ZERO });
  },
  COALESCE: (operands) =>
    choice(
      operands.slice(0, -1).map((operand) => [or(operand.isPresent, hasFailed(operand.fault)), operand]),
      operands[operands.length - 1],
    ),
  present: ([{ isPresent, fault }]) => fromTruth(isPresent, and(not(isPresent), not(hasFailed(fault))), fault),
  lenient: ([a]) => ({ ...a, fault: ZERO }),
  LEAST: (operands, strict) => strict.value(extreme(operands, true)),
  GREATEST: (operands, strict) => strict.value(extreme(operands, false)),
  TYPE: ([a], strict) =>
    strict.tagged(
      "string",
      fn.firstOf(
        TYPES.map((type) => [a.is[type], bytes(type)]),
        bytes("null"),
      ),
    ),
};
