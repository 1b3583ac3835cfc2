import type { Span } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { ArithmeticOperator, BinaryOperator } from "../syntax/ast.js";
import type { Budget } from "./budget.js";
import { Failure, finite, mismatch, type Outcome } from "./failure.js";
import { like } from "./strings.js";
import { compare, equal, sizeOfText } from "./values.js";

export function logical(operator: "AND" | "OR", sides: readonly Outcome[], at: Span): Outcome {
  const decisive = operator === "OR";
  if (sides.includes(decisive)) return decisive;
  const checked = (side: Outcome): Outcome =>
    side === undefined || typeof side === "boolean" || side instanceof Failure
      ? side
      : mismatch(operator, "booleans", side, at);
  return Failure.among(sides.map(checked)) ?? (sides.includes(undefined) ? undefined : !decisive);
}

export function unary(operator: "NOT" | "+" | "-", operand: Value, at: Span): Outcome {
  if (operator === "NOT") return typeof operand === "boolean" ? !operand : mismatch(operator, "a boolean", operand, at);
  if (typeof operand !== "number") return mismatch(operator, "a number", operand, at);
  return operator === "-" ? 0 - operand : operand;
}

const ARITHMETIC: Record<ArithmeticOperator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
};

function arithmetic(operator: ArithmeticOperator, a: Value, b: Value, at: Span): Outcome {
  if (typeof a !== "number" || typeof b !== "number")
    return mismatch(operator, "two numbers", typeof a === "number" ? b : a, at);
  if (b === 0 && (operator === "/" || operator === "%"))
    return Failure.of("division_by_zero", "The divisor is 0.", b, at);
  return finite(ARITHMETIC[operator](a, b), operator, a, at);
}

const areOrdered = (a: Value, b: Value): boolean => typeof a === typeof b && typeof a !== "object";

const has = (array: readonly Value[], value: Value): boolean => array.some((element) => equal(element, value));

export function binary(
  operator: Exclude<BinaryOperator, "AND" | "OR">,
  [a, b]: Value[],
  at: Span,
  budget: Budget,
): Outcome {
  switch (operator) {
    case "=":
      return equal(a, b);
    case "<>":
      return !equal(a, b);
    case "<":
      return areOrdered(a, b) && compare(a, b) < 0;
    case "<=":
      return areOrdered(a, b) && compare(a, b) <= 0;
    case ">":
      return areOrdered(a, b) && compare(a, b) > 0;
    case ">=":
      return areOrdered(a, b) && compare(a, b) >= 0;
    case "IN":
    case "NOT IN":
      return Array.isArray(b) ? has(b, a) === (operator === "IN") : mismatch(operator, "an array on its right", b, at);
    case "LIKE":
    case "NOT LIKE":
      if (typeof a !== "string" || typeof b !== "string")
        return mismatch(operator, "two strings", typeof a === "string" ? b : a, at);
      return like(a, b, budget) === (operator === "LIKE");
    case "||":
      if (typeof a !== "string" || typeof b !== "string")
        return mismatch(operator, "two strings", typeof a === "string" ? b : a, at);
      budget.reserve(sizeOfText(a.length + b.length));
      return a + b;
    default:
      return arithmetic(operator, a, b, at);
  }
}
