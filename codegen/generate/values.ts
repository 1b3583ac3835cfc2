import type { Variable } from "../ir/data.js";
import {
  type Expression,
  type FunctionCall,
  isInvariant,
  isOperation,
  isTerm,
  type Operation,
  type Path,
  type SavedStep,
  type SubqueryCall,
} from "../ir/expressions.js";
import { canBeAbsent, canFail, isArithmetic, isBoolean, isNumeric } from "../ir/outcomes.js";
import * as js from "../js/nodes.js";
import { declare } from "../js/statements.js";
import type { Frame } from "./frame.js";

// An expression has two translations. `value` gives exactly what the language says: a value, undefined or a fault.
// `number` gives a plain double, with NaN for everything else, and allocates nothing.

/** The functions that are one of `Math`'s on a number. */
const MATH = { ABS: "abs", FLOOR: "floor", CEIL: "ceil", SQRT: "sqrt" } as const;

const isMath = (expression: Expression): expression is FunctionCall & { name: keyof typeof MATH } =>
  expression.kind === "function" && Object.hasOwn(MATH, expression.name);

/** Whether it is arithmetic on look-ups alone, which are short enough to write twice. */
export const isPlainArithmetic = (expression: Expression): boolean =>
  (isArithmetic(expression) || isMath(expression)) &&
  expression.operands.every(
    (operand) => isTerm(operand) || ["path", "aggregate", "saved"].includes(operand.kind) || isPlainArithmetic(operand),
  );

/** May be infinite. `+`, `-`, `*` and `MATH` keep that visible; the other operators can lose it, so their operands are checked. */
function rawNumber(expression: Expression, frame: Frame): js.Expression {
  if (isMath(expression))
    return js.method(js.global("Math"), MATH[expression.name], rawNumber(expression.operands[0], frame));
  if (!isArithmetic(expression)) return number(expression, frame);
  const { operator, operands } = expression;
  if (operator === "plus") return rawNumber(operands[0], frame);
  if (operator === "negate") return js.binary(js.number(0), "-", rawNumber(operands[0], frame));
  if (operator === "+" || operator === "-" || operator === "*") {
    return js.binary(rawNumber(operands[0], frame), operator, rawNumber(operands[1], frame));
  }
  const [left, right] = operands.map((operand) => number(operand, frame));
  if (operator === "/") return js.binary(left, operator, right);
  return frame.unit.call(operator === "%" ? "remainder" : "raise", left, right);
}

export function number(expression: Expression, frame: Frame): js.Expression {
  if (expression.kind === "constant") return js.number(typeof expression.value === "number" ? expression.value : NaN);
  if (expression.kind === "path") return frame.read(expression, "numbers");
  if (isArithmetic(expression) || isMath(expression)) return frame.unit.call("finite", rawNumber(expression, frame));
  if (isOperation(expression, "lenient")) return number(expression.operands[0], frame);
  return frame.unit.call("toNumber", value(expression, frame));
}

/** A local for an operand that is read twice. */
function temporary(frame: Frame): js.Name {
  const name = frame.scope.name("operand");
  frame.prologue.push(declare("let", [name]));
  return name;
}

/** Longer chains of `IF` or `COALESCE` are written flat, so that the tree stays shallow. */
const LONGEST_NESTED_CHOICE = 8;

/** The value after the first condition that is true. Later conditions and other values are not evaluated. */
function choice(operands: readonly js.Expression[], place: js.Expression, frame: Frame): js.Expression {
  const last = operands.length % 2 === 1 ? operands[operands.length - 1] : js.nothing;
  const result = temporary(frame);
  const pairs = Array.from({ length: operands.length >> 1 }, (_, i) => {
    const condition = js.assign(result, frame.unit.call("asCondition", operands[2 * i], place));
    return { holds: js.binary(condition, "!==", js.boolean(false)), chosen: operands[2 * i + 1] };
  });
  // A condition that failed is the result itself.
  const outcome = (chosen: js.Expression): js.Expression =>
    js.conditional(js.binary(result, "===", js.boolean(true)), chosen, result);
  if (pairs.length <= LONGEST_NESTED_CHOICE)
    return pairs.reduceRight((rest, { holds, chosen }) => js.conditional(holds, outcome(chosen), rest), last);
  const settles = pairs.map(({ holds, chosen }) =>
    js.logical(holds, "&&", js.sequence([js.assign(result, outcome(chosen)), js.boolean(true)])),
  );
  return js.conditional(js.chain(settles, "||"), result, last);
}

