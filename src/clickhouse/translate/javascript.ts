// Operations in JavaScript, for constants, and for the columns of the result that SQL cannot compute exactly.

import type { Expression, FunctionCall, Operation } from "../../../codegen/ir/expressions.js";
import { calculate, signed } from "../../../runtime/operators/arithmetic.js";
import * as functions from "../../../runtime/operators/functions.js";
import { LikePattern } from "../../../runtime/operators/like.js";
import { arrayOf, isIn } from "../../../runtime/operators/lists.js";
import { asCondition, connect, isEqual, isLess, not } from "../../../runtime/operators/logic.js";
import { Fault, type Operand, type Place } from "../../../runtime/operators/operand.js";
import { isPresent, objectOf } from "../../../runtime/operators/steps.js";
import { join } from "../../../runtime/operators/strings.js";
import type { Context } from "./body.js";
import { placeOf } from "./outcomes.js";

export type Computation = Operation | FunctionCall | Extract<Expression, { kind: "object" }>;

export type Evaluation = (operands: readonly Operand[]) => Operand;

function choose(operands: readonly Operand[], place: Place): Operand {
  for (let i = 0; i + 1 < operands.length; i += 2) {
    const condition = asCondition(operands[i], place);
    if (condition !== false) return condition === true ? operands[i + 1] : condition;
  }
  return operands.length % 2 ? operands.at(-1) : undefined;
}

function operationOf({ operator, at }: Operation, { run }: Context): Evaluation | undefined {
  const place = placeOf(at);
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
    case "**":
      return ([a, b]) => calculate(a, operator, b, place);
    case "negate":
    case "plus":
      return ([a]) => signed(operator === "plus" ? 1 : -1, a, place);
    case "||":
      return ([a, b]) => join(a, b, place);
    case "=":
      return ([a, b]) => isEqual(a, b);
    case "<":
    case "<=":
      return ([a, b]) => isLess(a, b, operator === "<=");
    case "IN":
      return ([a, b]) => isIn(a, b, place);
    case "LIKE":
      return ([a, b]) => new LikePattern(b).test(a, place, run);
    case "NOT":
      return ([a]) => not(a, place);
    case "AND":
    case "OR":
      return (operands) => connect(operator === "OR", operands, place);
    case "array":
      return (operands) => arrayOf([...operands]);
    case "IF":
      return (operands) => choose(operands, place);
    case "COALESCE":
      return (operands) => operands.find((operand) => operand !== undefined);
    case "present":
      return ([a]) => isPresent(a);
    case "lenient":
      return ([a]) => (a instanceof Fault ? undefined : a);
    default:
      return undefined;
  }
}

/** Returns `undefined` for an operation that reads the layer, which the client does not hold. */
export function evaluationOf(computation: Computation, context: Context): Evaluation | undefined {
  if (computation.kind === "operation") return operationOf(computation, context);
  if (computation.kind === "object")
    return (operands) => objectOf(Object.fromEntries(computation.keys.map((key, i) => [key, operands[i]])));
  const { name, at } = computation;
  if (name === "KEYS" || name === "RESOURCE") return undefined;
  const { [name]: implementation } = functions;
  const place = placeOf(at);
  return (operands) => implementation(operands, place, context.view);
}
