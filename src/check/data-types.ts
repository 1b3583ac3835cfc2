import type { Expression } from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";

/** The local name of a column's `core:data_type`. */
type DataType = "integer" | "float" | "boolean" | "string";

function typeOfNode(node: Expression, operands: DataType[]): DataType {
  const wholeIfOperandsAre = operands.every((type) => type === "integer") ? "integer" : "float";
  switch (node.kind) {
    case "literal":
      if (typeof node.value === "number") return node.integer ? "integer" : "float";
      return typeof node.value === "boolean" ? "boolean" : "string";
    case "unary":
      return node.operator === "NOT" ? "boolean" : node.operator === "-" ? wholeIfOperandsAre : "float";
    case "binary":
      if (["+", "-", "*", "%"].includes(node.operator)) return wholeIfOperandsAre;
      if (node.operator === "/" || node.operator === "**") return "float";
      return node.operator === "||" ? "string" : "boolean";
    case "function":
      return node.name === "LENGTH" ? "integer" : node.name === "CONTAINS" ? "boolean" : "string";
    case "aggregate":
      if (node.name === "MIN" || node.name === "MAX") return operands[0];
      return node.name === "COUNT" ? "integer" : node.name === "SUM" ? wholeIfOperandsAre : "float";
    case "similar":
    case "exists":
    case "verdict":
      return "boolean";
    default:
      return "string";
  }
}

/** What the result document says of a column. It goes by the syntax alone, so a variable is a string. */
export const dataTypeOf = (expression: Expression): DataType => fold(expression, typeOfNode);