/** The first operand that is not absent. `??` would skip a `null` too. */
function firstPresent(operands: readonly js.Expression[], frame: Frame): js.Expression {
  const result = temporary(frame);
  const found = operands.slice(0, -1).map((operand) => js.binary(js.assign(result, operand), "!==", js.nothing));
  return js.conditional(js.chain(found, "||"), result, operands[operands.length - 1]);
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
    case "index":
      return unit.call("indexed", a, b, linkage.layer);
    case "present":
      return canFail(first) ? unit.call("isPresent", a) : js.binary(a, "!==", js.nothing);
    case "lenient":
      return js.method(unit.run, "orAbsent", a, place());
    case "IF":
      return choice(all, place(), frame);
    case "COALESCE":
      return firstPresent(all, frame);
    case "verdict":
      return unit.call("isVerdict", a, b);
    case "negate":
    case "plus":
      return unit.call("signed", js.number(operator === "negate" ? -1 : 1), a, place());
    default:
      return unit.call("calculate", a, js.string(operator), b, place());
  }
}

/** An operator or a function on the exact values of its operands. */
function applied(
  node: Operation | FunctionCall,
  translate: (operand: Expression) => js.Expression,
  frame: Frame,
): js.Expression {
  if (node.kind === "operation") return operation(node, translate, frame);
  const { unit, linkage } = frame;
  return unit.call(node.name, js.array(node.operands.map(translate)), unit.place(node.at), linkage.layer);
}

const slot = (position: number, frame: Frame): js.Target =>
  js.index(
    frame.local("saved", "saved", () => js.array([])),
    js.number(position),
  );

/** `result`, after the steps of a sequence. */
export const after = (steps: readonly SavedStep[], result: js.Expression, frame: Frame): js.Expression =>
  js.sequence([...steps.map((step) => js.assign(slot(step.slot, frame), value(step.value, frame))), result]);

function steps({ from, columns }: Extract<Expression, { kind: "steps" }>, frame: Frame): js.Expression {
  const { unit, linkage } = frame;
  const names = columns.map(({ property }) => (property.quoted ? { key: property.text } : property.text));
  const sources = linkage.onceForLayer("columns", js.array(columns.map((column) => linkage.source(column))));
  const generic = unit.call(
    "steps",
    value(from, frame),
    linkage.onceForLayer("names", js.data(names)),
    linkage.layer,
    sources,
  );
  if (from.kind !== "variable" || frame.held.has(from.name)) return generic;
  const stored = frame.read({ kind: "path", from, columns }, "values");
  if (!unit.computes) return stored;
  return js.conditional(js.binary(frame.id(from), "<", js.member(linkage.dictionary, "base")), stored, generic);
}

function object(
  { keys, operands }: Extract<Expression, { kind: "object" }>,
  members: js.Expression[],
  frame: Frame,
): js.Expression {
  const literal = js.object(keys.map((key, i) => [key, members[i]]));
  // Only an array's element can be `null`.
  const isSure = (operand: Expression): boolean =>
    operand.kind === "path"
      ? operand.isPresent === true && operand.columns.every(({ part }) => part === undefined)
      : operand.kind === "constant" ||
        (operand.kind === "variable" && !frame.held.has(operand.name) && frame.origins.has(frame.id(operand)));
  return operands.every(isSure) ? literal : frame.unit.call("objectOf", literal);
}

