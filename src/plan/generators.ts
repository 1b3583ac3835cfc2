import type { Invariant, Variable } from "../../codegen/ir/data.js";
import { callsOut, type Expression, isInvariant, isOperation, variablesOf } from "../../codegen/ir/expressions.js";
import type { Span } from "../../runtime/errors.js";

/** A way for a condition to bind a variable, instead of testing it. */
export type Generator = { readonly into: Variable; readonly needs: readonly string[] } & (
  | { readonly kind: "bind"; readonly value: Expression; readonly at: Span }
  | { readonly kind: "members"; readonly list: Invariant; readonly at: Span }
  | { readonly kind: "ranking"; readonly search: number }
);

export function generatorsOf(condition: Expression): Generator[] {
  if (condition.kind === "ranked" && condition.subject.kind === "variable") {
    return [{ kind: "ranking", search: condition.search, into: condition.subject, needs: [] }];
  }
  if (!isOperation(condition, "=", "IN") || callsOut(condition)) return [];
  const [left, right] = condition.operands;
  if (condition.operator === "IN") {
    const isList = right.kind === "parameter" || (right.kind === "constant" && Array.isArray(right.value));
    return left.kind === "variable" && isInvariant(right) && isList
      ? [{ kind: "members", list: right, into: left, needs: [], at: condition.at }]
      : [];
  }
  const binding = (into: Expression, value: Expression): Generator[] => {
    if (into.kind !== "variable") return [];
    const needs = variablesOf([value]);
    return needs.includes(into.name) ? [] : [{ kind: "bind", value, into, needs, at: condition.at }];
  };
  return [...binding(left, right), ...binding(right, left)];
}
