import { constant, type Variable } from "../../../codegen/ir/data.js";
import { callsOut, type Expression, isOperation, type Path, variablesOf } from "../../../codegen/ir/expressions.js";
import type { Bound } from "../../../codegen/ir/plan.js";
import { sameTerm } from "../terms.js";

/** Whether the expression is one property of the variable. */
export const isPropertyOf = (expression: Expression, subject: Variable): expression is Path =>
  expression.kind === "path" && expression.columns.length === 1 && sameTerm(expression.from, subject);

/** What a string must start with to pass the condition, if that is known when it is compiled. */
function prefixOf(condition: Expression): string | undefined {
  const isLike = isOperation(condition, "LIKE");
  if (!isLike && !(condition.kind === "function" && condition.name === "STARTS_WITH")) return undefined;
  const text = condition.operands[1];
  if (text.kind !== "constant" || typeof text.value !== "string") return undefined;
  const prefix = isLike ? text.value.split(/[%_]/)[0] : text.value;
  // Half a surrogate pair is not a prefix in the order of code points.
  return prefix === "" || /\p{Surrogate}/u.test(prefix) ? undefined : prefix;
}

/** The bound that a condition puts on a property of `subject`. A prefix says less than its condition does. */
export function boundOf(condition: Expression, subject: Variable): (Bound & { readonly path: Path }) | undefined {
  if (!("operands" in condition && "at" in condition)) return undefined;
  const { at } = condition;
  const [left, right] = condition.operands;
  const prefix = prefixOf(condition);
  if (prefix !== undefined)
    return isPropertyOf(left, subject) ? { path: left, comparison: "prefix", value: constant(prefix), at } : undefined;
  if (!isOperation(condition, "<", "<=") || callsOut(condition)) return undefined;
  const isOther = (side: Expression): boolean => !variablesOf([side]).includes(subject.name);
  if (isPropertyOf(left, subject) && isOther(right))
    return { path: left, comparison: condition.operator, value: right, at };
  if (!isPropertyOf(right, subject) || !isOther(left)) return undefined;
  return { path: right, comparison: condition.operator === "<" ? ">" : ">=", value: left, at };
}
