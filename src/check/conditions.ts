import type { Span } from "../../runtime/errors.js";
import type { Report } from "../../runtime/link/linker.js";
import type * as ast from "../syntax/ast.js";

const COMPARISONS: ReadonlySet<string> = new Set(["=", "<>", "<", "<=", ">", ">=", "IN", "NOT IN", "LIKE", "NOT LIKE"]);

const isComparison = (node: ast.Expression): node is ast.Binary =>
  node.kind === "binary" && COMPARISONS.has(node.operator);

// An operand in parentheses starts later, or ends sooner, than the whole.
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
