import {
  type Expression,
  isInvariant,
  isOperation,
  isTerm,
  type Operation,
  type SavedStep,
} from "../ir/expressions.js";
import * as js from "../js/nodes.js";
import type { Frame } from "./frame.js";

// An expression has two translations. `value` gives exactly what the language says: a value, undefined or a fault.
// `number` gives a plain double, with NaN for everything else, and allocates nothing.

const isArithmetic = (expression: Expression): expression is Operation =>
  isOperation(expression, "+", "-", "*", "/", "%", "**", "negate", "plus");

/** Whether any value that it gives is a number. */
export const isNumeric = (expression: Expression): boolean =>
  isArithmetic(expression) ||
  isOperation(expression, "LENGTH") ||
  expression.kind === "score" ||
  (expression.kind === "aggregate" && expression.name !== "MIN" && expression.name !== "MAX") ||
  (expression.kind === "constant" && typeof expression.value === "number");

/** Whether it is arithmetic on look-ups alone, which are short enough to write twice. */
export const isPlainArithmetic = (expression: Expression): boolean =>
  isArithmetic(expression) &&
  expression.operands.every(
    (operand) => isTerm(operand) || ["path", "aggregate", "saved"].includes(operand.kind) || isPlainArithmetic(operand),
  );

export function canFail(expression: Expression): boolean {
  if (isOperation(expression, "=", "<", "<=", "array")) return expression.operands.some(canFail);
  return ["operation", "call", "aggregate", "sequence", "saved"].includes(expression.kind);
}

export function canBeAbsent(expression: Expression): boolean {
  if (expression.kind === "path") return !expression.isPresent;
  if (expression.kind === "operation" || expression.kind === "call") return expression.operands.some(canBeAbsent);
  if (expression.kind === "aggregate") return expression.name !== "COUNT" && expression.name !== "SUM";
  return expression.kind === "sequence" || expression.kind === "saved";
}

/** May be infinite. `+`, `-` and `*` keep that visible; the other operators can lose it, so their operands are checked. */
function rawNumber(expression: Expression, frame: Frame): js.Expression {
  if (!isArithmetic(expression)) return number(expression, frame);
  const { operator, operands } = expression;
  if (operator === "plus") return rawNumber(operands[0], frame);
  if (operator === "negate") return js.binary(js.number(0), "-", rawNumber(operands[0], frame));
  if (operator === "+" || operator === "-" || operator === "*") {
    return js.binary(rawNumber(operands[0], frame), operator, rawNumber(operands[1], frame));
  }
  const [left, right] = operands.map((operand) => number(operand, frame));
  return operator === "/" || operator === "%"
    ? js.binary(left, operator, right)
    : frame.unit.call("raise", left, right);
}

export function number(expression: Expression, frame: Frame): js.Expression {
  if (expression.kind === "constant") return js.number(typeof expression.value === "number" ? expression.value : NaN);
  if (expression.kind === "path") return frame.read(expression, "numbers");
  if (isArithmetic(expression)) return frame.unit.call("finite", rawNumber(expression, frame));
  return frame.unit.call("toNumber", value(expression, frame));
}

function operation(
  { operator, operands, at }: Operation,
  translate: (operand: Expression) => js.Expression,
  frame: Frame,
): js.Expression {
  const { unit, linkage } = frame;
  const place = (): js.Expression => unit.place(at);
  const [first, second] = operands;
  if (operator === "IN" && isInvariant(second))
    return js.method(linkage.members(second), "test", translate(first), place());
  if (operator === "LIKE") {
    const pattern = isInvariant(second)
      ? linkage.like(second)
      : js.construct(unit.abi("LikePattern"), translate(second));
    return js.method(pattern, "test", translate(first), place(), unit.run);
  }
  const all = operands.map(translate);
  const [a, b] = all;
  switch (operator) {
    case "AND":
    case "OR":
      return unit.call("connect", js.boolean(operator === "OR"), js.array(all), place());
    case "array":
      return unit.call("arrayOf", js.array(all));
    case "NOT":
      return unit.call("not", a, place());
    case "=":
      return unit.call("isEqual", a, b);
    case "<":
    case "<=":
      return unit.call("isLess", a, b, js.boolean(operator === "<="));
    case "IN":
      return unit.call("isIn", a, b, place());
    case "||":
      return unit.call("join", a, b, place());
    case "CONCAT":
      return unit.call("concat", a, b, place());
    case "LENGTH":
      return unit.call("lengthOf", a, place());
    case "DATE":
    case "TIMESTAMP":
      return unit.call("asDate", js.string(operator), a, place());
    case "REGEX":
      return unit.call("asRegex", a, place());
    case "verdict":
      return unit.call("isVerdict", a, b);
    case "negate":
    case "plus":
      return unit.call("signed", js.number(operator === "negate" ? -1 : 1), a, place());
    default:
      return unit.call("calculate", a, js.string(operator), b, place());
  }
}

