import { quote, type Span } from "../../runtime/errors.js";
import { arityOf, FUNCTIONS, usageOf } from "../../runtime/signatures.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import { adviceOnBareName, adviceOnCall } from "./advice.js";
import { checkGrouping, checkNotConcatenation } from "./conditions.js";
import { plural } from "./relations.js";
import { adviceOnColumnName, checkBound, type Scope } from "./scope.js";
import { checkSimilar } from "./similarity.js";
import type { VerdictSpans } from "./uses.js";
import { positiveVariables, sharedBy, testsVariable } from "./variables.js";

/** Where an expression stands. It decides whether aggregates are allowed, and is quoted in the error if not. */
type Place =
  | "WHERE"
  | "GROUP BY"
  | "a FIBER parameter"
  | "the ORDER BY of a query without groups"
  | "another aggregate"
  | "a definition"
  | "a part of a head's argument"
  | "HAVING"
  | "output";

const ADVICE_ON_AGGREGATE: Partial<Record<Place, string>> = {
  "a definition": "Aggregate in a subquery: `?n = (MATCH … RETURN COUNT(?x))`.",
  "a part of a head's argument":
    "Make the aggregate a whole argument: compute inside it, as in `MIN(?n + 1)`, or in another rule.",
  "another aggregate": "Put the inner aggregate in a rule's head or in a subquery.",
};

const admitsCalls = ({ relation, callsForbiddenIn }: Scope): boolean => relation === undefined && !callsForbiddenIn;

/** Returns the call's index. */
export function addCall(call: ast.Call, { uses, imports, relations, report }: Scope): number {
  const isPlain = call.prefix === undefined && !call.name.quoted;
  return uses.addCall(call, imports, isPlain ? adviceOnCall(call.name.text, relations, report) : undefined);
}

/** The lists that record how a possible verdict is used. Only the linker can tell whether it is one. */
function verdictSpans(node: ast.Expression, scope: Scope): VerdictSpans | undefined {
  if (node.kind === "variable") return scope.responses.get(node.name);
  if (node.kind !== "call") return undefined;
  return admitsCalls(scope) ? scope.uses.calls[addCall(node, scope)] : { tests: [], conditions: [] };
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
  const { relation, callsForbiddenIn, report } = scope;
  if (admitsCalls(scope)) addCall(call, scope);
  else if (prefix === undefined && !name.quoted)
    report.error(
      "unknown_function",
      `\`${name.text}\` is no built-in function.`,
      at,
      adviceOnCall(name.text, scope.relations, report),
    );
  else if (relation !== undefined) report.error("fiber_in_define", "A rule cannot call an institution.", at);
  else report.error("misplaced_call", `An institution cannot be called in ${callsForbiddenIn}.`, at);
}

function checkRegexArgument(pattern: ast.Expression, { report }: Scope): void {
  if (pattern.kind !== "literal" || typeof pattern.value !== "string") {
    const help = "Write the pattern in the query. For a caller's text, use `LIKE` or `INDEX_OF`.";
    report.error("invalid_regex", "The pattern of `MATCHES` must be a string literal.", pattern.at, help);
    return;
  }
  try {
    new RegExp(pattern.value, "u");
  } catch (error) {
    const reason = error instanceof Error ? `: ${error.message.split(": ").at(-1)?.toLowerCase()}` : "";
    const help = pattern.value.startsWith("(?i)") ? 'To ignore case, write `MATCHES(LOWER(s), "regex")`.' : undefined;
    report.error("invalid_regex", `${quote(pattern.value)} is not a regular expression${reason}.`, pattern.at, help);
  }
}

function describeArity(least: number, most: number): string {
  if (most === Infinity) return `at least ${plural(least, "argument")}`;
  return least === most ? plural(most, "argument") : `${least} or ${plural(most, "argument")}`;
}