const subquery = (call: SubqueryCall, isForRow: boolean, frame: Frame): js.Expression =>
  js.call(
    frame.unit.subquery(call, isForRow, frame.linkage.layer),
    ...call.terms.map((term) => frame.id(term)),
    frame.unit.run,
  );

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
    case "operation":
    case "function": {
      if (!isPlainArithmetic(expression)) return applied(expression, (operand) => value(operand, frame), frame);
      const exact = (node: Expression): js.Expression =>
        node.kind === "operation" || node.kind === "function" ? applied(node, exact, frame) : value(node, frame);
      return js.logical(unit.call("asValue", rawNumber(expression, frame)), "??", exact(expression));
    }
    case "optional":
      return js.logical(unit.parameter(expression.name), "??", js.nothing);
    case "object":
      return object(
        expression,
        expression.operands.map((operand) => value(operand, frame)),
        frame,
      );
    case "steps":
      return steps(expression, frame);
    case "subquery":
      return subquery(expression, false, frame);
    case "best": {
      const keys = unit.relation(expression.relation);
      const ids = expression.terms.map((term) => frame.id(term));
      const best = unit.bestValues(expression.relation);
      return js.conditional(keys.has(ids), js.method(best.table, "value", best.keyAt(keys.add(ids))), js.nothing);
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

const orFail = (expression: Expression, operand: js.Expression, { unit }: Frame): js.Expression =>
  canFail(expression) ? unit.call(unit.isInSubquery ? "orThrow" : "must", operand) : operand;

/** Outside `WHERE`: the value, or undefined. A fault fails the query, or the subquery that this is in. */
export const required = (expression: Expression, frame: Frame): js.Expression =>
  orFail(expression, value(expression, frame), frame);

/** Whether the expression's value is looked up by an id. */
export const isStored = (expression: Expression, frame: Frame): expression is Variable | Path =>
  expression.kind === "path" || (expression.kind === "variable" && !frame.held.has(expression.name));

/** The same as `required` for a row, which must share no array or object with the layer, the parameters or another row. */
export function cell(expression: Expression, frame: Frame): js.Expression {
  if (isStored(expression, frame)) return frame.take(expression);
  if (expression.kind === "object")
    return object(
      expression,
      expression.operands.map((operand) => cell(operand, frame)),
      frame,
    );
  if (expression.kind === "subquery" && !expression.isCached)
    return orFail(expression, subquery(expression, true, frame), frame);
  const isSmall =
    expression.kind === "constant"
      ? typeof expression.value !== "object"
      : isNumeric(expression) || isBoolean(expression);
  return isSmall ? required(expression, frame) : frame.unit.call("keep", required(expression, frame));
}

/** The id of the expression, if it is a variable that has one. */
export const variableId = (expression: Expression, frame: Frame): js.Expression | undefined =>
  expression.kind === "variable" && !frame.held.has(expression.name) ? frame.id(expression) : undefined;

/** The id of a variable's or a path's value; 0 if absent. Other expressions have none. */
export const storedId = (expression: Expression, frame: Frame): js.Expression | undefined =>
  expression.kind === "path" ? frame.read(expression, "ids") : variableId(expression, frame);

/** Numbers a computed value, to compare it with other results of the same expression. */
export const computedId = (computed: js.Expression, { unit }: Frame): js.Expression =>
  js.method(unit.valueTable, "add", computed);

/** Ids that are all equal exactly when the expressions are. There is at least one. */
export function keyIds(expressions: readonly Expression[], frame: Frame): js.Expression[] {
  const varying = expressions.filter((expression) => !isInvariant(expression));
  if (varying.length === 0) return [js.number(0)];
  return varying.map((expression) => storedId(expression, frame) ?? computedId(required(expression, frame), frame));
}

export const keyWidth = (expressions: readonly Expression[]): number =>
  expressions.filter((expression) => !isInvariant(expression)).length;

/** JavaScript that is true when `operand`, a result of the expression, is absent or a fault. Nothing if it never is. */
export function isNoValue(expression: Expression, operand: js.Name, { unit }: Frame): js.Expression | undefined {
  const tests = [
    ...(canBeAbsent(expression) ? [js.binary(operand, "===", js.nothing)] : []),
    ...(canFail(expression) ? [js.binary(operand, "instanceof", unit.abi("Fault"))] : []),
  ];
  return tests.length > 0 ? js.chain(tests, "||") : undefined;
}
