import type { ValueType } from "../../../codegen/ir/types.js";
import { argumentType, SIGNATURES, type Signature } from "../../../runtime/signatures.js";
import type * as ast from "../../syntax/ast.js";
import { fold } from "../../syntax/walk.js";
import {
  ANY,
  arrayOf,
  BOOLEAN,
  EMBEDDED,
  elementsOf,
  intersection,
  NUMBER,
  STRING,
  TYPES,
  typeOfConstant,
  unionOf,
} from "./lattice.js";
import type { Sources } from "./variables.js";

/** What the names in a body's expressions stand for. A variable or parameter that is not listed can be anything. */
interface Environment {
  readonly sources: Sources;
  readonly variables: ReadonlyMap<string, ValueType>;
  readonly parameters?: ReadonlyMap<string, ValueType>;
}

const ARITHMETIC: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**"]);

function resultOfCall(signature: Signature, operands: readonly ValueType[]): ValueType {
  switch (signature.gives) {
    case "an argument":
      return unionOf(operands.filter((_, i) => argumentType(signature, i, operands.length) !== "boolean"));
    case "part of the first":
      return intersection(operands[0], TYPES["string or array"]);
    case "array of the arguments":
      return arrayOf(unionOf(operands));
    case "array of the arguments' elements":
      return arrayOf(unionOf(operands.map(elementsOf)));
    default:
      return TYPES[signature.gives];
  }
}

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
      return node.from.kind === "variable" ? environment.sources.property(node.steps[node.steps.length - 1]) : ANY;
    case "array":
      return arrayOf(unionOf(operands));
    case "unary":
      return node.operator === "NOT" ? BOOLEAN : NUMBER;
    case "binary":
      return ARITHMETIC.has(node.operator) ? NUMBER : node.operator === "||" ? STRING : BOOLEAN;
    case "function":
    case "aggregate":
      return resultOfCall(SIGNATURES[node.name], operands);
    case "index":
      return ANY;
    case "subquery":
      return node.form === "exists" ? BOOLEAN : node.form === "array" ? arrayOf(ANY) : ANY;
    case "object":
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
    if (node.kind === "path" || node.kind === "index") return true;
    if (node.kind === "exists" || node.kind === "object") return false;
    if (node.kind === "subquery") return node.form === "single";
    if (node.kind !== "aggregate" && node.kind !== "function") return operands.includes(true);
    const { absent } = SIGNATURES[node.name];
    if (absent) return absent !== "never";
    return operands.includes(true) || (node.kind === "aggregate" && groupMayBeEmpty);
  });
