import { didYouMean } from "../../runtime/nearest.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import { plural } from "./relations.js";
import { checkBound, type Scope } from "./scope.js";
import { checkSimilar } from "./similarity.js";
import type { VerdictSpans } from "./uses.js";

/** Where an expression stands, as far as aggregates care. */
export type Place = "WHERE" | "GROUP BY" | "a FIBER parameter" | "the ORDER BY of a query without groups" | "output";

const ARGUMENT_COUNTS: Record<ast.FunctionName, number> = {
  DATE: 1,
  TIMESTAMP: 1,
  REGEX: 1,
  LENGTH: 1,
  CONTAINS: 2,
  CONCAT: 2,
};

const COMPARISONS: ReadonlySet<string> = new Set(["=", "<>", "<", "<=", ">", ">=", "IN", "NOT IN", "LIKE", "NOT LIKE"]);

/** Where to note the uses of something that may be a verdict. Only the layer can tell whether it is one. */
function verdictSpans(node: ast.Expression, scope: Scope): VerdictSpans | undefined {
  if (node.kind === "variable") return scope.responses.get(node.name);
  if (node.kind !== "call") return undefined;
  return scope.relation === undefined
    ? scope.uses.calls[scope.uses.addCall(node, scope.imports)]
    : { tests: [], conditions: [] };
}

function noteCondition(node: ast.Expression, scope: Scope): void {
  verdictSpans(node, scope)?.conditions.push(node.at);
}

function checkBinary({ operator, left, right, at }: ast.Binary, scope: Scope): void {
  if (operator === "AND" || operator === "OR") for (const side of [left, right]) noteCondition(side, scope);
  // In parentheses, the left side would start later than the comparison.
  const startsWithNot =
    left.kind === "unary" && left.operator === "NOT" && left.at[0] === at[0] && left.at[1] === at[1];
  if (startsWithNot && COMPARISONS.has(operator)) {
    scope.report.warn("not_binds_tightly", `This \`NOT\` applies only to the left side of \`${operator}\`.`, at);
  }
}

function checkCall(call: ast.Call, scope: Scope): void {
  const { prefix, name, at } = call;
  if (scope.relation === undefined) scope.uses.addCall(call, scope.imports);
  else if (prefix !== undefined || name.quoted)
    scope.report.error("fiber_in_define", "A rule cannot call an institution.", at);
  else {
    const help = didYouMean(name.text, [...Object.keys(ARGUMENT_COUNTS), "EXISTS"]);
    scope.report.error("unknown_function", `\`${name.text}\` is no built-in function.`, at, help);
  }
}

function checkNode(node: ast.Expression, scope: Scope): void {
  const { report } = scope;
  if (node.kind === "variable") checkBound(node, scope);
  else if (node.kind === "parameter") scope.uses.addParameter(node, "value");
  else if (node.kind === "binary") checkBinary(node, scope);
  else if (node.kind === "call") checkCall(node, scope);
  else if (node.kind === "similar") checkSimilar(node, scope);
  else if (node.kind === "unary" && node.operator === "NOT") noteCondition(node.operand, scope);
  else if (node.kind === "bare") {
    const help = scope.bound.has(node.text) ? `Did you mean \`?${node.text}\`?` : undefined;
    report.warn("bare_name", `\`${node.text}\` is the string "${node.text}" here.`, node.at, help);
  } else if (node.kind === "function" && node.operands.length !== ARGUMENT_COUNTS[node.name]) {
    const takes = plural(ARGUMENT_COUNTS[node.name], "argument");
    report.error("wrong_argument_count", `\`${node.name}\` takes ${takes}, not ${node.operands.length}.`, node.at);
  } else if (node.kind === "exists" && node.operand.kind === "variable") {
    report.warn("constant_exists", `This is always ${scope.bound.has(node.operand.name)}.`, node.at);
  } else if (node.kind === "verdict") {
    const spans = verdictSpans(node.operand, scope);
    if (spans) spans.tests.push(node.operand.at);
    else
      report.error("verdict_predicate_non_verdict_operand", `\`${node.test}\` tests only verdicts.`, node.operand.at);
  }
}

function checkAggregate({ name, operand, at }: ast.Aggregate, place: Place, { report }: Scope): void {
  if (place === "WHERE") report.error("aggregate_in_where", `\`${name}\` cannot stand in WHERE.`, at);
  else if (place !== "output") report.error("misplaced_aggregate", `\`${name}\` cannot stand in ${place}.`, at);
  for (const inner of aggregatesOf(operand)) {
    report.error("misplaced_aggregate", `\`${inner.name}\` cannot stand inside another aggregate.`, inner.at);
  }
}

/** The outermost aggregates. */
export function aggregatesOf(expression: ast.Expression): ast.Aggregate[] {
  const outer = nodesOf(expression, ({ kind }) => kind !== "aggregate");
  return [...outer].filter((node) => node.kind === "aggregate");
}

export function checkExpression(expression: ast.Expression, place: Place, scope: Scope): void {
  if (place === "WHERE") noteCondition(expression, scope);
  const needsBinding = (node: ast.Expression): boolean => node.kind !== "exists" || node.operand.kind !== "variable";
  for (const node of nodesOf(expression, needsBinding)) {
    checkNode(node, scope);
    if (node.kind === "aggregate") checkAggregate(node, place, scope);
  }
}
