import { quote } from "../../../runtime/errors.js";
import type { Report } from "../../../runtime/link/linker.js";
import { Fault } from "../../../runtime/operators/operand.js";
import { asDate, asRegex } from "../../../runtime/operators/strings.js";
import type * as ast from "../../syntax/ast.js";
import { dataTypeOf } from "../data-types.js";
import type { Known } from "../types/expressions.js";
import type { Observer } from "../types/inference.js";
import { isArray } from "../types/lattice.js";

const textOf = (node: ast.Expression | undefined): string | undefined =>
  node?.kind === "literal" && typeof node.value === "string" ? node.value : undefined;

function numberOf(node: ast.Expression | undefined): number | undefined {
  if (node?.kind === "literal" && typeof node.value === "number") return node.value;
  const negated = node?.kind === "unary" && node.operator === "-" ? numberOf(node.operand) : undefined;
  return negated && -negated;
}

const isCallOf = (name: ast.FunctionName, node: ast.Expression): boolean =>
  node.kind === "function" && node.name === name;

const isReal = (format: "DATE" | "TIMESTAMP", text: string): boolean => !(asDate(format, text, "") instanceof Fault);

const SPELLINGS = { DATE: '`"2024-01-31"`', TIMESTAMP: '`"2024-01-31T09:30:00Z"`, with seconds and a zone' };

/** Warns of literal arguments on which a function fails. */
function checkArguments({ name, operands, at }: ast.FunctionCall, report: Report): void {
  const fails = (message: string, help?: string): void => report.warn("always_fails", message, at, help);
  const text = textOf(operands[0]);
  if (text !== undefined && (name === "DATE" || name === "TIMESTAMP") && !isReal(name, text)) {
    fails(`${quote(text)} is not a real ${name.toLowerCase()}.`, `Write it as ${SPELLINGS[name]}.`);
  } else if (text !== undefined && name === "EPOCH" && !isReal("DATE", text) && !isReal("TIMESTAMP", text)) {
    fails(
      `${quote(text)} is not a real date or timestamp.`,
      `Write it as ${SPELLINGS.DATE}, or as ${SPELLINGS.TIMESTAMP}.`,
    );
  } else if (text !== undefined && name === "REGEX" && asRegex(text, "") instanceof Fault) {
    fails(
      `${quote(text)} is not a regular expression.`,
      'Escape its special characters, and match with `MATCHES(s, "regex")`.',
    );
  } else if (name === "SLICE" && operands.slice(1).some((position) => !Number.isInteger(numberOf(position) ?? 0))) {
    fails("`SLICE` takes whole positions.", "Round the position with `FLOOR`.");
  } else if (name === "ROUND") {
    const digits = numberOf(operands[1]) ?? 0;
    if (!Number.isInteger(digits) || digits < 0 || digits > 15)
      fails("`ROUND` takes 0 to 15 digits.", "To round to hundreds, write `ROUND(x / 100) * 100`.");
  }
}

function checkRegex({ operands: [, pattern] }: ast.FunctionCall, report: Report): void {
  const text = textOf(pattern) ?? "";
  const warn = (message: string, help: string): void => report.warn("suspicious_pattern", message, pattern.at, help);
  if (text.includes("\b")) warn("In a string, `\\b` is a backspace.", "For a word's boundary, write `\\\\b`.");
  else if (/^%.+%$/s.test(text)) warn("In a regular expression, `%` is only itself.", "Drop the `%`s, or use `LIKE`.");
  else if (/^\/.+\/g?i$/s.test(text))
    warn("The slashes and the flag are matched as text.", 'To ignore case, write `MATCHES(LOWER(s), "regex")`.');
}

function checkLike({ operator, right }: ast.Binary, report: Report): void {
  const text = textOf(right);
  if (text === undefined || text.includes("%") || !/^[*^]|\*$|\.[*+]|\w\*\.?\w/.test(text)) return;
  const help = 'Write `%` for any run of characters, or `MATCHES(s, "regex")` for a regular expression.';
  report.warn("suspicious_pattern", `\`${operator}\` has only the wildcards \`%\` and \`_\`.`, right.at, help);
}

const ORDERINGS: ReadonlySet<string> = new Set(["<", "<=", ">", ">="]);

const AS_TEXT = "Timestamps are ordered as text, which is wrong if their zones or their fractions of a second differ.";

/** A text that a date or a timestamp can sensibly be ordered against: one of them, or its start. */
const DATE_PREFIX = /^\d{4}(-\d\d(-\d\d(T.*)?)?)?$/s;

