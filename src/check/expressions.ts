import type * as ast from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import { adviceOnBareName, nearestBuiltIn } from "./advice.js";
import { checkGrouping, checkNotConcatenation } from "./conditions.js";
import { plural } from "./relations.js";
import { checkBound, type Scope } from "./scope.js";
import { checkSimilar } from "./similarity.js";
import type { VerdictSpans } from "./uses.js";

/** Where an expression stands, as far as aggregates care. */
type Place =
  | "WHERE"
  | "GROUP BY"
  | "a FIBER parameter"
  | "the ORDER BY of a query without groups"
  | "another aggregate"
  | "output";

const ARGUMENT_COUNTS: Record<ast.FunctionName, number> = {
  DATE: 1,
  TIMESTAMP: 1,
  REGEX: 1,
  LENGTH: 1,
  CONTAINS: 2,
  CONCAT: 2,
};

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
  checkNotConcatenation(node, scope.report);
}

function checkBinary(node: ast.Binary, scope: Scope): void {
  if (node.operator !== "AND" && node.operator !== "OR") checkGrouping(node, scope.report);
  else for (const side of [node.left, node.right]) noteCondition(side, scope);
}

function checkCall(call: ast.Call, scope: Scope): void {
  const { prefix, name, at } = call;
  if (scope.relation === undefined) scope.uses.addCall(call, scope.imports);
  else if (prefix !== undefined || name.quoted)
    scope.report.error("fiber_in_define", "A rule cannot call an institution.", at);
  else {
    const help = nearestBuiltIn(name.text, scope.report);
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
    const help = adviceOnBareName(node.text, scope.bound) ?? report.suggest(node.text, scope.columns ?? []);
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

function checkAggregate(aggregate: ast.Aggregate, place: Place, scope: Scope): void {
  const { name, operand, at } = aggregate;
  const rule = place === "WHERE" ? "aggregate_in_where" : "misplaced_aggregate";
  if (place !== "output") scope.report.error(rule, `\`${name}\` cannot stand in ${place}.`, at);
  checkNodes(operand, "another aggregate", scope);
}

/** The outermost aggregates. */
export function aggregatesOf(expression: ast.Expression): ast.Aggregate[] {
  const found: ast.Aggregate[] = [];
  for (const node of nodesOf(expression, ({ kind }) => kind !== "aggregate"))
    if (node.kind === "aggregate") found.push(node);
  return found;
}

/** An aggregate's operand stands in another place, and a variable alone in `EXISTS` need not be bound. */
const sharesChecks = (node: ast.Expression): boolean =>
  node.kind !== "aggregate" && (node.kind !== "exists" || node.operand.kind !== "variable");

function checkNodes(root: ast.Expression, place: Place, scope: Scope): void {
  for (const node of nodesOf(root, sharesChecks)) {
    if (node.kind === "aggregate") checkAggregate(node, place, scope);
    else checkNode(node, scope);
  }
}

export function checkExpression(expression: ast.Expression, place: Place, scope: Scope): void {
  if (place === "WHERE") noteCondition(expression, scope);
  checkNodes(expression, place, scope);
}