const slot = (position: number, frame: Frame): js.Target =>
  js.index(
    frame.local("saved", "saved", () => js.array([])),
    js.number(position),
  );

/** `result`, after the steps of a sequence. */
export const after = (steps: readonly SavedStep[], result: js.Expression, frame: Frame): js.Expression =>
  js.sequence([...steps.map((step) => js.assign(slot(step.slot, frame), value(step.value, frame))), result]);

export function value(expression: Expression, frame: Frame): js.Expression {
  const { unit, linkage } = frame;
  switch (expression.kind) {
    case "variable":
      return frame.value(expression);
    case "constant":
    case "parameter":
      return linkage.value(expression);
    case "path":
      return frame.read(expression, "values");
    case "operation": {
      if (!isPlainArithmetic(expression)) return operation(expression, (operand) => value(operand, frame), frame);
      const exact = (node: Expression): js.Expression =>
        node.kind === "operation" ? operation(node, exact, frame) : value(node, frame);
      return js.logical(unit.call("asValue", rawNumber(expression, frame)), "??", exact(expression));
    }
    case "exists":
      return frame.exists(expression.path);
    case "ranked":
      return js.method(unit.ranking(expression.search), "has", frame.id(expression.subject));
    case "score": {
      const scores = expression.of.map(({ search, subject }) =>
        js.method(unit.ranking(search), "score", frame.id(subject)),
      );
      return js.chain(scores, "+");
    }
    case "call": {
      const operands = js.array(expression.operands.map((operand) => value(operand, frame)));
      return js.delegate(
        unit.call(
          "callInstitution",
          linkage.layer,
          js.number(expression.index),
          operands,
          unit.place(expression.at),
          unit.run,
        ),
      );
    }
    case "aggregate":
      return frame.aggregates[expression.index];
    case "sequence":
      return after(expression.steps, value(expression.result, frame), frame);
    case "saved":
      return slot(expression.slot, frame);
    case "has":
      return frame.has(expression.source, expression.subject);
    case "derived":
      return unit.relation(expression.relation).has(expression.terms.map((term) => frame.id(term)));
  }
}

/** Outside `WHERE`: the value, or undefined. A fault fails the query. */
export const required = (expression: Expression, frame: Frame): js.Expression =>
  canFail(expression) ? frame.unit.call("must", value(expression, frame)) : value(expression, frame);

/** The same for a row, which must share no array or object with the layer, the parameters or another row. */
export function cell(expression: Expression, frame: Frame): js.Expression {
  if (expression.kind === "variable" || expression.kind === "path") return frame.take(expression);
  const isScalar =
    expression.kind === "constant"
      ? typeof expression.value !== "object"
      : isNumeric(expression) || (expression.kind === "operation" && !isOperation(expression, "array", "CONCAT"));
  return isScalar ? required(expression, frame) : frame.unit.call("copy", required(expression, frame));
}

/** The layer's id of a variable's or a path's value; 0 if absent. Other expressions have none. */
export function storedId(expression: Expression, frame: Frame): js.Expression | undefined {
  if (expression.kind === "path") return frame.read(expression, "ids");
  return expression.kind === "variable" ? frame.id(expression) : undefined;
}

/** Numbers a computed value in a dictionary of the run's own, since the layer's must not grow. */
export const computedId = (computed: js.Expression, frame: Frame): js.Expression =>
  js.method(
    frame.local("computed", "computed", () => js.construct(frame.unit.abi("ValueTable"))),
    "add",
    computed,
  );

/** Ids that are all equal exactly when the expressions are. There is at least one. */
export function keyIds(expressions: readonly Expression[], frame: Frame): js.Expression[] {
  const varying = expressions.filter((expression) => !isInvariant(expression));
  if (varying.length === 0) return [js.number(0)];
  return varying.map((expression) => storedId(expression, frame) ?? computedId(required(expression, frame), frame));
}

export const keyWidth = (expressions: readonly Expression[]): number =>
  expressions.filter((expression) => !isInvariant(expression)).length;