function checkDates({ operator, left, right, at }: ast.Binary, operands: readonly Known[], report: Report): void {
  const isOrdering = ORDERINGS.has(operator);
  if (!isOrdering && operator !== "=") return;
  const formats = operands.map(({ format }) => format);
  const format = formats[0] ?? formats[1];
  const literal = textOf(left) === undefined ? right : left;
  const text = textOf(literal);
  if (format && text !== undefined && !(isOrdering ? DATE_PREFIX.test(text) : isReal(format, text))) {
    const message = `${quote(text)} is not spelt like a ${format.toLowerCase()}, and the two are compared as text.`;
    report.warn("suspicious_pattern", message, literal.at, `Write it as ${SPELLINGS[format]}.`);
  } else if (!isOrdering && formats.includes("DATE") && formats.includes("TIMESTAMP")) {
    report.warn(
      "always_false",
      "A date never equals a timestamp.",
      at,
      "Take the timestamp's date with `SLICE(s, 0, 10)`.",
    );
  } else if (isOrdering && !formats.includes("DATE")) {
    // Plain strings that all end in `Z` are commonly compared as text, and rightly.
    const isTimestamp = text !== undefined && isReal("TIMESTAMP", text);
    const areTimestamps = format ? text === undefined || isTimestamp : isTimestamp && !text.endsWith("Z");
    if (areTimestamps) report.warn("timestamps_as_text", AS_TEXT, at, "Compare the instants: `EPOCH(a) < EPOCH(b)`.");
  }
}

function checkBinary(node: ast.Binary, operands: readonly Known[], report: Report): void {
  const { operator, left, right, at } = node;
  const regex = [left, right].find((side) => isCallOf("REGEX", side));
  if (regex && /^(=|<>|(NOT )?LIKE)$/.test(operator)) {
    const message = `\`REGEX\` only checks its text, and \`${operator}\` takes it as a plain string.`;
    report.warn("suspicious_pattern", message, regex.at, 'Write `MATCHES(s, "regex")`.');
  } else if (operator.endsWith("LIKE")) checkLike(node, report);
  else if (operator.endsWith("IN")) checkList(right, operands[1], report);
  else if ((operator === "/" || operator === "%") && numberOf(right) === 0) {
    report.warn("always_fails", "The divisor is 0.", at, "Divide by another number.");
  } else checkDates(node, operands, report);
}

function checkList(list: ast.Expression, { type }: Known, report: Report): void {
  if (list.kind !== "subquery" || list.form !== "single" || isArray(type)) return;
  // With `LIMIT`, one value is evidently meant, and it may be a stored array.
  if (type === "any" && list.limit) return;
  const message = "A subquery in parentheses is one value, and fails if there are several.";
  report.warn("always_fails", message, list.at, "For the list of them, write `[MATCH … RETURN …]`.");
}

/** Whether `COUNT` would count its “no” cases too: a condition, or an `IF` that ends in 0 or `false`. */
function isYesOrNo(node: ast.Expression): boolean {
  if (node.kind !== "function" || node.name !== "IF") return node.kind !== "literal" && dataTypeOf(node) === "boolean";
  const last = node.operands[node.operands.length - 1];
  return node.operands.length % 2 === 1 && last.kind === "literal" && (last.value === 0 || last.value === false);
}

function checkAggregate({ name, distinct, operand, at }: ast.Aggregate, { format }: Known, report: Report): void {
  if (name === "COUNT" && !distinct && isYesOrNo(operand)) {
    const message = "`COUNT` counts every value that is not absent, `false` and 0 too.";
    report.warn("suspicious_aggregate", message, at, "Write `COUNT(IF(condition, 1))`.");
  } else if (operand.kind === "subquery" && operand.form === "array" && name !== "COLLECT") {
    const message = `\`${name}\` takes this array as one value, and does not look into it.`;
    report.warn("suspicious_aggregate", message, at, `Put the aggregate inside: \`(MATCH … RETURN ${name}(…))\`.`);
  } else if ((name === "MIN" || name === "MAX") && format === "TIMESTAMP") {
    report.warn("timestamps_as_text", AS_TEXT, at, `Write \`${name}(EPOCH(s))\`.`);
  }
}

function checkFunction(node: ast.FunctionCall, operands: readonly Known[], report: Report): void {
  const { name, at } = node;
  checkArguments(node, report);
  if (name === "MATCHES") checkRegex(node, report);
  else if (name === "CONTAINS" && node.operands.some((operand) => isCallOf("REGEX", operand))) {
    report.warn(
      "suspicious_pattern",
      "`REGEX` only checks its text, and matches nothing.",
      at,
      'Write `MATCHES(s, "regex")`.',
    );
  } else if ((name === "LEAST" || name === "GREATEST") && operands.every(({ format }) => format === "TIMESTAMP")) {
    report.warn("timestamps_as_text", AS_TEXT, at, `Write \`${name}(EPOCH(a), EPOCH(b))\`.`);
  }
}

/** Warns of expressions that are valid, but do not mean what they would in other languages. */
export const pitfallWarnings = (report: Report): Observer => ({
  node(node, operands) {
    if (node.kind === "binary") checkBinary(node, operands, report);
    else if (node.kind === "function") checkFunction(node, operands, report);
    else if (node.kind === "aggregate") checkAggregate(node, operands[0], report);
  },
  definition({ operator, value }, known) {
    if (operator === "IN") checkList(value, known, report);
  },
  sortKey({ at }, { format }) {
    if (format === "TIMESTAMP") report.warn("timestamps_as_text", AS_TEXT, at, "Sort by `EPOCH(s)`.");
  },
});
