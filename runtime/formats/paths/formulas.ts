// Evaluates an outline's expressions, with the runtime's operators.

import { calculate, signed } from "../../operators/arithmetic.js";
import * as functions from "../../operators/functions.js";
import { LikePattern } from "../../operators/like.js";
import { arrayOf, isIn } from "../../operators/lists.js";
import { asCondition, connect, isEqual, isLess, not } from "../../operators/logic.js";
import { isValue, type Operand } from "../../operators/operand.js";
import { indexed, isPresent, objectOf, steps } from "../../operators/steps.js";
import { join } from "../../operators/strings.js";
import type { Formula, Term } from "../../query/rule-outline.js";
import { Run } from "../../query/run.js";
import type { View } from "../../query/view.js";
import type { Value } from "../../values.js";
import type { Cell } from "../grid.js";
import { isTerm } from "./atoms.js";
import type { QueryData } from "./data.js";

/** The variables' values, as a linked list, so that backtracking copies nothing. */
export type Bindings = { readonly name: string; readonly value: Value; readonly rest: Bindings } | undefined;

/** Absent for a variable that is not bound yet, and for an optional parameter that was not given. */
export function termValue(term: Term, bindings: Bindings, data: QueryData): Cell {
  if (typeof term !== "string") return term[0] === "value" ? term[1] : data.parameters[term[1]];
  let binding = bindings;
  while (binding && binding.name !== term) binding = binding.rest;
  return binding?.value;
}

/** In a rule or a condition a failure only drops the binding, so it needs no place. */
const NOWHERE = "";

function choose(operands: readonly Operand[]): Operand {
  for (let i = 0; i + 1 < operands.length; i += 2) {
    const condition = asCondition(operands[i], NOWHERE);
    if (condition !== false) return condition === true ? operands[i + 1] : condition;
  }
  return operands.length % 2 === 1 ? operands.at(-1) : undefined;
}

const isLike = ([text, pattern]: readonly Operand[]): Operand =>
  new LikePattern(pattern).test(text, NOWHERE, new Run({}));

type Operation = (operands: readonly Operand[], place: string, view: View) => Operand;

const OPERATIONS: Readonly<Record<string, Operation>> = {
  ...functions,
  "=": ([a, b]) => isEqual(a, b),
  "<>": ([a, b]) => not(isEqual(a, b), NOWHERE),
  "<": ([a, b]) => isLess(a, b, false),
  "<=": ([a, b]) => isLess(a, b, true),
  ">": ([a, b]) => isLess(b, a, false),
  ">=": ([a, b]) => isLess(b, a, true),
  "+": ([a, ...b]) => (b.length === 0 ? signed(1, a, NOWHERE) : calculate(a, "+", b[0], NOWHERE)),
  "-": ([a, ...b]) => (b.length === 0 ? signed(-1, a, NOWHERE) : calculate(a, "-", b[0], NOWHERE)),
  "*": ([a, b]) => calculate(a, "*", b, NOWHERE),
  "/": ([a, b]) => calculate(a, "/", b, NOWHERE),
  "%": ([a, b]) => calculate(a, "%", b, NOWHERE),
  "**": ([a, b]) => calculate(a, "**", b, NOWHERE),
  "||": ([a, b]) => join(a, b, NOWHERE),
  "[]": ([a, b], _, view) => indexed(a, b, view),
  array: (operands) => arrayOf([...operands]),
  AND: (operands) => connect(false, operands, NOWHERE),
  OR: (operands) => connect(true, operands, NOWHERE),
  NOT: ([a]) => not(a, NOWHERE),
  IN: ([a, b]) => isIn(a, b, NOWHERE),
  "NOT IN": ([a, b]) => not(isIn(a, b, NOWHERE), NOWHERE),
  CONTAINS: ([a, b]) => isIn(b, a, NOWHERE),
  LIKE: isLike,
  "NOT LIKE": (operands) => not(isLike(operands), NOWHERE),
  EXISTS: ([a]) => isPresent(a),
  IF: choose,
  COALESCE: (operands) => operands.find((operand) => operand !== undefined),
};

function operandOf(formula: Formula, bindings: Bindings, data: QueryData): Operand {
  if (isTerm(formula)) return termValue(formula, bindings, data);
  if (formula[0] === "step") return steps(operandOf(formula[1], bindings, data), [formula[2]], data.view);
  const [, name, parts] = formula;
  const operands = parts.map((part) => operandOf(part, bindings, data));
  if (typeof name === "string") return OPERATIONS[name](operands, NOWHERE, data.view);
  return objectOf(Object.fromEntries(name.map((key, i) => [key, operands[i]])));
}

/** Absent if it fails. */
export function evaluate(formula: Formula, bindings: Bindings, data: QueryData): Cell {
  const operand = operandOf(formula, bindings, data);
  return isValue(operand) ? operand : undefined;
}
