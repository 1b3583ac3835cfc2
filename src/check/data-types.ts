import { type DataType, SIGNATURES } from "../../runtime/signatures.js";
import type { Expression } from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";

function typeOfNode(node: Expression, operands: DataType[]): DataType {
  const numeric = operands.every((type) => type === "integer") ? "integer" : "float";
  switch (node.kind) {
    case "literal":
      if (typeof node.value === "number") return node.integer ? "integer" : "float";
      return typeof node.value === "boolean" ? "boolean" : "string";
    case "unary":
      if (node.operator === "NOT") return "boolean";
      return node.operator === "-" ? numeric : "float";
    case "binary":
      if (["+", "-", "*", "%"].includes(node.operator)) return numeric;
      if (node.operator === "/" || node.operator === "**") return "float";
      return node.operator === "||" ? "string" : "boolean";
    case "function":
    case "aggregate": {
      const { dataType } = SIGNATURES[node.name];
      return typeof dataType === "string" ? dataType : dataType(operands);
    }
    case "subquery":
      return node.form === "exists" ? "boolean" : "string";
    case "similar":
    case "exists":
    case "verdict":
      return "boolean";
    default:
      return "string";
  }
}

/** A column's data type in the result document. It follows from the syntax alone, so a variable is a string. */
export const dataTypeOf = (expression: Expression): DataType => fold(expression, typeOfNode);
