import type { Span } from "../../runtime/errors.js";
import { type Expression, isInvariant, isOperation, type Operation, type Path } from "../ir/expressions.js";
import { canFail, isBoolean, isNumeric, placeOf } from "../ir/outcomes.js";
import * as js from "../js/nodes.js";
import { constant, evaluate, when } from "../js/statements.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { after, number, storedId, value } from "./values.js";

/** Equality as a comparison of ids. A constant that the layer lacks has an id that equals none. */
function sameIds({ operands }: Operation, wanted: boolean, frame: Frame): js.Expression | undefined {
  const hasId = (operand: Expression): boolean =>
    operand.kind === "path" || (operand.kind === "variable" && !frame.held.has(operand.name));
  if (!operands.some(hasId) || !operands.every((operand) => hasId(operand) || isInvariant(operand))) return undefined;
  const ids = operands.map((operand) =>
    isInvariant(operand) ? frame.linkage.id(operand) : (storedId(operand, frame) ?? js.nothing),
  );
  const paths = ids.filter((_, i) => operands[i].kind === "path");
  // An absent path has the id 0, which only another absent path has too.
  const mustBePresent = wanted ? paths.slice(1) : paths;
  const tests = mustBePresent.map((id) => js.binary(id, "!==", js.number(0)));
  return js.chain([js.binary(ids[0], wanted ? "===" : "!==", ids[1]), ...tests], "&&");
}

/** An operand as a double. One that may have failed sets `run.suspect`. */
const checkedNumber = (operand: Expression, frame: Frame): js.Expression =>
  canFail(operand) ? js.method(frame.unit.run, "number", number(operand, frame)) : number(operand, frame);

const isProperty = (operand: Expression): operand is Path => operand.kind === "path" && operand.columns.length === 1;

/** Two properties compared by their strings' ranks if they have some, and else by `test`. */
function byRanks(left: Path, operator: "<" | "<=", right: Path, test: js.Expression, frame: Frame): js.Expression {
  const { linkage, unit } = frame;
  const columns = js.array([left, right].map((path) => linkage.source(path.columns[0])));
  const joint = linkage.onceForLayer("ranks", js.construct(unit.abi("JointRanks"), columns));
  const ranksOf = (side: "left" | "right"): js.Name =>
    frame.local(`${joint.name} ${side}`, `${side} ranks`, () => js.member(js.method(joint, "begin"), side));
  const rank = (side: "left" | "right", { columns: [column], from }: Path): js.Expression =>
    js.index(ranksOf(side), frame.slot(column, frame.id(from)));
  const byRank = js.binary(rank("left", left), operator, rank("right", right));
  return js.conditional(js.binary(ranksOf("left"), "===", js.nothing), test, byRank);
}

function isTrue(condition: Operation, frame: Frame): js.Expression | undefined {
  const { operator, operands } = condition;
  const [left, right] = operands;
  if (isOperation(condition, "=", "<", "<=") && operands.some(isNumeric)) {
    const comparison = condition.operator === "=" ? "===" : condition.operator;
    return js.binary(checkedNumber(left, frame), comparison, checkedNumber(right, frame));
  }
  const isUnboxed = operands.every(({ kind }) => kind === "path" || kind === "parameter") && frame.frequency === "many";
  if ((operator === "<" || operator === "<=") && isUnboxed) {
    // Numbers are the likeliest, and compare without being boxed.
    const isOther = js.method(js.global("Number"), "isNaN", number(left, frame));
    const exact = js.logical(isOther, "&&", js.binary(value(condition, frame), "===", js.boolean(true)));
    const test = js.logical(js.binary(number(left, frame), operator, number(right, frame)), "||", exact);
    return isProperty(left) && isProperty(right) ? byRanks(left, operator, right, test, frame) : test;
  }
  const id = operator === "IN" && isInvariant(right) && storedId(left, frame);
  return id
    ? js.method(frame.linkage.members(right), "has", id, ...(canFail(condition) ? [frame.unit.run] : []))
    : undefined;
}