function checkFunction({ name, operands, at }: ast.FunctionCall, scope: Scope): void {
  const [least, most] = arityOf(FUNCTIONS[name]);
  if (operands.length < least || operands.length > most) {
    const help = `Write \`${usageOf(name)}\`. ${FUNCTIONS[name].summary}`;
    scope.report.error(
      "wrong_argument_count",
      `\`${name}\` takes ${describeArity(least, most)}, not ${operands.length}.`,
      at,
      help,
    );
  } else if (name === "MATCHES") checkRegexArgument(operands[1], scope);
  else if (name === "COALESCE") for (const operand of operands.slice(0, -1)) noteTestForAbsence(operand, scope);
}

function noteTestForAbsence(node: ast.Expression, { uses, columns }: Scope): void {
  if (node.kind === "parameter" && !columns?.has(node)) uses.addParameterTest(node);
}

function checkKeys({ keys }: ast.ObjectLiteral, { report }: Scope): void {
  const taken = new Set<string>();
  for (const { text, at } of keys) {
    if (taken.has(text))
      report.error("duplicate_column", `The object already has the key ${quote(text)}.`, at, "Rename one of the two.");
    taken.add(text);
  }
}

function checkVerdictTest({ test, operand }: ast.Expression & { kind: "verdict" }, scope: Scope): void {
  const spans = verdictSpans(operand, scope);
  if (spans) spans.tests.push(operand.at);
  else scope.report.error("verdict_predicate_non_verdict_operand", `\`${test}\` tests only verdicts.`, operand.at);
}

function checkBareName(text: string, at: Span, scope: Scope): void {
  const { bound, columns, columnNames, report } = scope;
  const help =
    adviceOnBareName(text, bound) ??
    adviceOnColumnName(text, scope) ??
    report.suggest(text, (columns && columnNames) ?? []);
  report.warn("bare_name", `\`${text}\` is the string "${text}" here.`, at, help);
}

function checkNode(node: ast.Expression, place: Place, scope: Scope): void {
  const { report } = scope;
  switch (node.kind) {
    case "variable":
      checkBound(node, scope);
      break;
    case "parameter":
      scope.uses.addParameter(node, "value");
      break;
    case "bare":
      checkBareName(node.text, node.at, scope);
      break;
    case "unary":
      if (node.operator === "NOT") noteCondition(node.operand, scope);
      break;
    case "binary":
      checkBinary(node, scope);
      break;
    case "function":
      checkFunction(node, scope);
      break;
    case "aggregate":
      checkAggregate(node, place, scope);
      break;
    case "object":
      checkKeys(node, scope);
      break;
    case "call":
      checkCall(node, scope);
      break;
    case "similar":
      if (scope.callsForbiddenIn)
        report.error("misplaced_call", `\`~\` cannot stand in ${scope.callsForbiddenIn}.`, node.at);
      else checkSimilar(node, scope);
      break;
    case "exists":
      noteTestForAbsence(node.operand, scope);
      if (node.operand.kind === "variable")
        report.warn("constant_exists", `This is always ${scope.bound.has(node.operand.name)}.`, node.at);
      break;
    case "verdict":
      checkVerdictTest(node, scope);
      break;
    case "subquery":
      for (const variable of sharedBy(node, scope.positive)) checkBound(variable, scope);
      scope.subqueries.add(node);
      for (const name of positiveVariables(node.body)) scope.inSubqueries.add(name);
      break;
  }
}

function checkAggregate({ name, operand, at }: ast.Aggregate, place: Place, scope: Scope): void {
  const rule = place === "WHERE" ? "aggregate_in_where" : "misplaced_aggregate";
  if (place !== "output" && place !== "HAVING")
    scope.report.error(rule, `\`${name}\` cannot stand in ${place}.`, at, ADVICE_ON_AGGREGATE[place]);
  checkExpression(operand, "another aggregate", scope);
}

export function checkExpression(expression: ast.Expression, place: Place, scope: Scope): void {
  if (place === "WHERE" || place === "HAVING") noteCondition(expression, scope);
  const isNew = (node: ast.Expression): boolean => !scope.columns?.has(node);
  // An aggregate's operand stands in another place, and a variable alone in `EXISTS` need not be bound.
  const enters = (node: ast.Expression): boolean => node.kind !== "aggregate" && !testsVariable(node) && isNew(node);
  for (const node of nodesOf(expression, enters)) if (isNew(node)) checkNode(node, place, scope);
}
