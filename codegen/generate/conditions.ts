import { type Expression, isInvariant, isOperation, type Operation } from "../ir/expressions.js";
import * as js from "../js/nodes.js";
import type { Frame } from "./frame.js";
import { after, isNumeric, number, storedId, value } from "./values.js";

const isStored = ({ kind }: Expression): boolean => kind === "variable" || kind === "path";

/** Equality as a comparison of ids. A constant that the layer lacks has an id that equals none. */
function sameIds({ operands }: Operation, wanted: boolean, frame: Frame): js.Expression | undefined {
  if (!operands.some(isStored) || !operands.every((operand) => isStored(operand) || isInvariant(operand)))
    return undefined;
  const ids = operands.map((operand) =>
    isInvariant(operand) ? frame.linkage.id(operand) : (storedId(operand, frame) ?? js.nothing),
  );
  const paths = ids.filter((_, i) => operands[i].kind === "path");
  // An absent path has the id 0, which only another absent path has too.
  const mustBePresent = wanted ? paths.slice(1) : paths;
  const tests = mustBePresent.map((id) => js.binary(id, "!==", js.number(0)));
  return js.chain([js.binary(ids[0], wanted ? "===" : "!==", ids[1]), ...tests], "&&");
}

function isTrue(condition: Operation, frame: Frame): js.Expression | undefined {
  const { operator, operands } = condition;
  const [left, right] = operands;
  if (isOperation(condition, "=", "<", "<=") && operands.some(isNumeric)) {
    const comparison = condition.operator === "=" ? "===" : condition.operator;
    return js.binary(number(left, frame), comparison, number(right, frame));
  }
  const id = operator === "IN" && isInvariant(right) && storedId(left, frame);
  return id ? js.method(frame.linkage.members(right), "has", id) : undefined;
}

/** Unless both sides are numeric, a comparison is also false for other types, which a double cannot tell from absent. */
function isFalse(condition: Operation, frame: Frame): js.Expression | undefined {
  if (!isOperation(condition, "=", "<", "<=") || !condition.operands.every(isNumeric)) return undefined;
  const [left, right] = condition.operands.map((operand) => number(operand, frame));
  if (condition.operator !== "=") return js.binary(left, condition.operator === "<" ? ">=" : ">", right);
  return js.binary(js.method(js.global("Math"), "abs", js.binary(left, "-", right)), ">", js.number(0));
}

/** JavaScript that is true exactly when the condition gives `wanted`, and so false when it is absent or fails. */
export function gives(wanted: boolean, condition: Expression, frame: Frame): js.Expression {
  if (condition.kind === "sequence") return after(condition.steps, gives(wanted, condition.result, frame), frame);
  if (["exists", "ranked", "has", "derived"].includes(condition.kind)) {
    return wanted ? value(condition, frame) : js.not(value(condition, frame));
  }
  if (isOperation(condition, "NOT")) return gives(!wanted, condition.operands[0], frame);
  if (isOperation(condition, "AND", "OR")) {
    const sides = condition.operands.map((operand) => gives(wanted, operand, frame));
    return js.chain(sides, (condition.operator === "AND") === wanted ? "&&" : "||");
  }
  const byIds = isOperation(condition, "=") ? sameIds(condition, wanted, frame) : undefined;
  const direct = byIds ?? (condition.kind === "operation" ? (wanted ? isTrue : isFalse)(condition, frame) : undefined);
  return direct ?? js.binary(value(condition, frame), "===", js.boolean(wanted));
}
