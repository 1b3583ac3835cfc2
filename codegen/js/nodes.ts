import type * as es from "estree";
import type { Span } from "../../runtime/errors.js";
import type { Global } from "./scope.js";

// Builders that cannot make the trees that astring misprints. A user's text can only become a string literal.

export type Expression = es.Expression;
export type Statement = es.Statement;
export type Name = es.Identifier;
export type Literal = es.SimpleLiteral;
export type Target = Name | es.MemberExpression;

/** Only a literal in our own source has such a type, so a user's text cannot pass for a member's name. */
type Fixed<T extends string> = string extends T ? never : T;

const identifier = (name: string): Name => ({ type: "Identifier", name });
export const global = (name: Global): Name => identifier(name);
export const self: Expression = { type: "ThisExpression" };
export const nothing = global("undefined");

/** What could end a script element, end a line, or reorder the text in an editor. */
const UNSAFE = /<(?=[/!])|[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

export function string(value: string): es.Literal {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return { type: "Literal", value, raw: JSON.stringify(value).replace(UNSAFE, escaped) };
}

export function number(value: number): Expression {
  if (value < 0) return unary("-", number(-value));
  if (Number.isNaN(value)) return global("NaN");
  return value === Infinity ? global("Infinity") : { type: "Literal", value: value + 0 };
}

export const boolean = (value: boolean): Expression => ({ type: "Literal", value });

/** Ties a node to a place in the query, for the source map. */
export const from = <T extends es.Node>(node: T, [line, column, endLine, endColumn]: Span): T => ({
  ...node,
  loc: { start: { line, column: column - 1 }, end: { line: endLine, column: endColumn - 1 } },
});

export const array = (elements: readonly Expression[]): Expression => ({
  type: "ArrayExpression",
  elements: [...elements],
});

const isPlainKey = (key: string): boolean => /^[A-Za-z_]\w*$/.test(key) && key !== "__proto__";

export function object(entries: readonly (readonly [string, Expression] | es.SpreadElement)[]): Expression {
  const property = ([key, value]: readonly [string, Expression]): es.Property => ({
    type: "Property",
    kind: "init",
    key: isPlainKey(key) ? identifier(key) : string(key),
    // Written plainly, this key would set the prototype.
    computed: key === "__proto__",
    value,
    method: false,
    shorthand: false,
  });
  return { type: "ObjectExpression", properties: entries.map((entry) => ("type" in entry ? entry : property(entry))) };
}

export const spread = (argument: Expression): es.SpreadElement => ({ type: "SpreadElement", argument });

/** Plain data as a literal. Keys that are undefined are left out. */
export function data(value: unknown): Expression {
  if (typeof value === "string") return string(value);
  if (typeof value === "number") return number(value);
  if (typeof value === "boolean" || value === null) return { type: "Literal", value };
  if (Array.isArray(value)) return array(value.map(data));
  return typeof value === "object" ? object(dataEntries(value)) : nothing;
}

export const dataEntries = (value: object): [string, Expression][] =>
  Object.entries(value).flatMap(([key, member]) => (member === undefined ? [] : [[key, data(member)]]));

export const index = (of: Expression, key: Expression): es.MemberExpression => ({
  type: "MemberExpression",
  object: of,
  property: key,
  computed: true,
  optional: false,
});

/** A property whose name may be a user's. */
export const keyed = (of: Expression, key: string): es.MemberExpression =>
  isPlainKey(key) ? { ...index(of, identifier(key)), computed: false } : index(of, string(key));

export const member = <T extends string>(of: Expression, name: Fixed<T>): es.MemberExpression => keyed(of, name);

export const call = (callee: Expression, ...args: Expression[]): Expression => ({
  type: "CallExpression",
  callee,
  arguments: args,
  optional: false,
});

export const method = <T extends string>(of: Expression, name: Fixed<T>, ...args: Expression[]): Expression =>
  call(keyed(of, name), ...args);

export const construct = (callee: Expression, ...args: Expression[]): Expression => ({
  type: "NewExpression",
  callee,
  arguments: args,
});

export const delegate = (argument: Expression): Expression => ({ type: "YieldExpression", argument, delegate: true });

const unary = (operator: "-" | "!", argument: Expression): Expression => ({
  type: "UnaryExpression",
  operator,
  argument,
  prefix: true,
});

export const binary = (
  left: Expression,
  operator: Exclude<es.BinaryOperator, "**">,
  right: Expression,
): Expression => ({
  type: "BinaryExpression",
  operator,
  left,
  right,
});

export const logical = (left: Expression, operator: es.LogicalOperator, right: Expression): Expression => ({
  type: "LogicalExpression",
  operator,
  left,
  right,
});

const LONGEST_CHAIN = 8;

/** Joins one or more operands from the left; many of them in halves, so that the tree stays shallow. */
export function chain(operands: readonly Expression[], operator: "&&" | "||" | "+"): Expression {
  const join = (left: Expression, right: Expression): Expression =>
    operator === "+" ? binary(left, operator, right) : logical(left, operator, right);
  if (operands.length <= LONGEST_CHAIN) return operands.reduce(join);
  const half = operands.length >> 1;
  return join(chain(operands.slice(0, half), operator), chain(operands.slice(half), operator));
}

export function not(condition: Expression): Expression {
  if (condition.type === "UnaryExpression" && condition.operator === "!") return condition.argument;
  if (condition.type !== "BinaryExpression") return unary("!", condition);
  // An order cannot be turned round like this, because of NaN.
  if (condition.operator === "===") return { ...condition, operator: "!==" };
  return condition.operator === "!==" ? { ...condition, operator: "===" } : unary("!", condition);
}

export const conditional = (test: Expression, consequent: Expression, alternate: Expression): Expression => ({
  type: "ConditionalExpression",
  test,
  consequent,
  alternate,
});

export const sequence = (expressions: Expression[]): Expression => ({ type: "SequenceExpression", expressions });

export const assign = (left: Target, right: Expression, operator: es.AssignmentOperator = "="): Expression => ({
  type: "AssignmentExpression",
  operator,
  left,
  right,
});

export const update = (argument: Target, operator: "++" | "--", prefix = false): Expression => ({
  type: "UpdateExpression",
  operator,
  argument,
  prefix,
});
