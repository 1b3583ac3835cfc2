import type * as es from "estree";
import { assign, type Expression, type Name, type Statement, type Target } from "./nodes.js";

/** The block shares `body`, so statements can be added to it later. */
export const block = (body: Statement[]): es.BlockStatement => ({ type: "BlockStatement", body });

export const evaluate = (expression: Expression): Statement => ({ type: "ExpressionStatement", expression });

export const set = (target: Target, value: Expression, operator?: es.AssignmentOperator): Statement =>
  evaluate(assign(target, value, operator));

/** Sets each name to an element of the array. */
export const setAll = (names: Name[], array: Expression): Statement =>
  evaluate({
    type: "AssignmentExpression",
    operator: "=",
    left: { type: "ArrayPattern", elements: names },
    right: array,
  });

export const declare = (
  kind: "const" | "let",
  ...bindings: (readonly [Name, Expression?])[]
): es.VariableDeclaration => ({
  type: "VariableDeclaration",
  kind,
  declarations: bindings.map(([id, init]) => ({ type: "VariableDeclarator", id, init: init ?? null })),
});

export const constant = (name: Name, value: Expression): Statement => declare("const", [name, value]);

export const returns = (argument: Expression): Statement => ({ type: "ReturnStatement", argument });

export const jump = (kind: "break" | "continue", label?: Name): Statement => ({
  type: kind === "break" ? "BreakStatement" : "ContinueStatement",
  label: label ?? null,
});

const BARE: readonly Statement["type"][] = [
  "BreakStatement",
  "ContinueStatement",
  "ReturnStatement",
  "ExpressionStatement",
];

/** Only a simple statement goes without braces, so that no `if` can capture an `else`. */
export function when(test: Expression, then: Statement[], otherwise?: Statement[]): Statement {
  const isBare = otherwise === undefined && then.length === 1 && BARE.includes(then[0].type);
  const isElseIf = otherwise?.length === 1 && otherwise[0].type === "IfStatement";
  const alternate = otherwise && (isElseIf ? otherwise[0] : block(otherwise));
  return { type: "IfStatement", test, consequent: isBare ? then[0] : block(then), alternate: alternate ?? null };
}

export const forLoop = (
  init: es.VariableDeclaration,
  test: Expression,
  update: Expression,
  body: Statement[],
): Statement => ({
  type: "ForStatement",
  init,
  test,
  update,
  body: block(body),
});

export const forOf = (name: Name, right: Expression, body: Statement[]): Statement => ({
  type: "ForOfStatement",
  left: declare("const", [name]),
  right,
  body: block(body),
  await: false,
});

export const whileLoop = (test: Expression, body: Statement[]): Statement => ({
  type: "WhileStatement",
  test,
  body: block(body),
});

export const labelled = (label: Name, body: Statement): Statement => ({ type: "LabeledStatement", label, body });

export const tryFinally = (body: Statement[], last: Statement[]): Statement => ({
  type: "TryStatement",
  block: block(body),
  handler: null,
  finalizer: block(last),
});

export const tryCatch = (body: Statement[], thrown: Name, handler: Statement[]): Statement => ({
  type: "TryStatement",
  block: block(body),
  handler: { type: "CatchClause", param: thrown, body: block(handler) },
  finalizer: null,
});

export const namedFunction = (id: Name, params: Name[], body: Statement[], generator = false): Statement => ({
  type: "FunctionDeclaration",
  id,
  params,
  body: block(body),
  generator,
});

export const plainFunction = (params: Name[], body: Statement[], generator = false): Expression => ({
  type: "FunctionExpression",
  id: null,
  params,
  body: block(body),
  generator,
});

export const generatorFunction = (params: Name[], body: Statement[]): Expression => plainFunction(params, body, true);

export const arrow = (params: Name[], body: Statement[] | Expression): Expression => ({
  type: "ArrowFunctionExpression",
  params,
  body: Array.isArray(body) ? block(body) : body,
  expression: !Array.isArray(body),
});
