import type { Span } from "../../runtime/errors.js";
import type { Report } from "../../runtime/link/linker.js";
import type * as ast from "../syntax/ast.js";
import type { Definition } from "./checked.js";

// Warnings for conditions that parse differently from how they read.

const COMPARISONS: ReadonlySet<string> = new Set(["=", "<>", "<", "<=", ">", ">=", "IN", "NOT IN", "LIKE", "NOT LIKE"]);

const isComparison = (node: ast.Expression): node is ast.Binary =>
  node.kind === "binary" && COMPARISONS.has(node.operator);

// These detect parentheses: an operand that has them starts later, or ends sooner, than the whole expression.
const startTogether = (a: Span, b: Span): boolean => a[0] === b[0] && a[1] === b[1];
const endTogether = (a: Span, b: Span): boolean => a[2] === b[2] && a[3] === b[3];

/** Warns if what should be a condition is a `||`, which never gives a boolean. */
export function checkNotConcatenation(node: ast.Expression, report: Report): void {
  if (node.kind !== "binary" || node.operator !== "||") return;
  report.warn("suspicious_concatenation", "`||` joins strings; it does not mean “or”.", node.at);
}

/** Warns of comparisons that do not group as they would in other languages. */
export function checkGrouping(node: ast.Binary, report: Report): void {
  if (!COMPARISONS.has(node.operator)) return;
  const { operator, left, right, at } = node;
  if (left.kind === "unary" && left.operator === "NOT" && startTogether(left.at, at)) {
    report.warn("not_binds_tightly", `This \`NOT\` applies only to the left side of \`${operator}\`.`, at);
  }
  // `?a = 1 || ?b = 2` is two comparisons that share the operand `1 || ?b`.
  if (isComparison(left) && startTogether(left.at, at) && !isBoolean(right)) checkNotConcatenation(left.right, report);
  if (isComparison(right) && endTogether(right.at, at) && !isBoolean(left)) checkNotConcatenation(right.left, report);
}

const isBoolean = (node: ast.Expression): boolean => node.kind === "literal" && typeof node.value === "boolean";

const isLogical = (node: ast.Expression): node is ast.Binary =>
  node.kind === "binary" && (node.operator === "AND" || node.operator === "OR");

/** Warns of `MATCH ?x = 1 OR ?x = 2`, which defines `?x` as `1 OR ?x = 2`. Returns the help text if it warned. */
export function checkNotCondition({ terms, operator, value, at }: Definition, report: Report): string | undefined {
  if (!isLogical(value) || !endTogether(value.at, at)) return undefined;
  let first: ast.Expression = value;
  while (isLogical(first)) first = first.left;
  const isValue = first.kind === "array" || (first.kind === "literal" && !isBoolean(first));
  const comparesLeftSide =
    isComparison(value.right) && value.right.left.kind === "variable" && value.right.left.name === terms[0].name;
  if (operator === "=" && !isValue && !comparesLeftSide) return undefined;
  const help =
    value.operator === "OR"
      ? `For alternatives write \`?${terms[0].name} IN [a, b]\`, or move the condition to \`WHERE\`.`
      : "Join patterns with commas. Conditions go in `WHERE`.";
  const message = `In \`MATCH\` this is a definition, whose value is all that follows \`${operator}\`, with the \`${value.operator}\`.`;
  report.warn("condition_as_pattern", message, value.at, help);
  return help;
}