/** Unless both sides are numeric, a comparison is also false for other types, which a double cannot tell from absent. */
function isFalse(condition: Operation, frame: Frame): js.Expression | undefined {
  if (!isOperation(condition, "=", "<", "<=") || !condition.operands.every(isNumeric)) return undefined;
  const [left, right] = condition.operands.map((operand) => checkedNumber(operand, frame));
  if (condition.operator !== "=") return js.binary(left, condition.operator === "<" ? ">=" : ">", right);
  return js.binary(js.method(js.global("Math"), "abs", js.binary(left, "-", right)), ">", js.number(0));
}

/** `gives`, for the conditions that have a quicker test than to compute their value. */
function directly(wanted: boolean, condition: Expression, frame: Frame): js.Expression | undefined {
  if (condition.kind === "sequence") return after(condition.steps, gives(wanted, condition.result, frame), frame);
  if (["exists", "ranked", "has", "derived"].includes(condition.kind))
    return wanted ? value(condition, frame) : js.not(value(condition, frame));
  if (condition.kind !== "operation") return undefined;
  const { operator, operands } = condition;
  if (operator === "NOT" && isBoolean(operands[0])) return gives(!wanted, operands[0], frame);
  if (operator === "IF" && operands.length === 2)
    return js.logical(gives(true, operands[0], frame), "&&", gives(wanted, operands[1], frame));
  if (operator === "AND" || operator === "OR") {
    const sides = operands.map((operand) => gives(wanted, operand, frame));
    return js.chain(sides, (operator === "AND") === wanted ? "&&" : "||");
  }
  const byIds = operator === "=" ? sameIds(condition, wanted, frame) : undefined;
  return byIds ?? (wanted ? isTrue : isFalse)(condition, frame);
}

/**
 * JavaScript that is true exactly when the condition gives `wanted`, and so false when it is absent or fails. Where
 * it may have failed, it sets `run.suspect`.
 */
export function gives(wanted: boolean, condition: Expression, frame: Frame): js.Expression {
  const direct = directly(wanted, condition, frame);
  if (direct) return direct;
  return canFail(condition) || !isBoolean(condition)
    ? js.method(frame.unit.run, "is", js.boolean(wanted), value(condition, frame))
    : js.binary(value(condition, frame), "===", js.boolean(wanted));
}

const report = (result: js.Expression, at: Span, { unit }: Frame): js.Statement =>
  evaluate(js.method(unit.run, "drop", result, unit.place(at)));

/** Drops the binding, with a warning if `result` is a fault. */
export const skipWithWarning = (result: js.Expression, at: Span, frame: Frame, nest: Nest): js.Statement[] => [
  report(result, at, frame),
  nest.skip(),
];

/**
 * Drops the binding unless the condition is true. Only one that may have failed is looked at again, for a warning.
 * `shortcut` may put a quicker test around the condition's.
 */
export function requireTrue(
  condition: Expression,
  frame: Frame,
  nest: Nest,
  shortcut?: (test: js.Expression) => js.Expression,
): void {
  const mayFail = canFail(condition);
  const test = shortcut
    ? shortcut(gives(true, condition, frame))
    : (mayFail ? directly : gives)(true, condition, frame);
  const dropped = (mayHaveFailed: js.Expression, result: js.Expression): js.Statement[] => [
    when(mayHaveFailed, [report(result, placeOf(condition), frame)]),
    nest.skip(),
  ];
  if (test === undefined) {
    const result = frame.scope.name("result");
    const isNot = (flag: boolean): js.Expression => js.binary(result, "!==", js.boolean(flag));
    nest.add(constant(result, value(condition, frame)), when(isNot(true), dropped(isNot(false), result)));
  } else if (mayFail)
    nest.add(when(js.not(test), dropped(js.member(frame.unit.run, "suspect"), value(condition, frame))));
  else nest.skipIf(js.not(test));
}
