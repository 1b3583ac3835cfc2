import type { ValueType } from "../../../codegen/ir/types.js";
import type * as ast from "../../syntax/ast.js";
import { fold } from "../../syntax/walk.js";
import { ANY, arrayOf, BOOLEAN, EMBEDDED, elementsOf, NUMBER, STRING, typeOfConstant, unionOf } from "./lattice.js";
import type { Sources } from "./variables.js";

/** What the names in a body's expressions stand for. A variable or parameter that is not listed can be anything. */
interface Environment {
  readonly sources: Sources;
  readonly variables: ReadonlyMap<string, ValueType>;
  readonly parameters?: ReadonlyMap<string, ValueType>;
}

const ARITHMETIC: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**"]);

function resultOf(node: ast.Expression, operands: readonly ValueType[], environment: Environment): ValueType {
  switch (node.kind) {
    case "variable":
      return environment.variables.get(node.name) ?? ANY;
    case "parameter":
      return environment.parameters?.get(node.name) ?? ANY;
    case "literal":
      return typeOfConstant(node.value);
    case "bare":
      return STRING;
    case "path":
      return environment.sources.property(node.steps[node.steps.length - 1]);
    case "array":
      return arrayOf(unionOf(operands));
    case "unary":
      return node.operator === "NOT" ? BOOLEAN : NUMBER;
    case "binary":
      return ARITHMETIC.has(node.operator) ? NUMBER : node.operator === "||" ? STRING : BOOLEAN;
    case "function":
      if (node.name === "CONCAT") return arrayOf(unionOf(operands.map(elementsOf)));
      return node.name === "LENGTH" ? NUMBER : node.name === "CONTAINS" ? BOOLEAN : STRING;
    case "aggregate":
      return node.name === "MIN" || node.name === "MAX" ? operands[0] : NUMBER;
    case "call":
      return EMBEDDED;
    case "similar":
    case "exists":
    case "verdict":
      return BOOLEAN;
  }
}

/** The type of the values that an expression gives. `observe` sees each node with the types of its operands. */
export const typeOf = (
  expression: ast.Expression,
  environment: Environment,
  observe?: (node: ast.Expression, operands: readonly ValueType[]) => void,
): ValueType =>
  fold<ValueType>(expression, (node, operands) => {
    observe?.(node, operands);
    return resultOf(node, operands, environment);
  });

/** A path always may be: a reference can dangle, and nothing enforces `requires`. */
export const mayBeAbsent = (expression: ast.Expression, groupMayBeEmpty: boolean): boolean =>
  fold<boolean>(expression, (node, operands) => {
    if (node.kind === "path") return true;
    if (node.kind === "exists") return false;
    if (node.kind !== "aggregate") return operands.includes(true);
    return node.name !== "COUNT" && node.name !== "SUM" && (groupMayBeEmpty || operands[0]);
  });
