import { quote, type Span } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { ArithmeticOperator, BinaryOperator, FunctionName } from "../syntax/ast.js";
import type { Budget } from "./budget.js";
import { Failure, finite, mismatch, type Outcome } from "./failure.js";
import { isDate, isRegex, isTimestamp, like } from "./strings.js";
import { compare, equal } from "./values.js";

/** The operands' values, or else the outcome of the whole: a failure if one fails, and absent if one is. */
export function present(operands: readonly Outcome[]): Value[] | Failure | undefined {
  const values = operands.filter((operand): operand is Value => operand !== undefined && !(operand instanceof Failure));
  return values.length === operands.length ? values : Failure.among(operands);
}

export function logical(operator: "AND" | "OR", sides: readonly Outcome[], at: Span): Outcome {
  const decisive = operator === "OR";
  if (sides.includes(decisive)) return decisive;
  const isFit = (side: Outcome): boolean => side === undefined || typeof side === "boolean" || side instanceof Failure;
  const failed = Failure.among(sides.map((side) => (isFit(side) ? side : mismatch(operator, "booleans", at))));
  return failed ?? (sides.includes(undefined) ? undefined : !decisive);
}

export function unary(operator: "NOT" | "+" | "-", operand: Value, at: Span): Outcome {
  if (operator === "NOT") return typeof operand === "boolean" ? !operand : mismatch(operator, "a boolean", at);
  if (typeof operand !== "number") return mismatch(operator, "a number", at);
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
  if (typeof a !== "number" || typeof b !== "number") return mismatch(operator, "two numbers", at);
  if (b === 0 && (operator === "/" || operator === "%")) return Failure.of("division_by_zero", "The divisor is 0.", at);
  return finite(ARITHMETIC[operator](a, b), operator, at);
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
      return Array.isArray(b) ? has(b, a) === (operator === "IN") : mismatch(operator, "an array on its right", at);
    case "LIKE":
    case "NOT LIKE":
      if (typeof a !== "string" || typeof b !== "string") return mismatch(operator, "two strings", at);
      return like(a, b, budget) === (operator === "LIKE");
    case "||":
      return typeof a === "string" && typeof b === "string" ? a + b : mismatch(operator, "two strings", at);
    default:
      return arithmetic(operator, a, b, at);
  }
}

export function builtIn(name: FunctionName, [a, b]: Value[], at: Span): Outcome {
  switch (name) {
    case "LENGTH":
      return typeof a === "string" || Array.isArray(a) ? [...a].length : mismatch(name, "a string or an array", at);
    case "CONTAINS":
      return Array.isArray(a) ? has(a, b) : mismatch(name, "an array first", at);
    case "CONCAT":
      return Array.isArray(a) && Array.isArray(b) ? [...a, ...b] : mismatch(name, "two arrays", at);
    case "DATE":
    case "TIMESTAMP":
      if (typeof a !== "string") return mismatch(name, "a string", at);
      if (name === "DATE" ? isDate(a) : isTimestamp(a)) return a;
      return Failure.of("invalid_date", `${quote(a)} is not a real ${name.toLowerCase()}.`, at);
    case "REGEX":
      if (typeof a !== "string") return mismatch(name, "a string", at);
      return isRegex(a) ? a : Failure.of("invalid_regex", `${quote(a)} is not a regular expression.`, at);
  }
}
