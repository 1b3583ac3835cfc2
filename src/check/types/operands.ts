import type { ValueType } from "../../../codegen/ir/types.js";
import { argumentType, SIGNATURES } from "../../../runtime/signatures.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, ARRAY, arrayOf, BOOLEAN, elementsOf, intersection, NUMBER, ORDERED, STRING, TYPES } from "./lattice.js";

/** The type that an operand must have, or the node fails. */
export function requiredOf(node: ast.Expression, index: number): ValueType {
  switch (node.kind) {
    case "unary":
      return node.operator === "NOT" ? BOOLEAN : NUMBER;
    case "binary":
      return requiredBy(node.operator, index);
    case "function":
      return TYPES[argumentType(SIGNATURES[node.name], index, node.operands.length)];
    case "aggregate":
      return TYPES[argumentType(SIGNATURES[node.name], index, 1)];
    case "similar":
      return STRING;
    default:
      return ANY;
  }
}

function requiredBy(operator: ast.BinaryOperator, index: number): ValueType {
  switch (operator) {
    case "=":
    case "<>":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return ANY;
    case "IN":
    case "NOT IN":
      return index === 1 ? ARRAY : ANY;
    case "LIKE":
    case "NOT LIKE":
    case "||":
      return STRING;
    case "AND":
    case "OR":
      return BOOLEAN;
    default:
      return NUMBER;
  }
}

/** For a comparison, the type that an operand must have for the result to depend on its value. */
export function comparedWith(
  node: ast.Expression,
  index: number,
  operands: readonly ValueType[],
): ValueType | undefined {
  const other = operands[1 - index] ?? ANY;
  if (node.kind === "function" && node.name === "CONTAINS") return index === 0 ? arrayOf(other) : elementsOf(other);
  if (node.kind !== "binary") return undefined;
  if (node.operator === "=" || node.operator === "<>") return other;
  if (node.operator === "IN" || node.operator === "NOT IN") return index === 1 ? arrayOf(other) : elementsOf(other);
  return ["<", "<=", ">", ">="].includes(node.operator) ? intersection(other, ORDERED) : undefined;
}
