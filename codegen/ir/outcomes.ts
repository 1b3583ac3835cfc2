import type { Span } from "../../runtime/errors.js";
import { FUNCTIONS } from "../../runtime/signatures.js";
import { type Expression, isOperation, type Operation, operandsOf, type Path } from "./expressions.js";

// What can be told of an expression's result without running it.

const ARITHMETIC = ["+", "-", "*", "/", "%", "**", "negate", "plus"] as const;

export const isArithmetic = (
  expression: Expression,
): expression is Operation & { operator: (typeof ARITHMETIC)[number] } => isOperation(expression, ...ARITHMETIC);

/** Whether any value that it gives is a number. */
export function isNumeric(expression: Expression): boolean {
  switch (expression.kind) {
    case "constant":
      return typeof expression.value === "number";
    case "function":
      return FUNCTIONS[expression.name].gives === "number";
    case "aggregate":
      return ["COUNT", "SUM", "AVG", "MEDIAN"].includes(expression.name);
    case "subquery":
      return expression.form === "length";
    case "operation":
      return isArithmetic(expression) || (expression.operator === "lenient" && isNumeric(expression.operands[0]));
    default:
      return expression.kind === "score";
  }
}

/** Whether any value that it gives is a boolean. */
export function isBoolean(expression: Expression): boolean {
  if (expression.kind === "constant") return typeof expression.value === "boolean";
  if (expression.kind === "function") return FUNCTIONS[expression.name].gives === "boolean";
  if (expression.kind === "subquery") return expression.form === "exists";
  if (isOperation(expression, "IF") && expression.operands.length === 2) return isBoolean(expression.operands[1]);
  return (
    ["exists", "ranked", "has", "derived"].includes(expression.kind) ||
    isOperation(expression, "=", "<", "<=", "IN", "LIKE", "NOT", "AND", "OR", "present", "verdict")
  );
}

/** The conditions of an `IF`. */
export const conditionsOf = ({ operands }: Operation): Expression[] =>
  operands.filter((_, i) => i % 2 === 0 && i + 1 < operands.length);

function operationCanFail(operation: Operation): boolean {
  const { operator, operands } = operation;
  if (operator === "lenient") return false;
  if (operands.some(canFail)) return true;
  if (isOperation(operation, "NOT", "AND", "OR")) return !operands.every(isBoolean);
  if (operator === "IF") return !conditionsOf(operation).every(isBoolean);
  if (operator === "IN") {
    const list = operands[1];
    return list.kind === "constant" ? !Array.isArray(list.value) : !isOperation(list, "array");
  }
  return !isOperation(operation, "=", "<", "<=", "array", "index", "present", "COALESCE");
}

export function canFail(expression: Expression): boolean {
  switch (expression.kind) {
    case "operation":
      return operationCanFail(expression);
    case "function":
      return (
        Object.values(FUNCTIONS[expression.name].takes).some((type) => type !== "any") ||
        expression.operands.some(canFail)
      );
    case "object":
    case "steps":
      return operandsOf(expression).some(canFail);
    case "subquery":
      return expression.canFail;
    default:
      return ["call", "aggregate", "sequence", "saved"].includes(expression.kind);
  }
}

export function canBeAbsent(expression: Expression): boolean {
  switch (expression.kind) {
    case "path":
      return !expression.isPresent;
    case "operation": {
      const { operator, operands } = expression;
      if (operator === "present") return false;
      if (operator === "COALESCE") return operands.every(canBeAbsent);
      if (operator === "index" || (operator === "IF" && operands.length % 2 === 0)) return true;
      return operands.some(canBeAbsent) || (operator === "lenient" && canFail(operands[0]));
    }
    case "function":
      return FUNCTIONS[expression.name].absent !== undefined || expression.operands.some(canBeAbsent);
    case "call":
      return expression.operands.some(canBeAbsent);
    case "aggregate":
      return !["COUNT", "SUM", "COLLECT"].includes(expression.name);
    case "subquery":
      return expression.form === "single";
    default:
      return ["sequence", "saved", "optional", "steps", "best"].includes(expression.kind);
  }
}

/** The paths whose absence makes the expression absent, or fail. */
export function strictPaths(expression: Expression): Path[] {
  if (expression.kind === "path") return [expression];
  const isStrict =
    expression.kind === "function" ||
    (expression.kind === "operation" && !isOperation(expression, "AND", "OR", "IF", "COALESCE", "present"));
  return isStrict ? expression.operands.flatMap(strictPaths) : [];
}

/** Where a warning about the expression points. One that can fail has such a place in it. */
export function placeOf(expression: Expression): Span {
  if ("at" in expression) return expression.at;
  const inner = operandsOf(expression).findLast((operand) => operand.kind !== "saved" && canFail(operand));
  return inner ? placeOf(inner) : [1, 1, 1, 1];
}
