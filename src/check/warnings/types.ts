import type { ValueKind, ValueType } from "../../../codegen/ir/types.js";
import { quote } from "../../../runtime/errors.js";
import type { Report } from "../../../runtime/link/linker.js";
import { localName } from "../../../runtime/vocabulary.js";
import type * as ast from "../../syntax/ast.js";
import { isTerm, operandsOf, termsOf } from "../../syntax/walk.js";
import { patternsIn } from "../checked.js";
import type { Known } from "../types/expressions.js";
import type { Inference, Observer } from "../types/inference.js";
import {
  ARRAY,
  admits,
  BOOLEAN,
  elementsOf,
  fieldsOf,
  intersection,
  isArray,
  isNever,
  RESOURCE,
  typeOfConstant,
} from "../types/lattice.js";
import { comparedWith, requiredOf } from "../types/operands.js";

const NOUNS: Record<ValueKind, string> = {
  string: "string",
  number: "number",
  boolean: "boolean",
  embedded: "embedded resource",
};

function nouns(type: ValueType, ending: "" | "s"): string {
  if (type === "any") return `value${ending}`;
  const names = type.kinds.map((kind) => NOUNS[kind] + ending);
  const { elements } = type;
  if (elements)
    names.push(`array${ending}${elements === "any" || isNever(elements) ? "" : ` of ${nouns(elements, "s")}`}`);
  return names.join(" or ");
}

function describe(type: ValueType): string {
  const text = nouns(type, "");
  return `${/^[ae]/.test(text) ? "an" : "a"} ${text}`;
}

/** An empty type belongs to code that is never reached, so it gets no warning. */
const excludes = (wanted: ValueType, found: ValueType): boolean =>
  !isNever(found) && isNever(intersection(wanted, found));

/** The comparisons that are never true of operands whose types do not fit. */
const COMPARISONS: ReadonlySet<string> = new Set(["=", "<", "<=", ">", ">=", "IN", "LIKE", "CONTAINS"]);

const isConstant = ({ kind }: ast.Expression): boolean => kind === "literal" || kind === "array";

/**
 * Operands that get no type warning. A call, a bare name and a `||` after a comparison have diagnostics of their own,
 * and an empty list is deliberate.
 */
const isExempt = (node: ast.Expression): boolean =>
  node.kind === "call" ||
  node.kind === "bare" ||
  (node.kind === "binary" && COMPARISONS.has(node.operator) && nameOf(node.right) === "||") ||
  (node.kind === "array" && node.operands.length === 0);

export const nameOf = (node: ast.Expression): string =>
  "operator" in node ? node.operator : node.kind === "function" || node.kind === "aggregate" ? node.name : "";

export function adviceOn(name: string, [left, right = left]: readonly ValueType[]): string | undefined {
  const isString = (type: ValueType): boolean => type !== "any" && type.kinds[0] === "string";
  switch (name) {
    case "=":
      return isArray(left) !== isArray(right) ? "To search an array, write `x IN array`." : undefined;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return left === BOOLEAN ? "Comparisons do not chain. Write both: `1 < ?x AND ?x < 9`." : undefined;
    case "IN":
    case "NOT IN":
      return excludes(ARRAY, right) ? `\`${name}\` takes an array, in square brackets: \`${name} [1, 2]\`.` : undefined;
    case "CONTAINS":
      return excludes(ARRAY, left) ? '`CONTAINS` searches arrays. For text, write `LIKE "%text%"`.' : undefined;
    case "CONCAT":
      return "`CONCAT` joins arrays. Join strings with `||`.";
    case "+":
    case "||":
      if (isArray(left) || isArray(right)) return "Join arrays with `CONCAT(a, b)`.";
      return name === "+" ? "Join strings with `||`, or convert one with `NUMBER(s)`." : "Convert it with `STRING(x)`.";
    case "-":
      return isString(left) || isString(right)
        ? "Convert a date with `EPOCH(s)`, and digits with `NUMBER(s)`."
        : undefined;
    case "SUM":
    case "AVG":
    case "MEDIAN":
      if (isArray(left))
        return `An aggregate reads one value of each binding. Write \`(MATCH ?v IN array RETURN ${name}(?v))\`.`;
      return admits(left, "boolean") ? `Write \`${name}(IF(condition, 1, 0))\`.` : "Convert it with `NUMBER(s)`.";
    case "JOIN":
      return isArray(left) ? "Convert the elements first: `[MATCH ?v IN array RETURN STRING(?v)]`." : undefined;
    default:
      return undefined;
  }
}

function checkOperands(node: ast.Expression, types: readonly ValueType[], report: Report): void {
  const name = nameOf(node);
  const operands = operandsOf(node);
  if (name === "" || types.some(isNever) || operands.some(isExempt)) return;
  const wrong = types.findIndex((type, i) => {
    const wanted = requiredOf(node, i);
    return (
      excludes(wanted, type) || (isArray(wanted) && isArray(type) && excludes(elementsOf(wanted), elementsOf(type)))
    );
  });
  if (COMPARISONS.has(name) && types.length === 2) {
    const differs = (type: ValueType, i: number): boolean => excludes(comparedWith(node, i, types) ?? type, type);
    if (wrong < 0 && (operands.every(isConstant) || !types.some(differs))) return;
    const message = `\`${name}\` is never true of ${describe(types[0])} and ${describe(types[1])}.`;
    report.warn("always_false", message, node.at, adviceOn(name, types));
  } else if (wrong >= 0) {
    const message = `\`${name}\` fails on ${describe(types[wrong])}: it takes ${describe(requiredOf(node, wrong))} here.`;
    const isLogical = name === "AND" || name === "OR";
    const help = isLogical
      ? "Each side must be a whole condition. For alternatives write `?x IN [a, b]`, and for a default `COALESCE(a, b)`."
      : adviceOn(name, types);
    report.warn("always_fails", message, isLogical ? operands[wrong].at : node.at, help);
  }
}

function checkEntry({ name, value }: ast.Entry<ast.Target>, declared: ValueType, report: Report): void {
  if (value.kind === "hops") return;
  const warn = (at: ast.Name["at"], found: string, help?: string): void =>
    report.warn("always_false", `${quote(name.text)} is ${describe(declared)}, so ${found} never matches.`, at, help);
  if (!isTerm(value) && excludes(ARRAY, declared)) {
    warn(name.at, "an array", "Drop the square brackets.");
    return;
  }
  const wanted = isTerm(value) ? declared : elementsOf(declared);
  for (const term of termsOf(value)) {
    if (term.kind !== "literal" || !excludes(wanted, typeOfConstant(term.value))) continue;
    const help = isArray(wanted) ? "A target is the whole value. To search the array, write `[... x ...]`." : undefined;
    warn(term.at, describe(typeOfConstant(term.value)), help);
  }
}

export const THROUGH_ARRAY = "Go through the elements with `?item IN array` in a pattern, or take one with `array[0]`.";

function checkIndex({ index }: ast.Index, [from, key]: readonly ValueType[], report: Report): void {
  const mayFind =
    (!excludes(ARRAY, from) && admits(key, "number")) || (!excludes(RESOURCE, from) && admits(key, "string"));
  if (mayFind || isNever(from) || isNever(key)) return;
  const help = "An array takes a number, and a resource a key. For a part of a string, write `SLICE(s, from, to)`.";
  const subject = describe(from).replace(/^a/, "A");
  report.warn("always_absent", `${subject} has nothing at ${describe(key)}.`, index.at, help);
}

function checkStep({ text, at }: ast.Name, { type }: Known, report: Report): void {
  const keys = fieldsOf(type)?.map(({ name }) => name);
  if (keys?.every((key) => key !== text && key === localName(key))) {
    report.warn("always_absent", `The object has no key ${quote(text)}.`, at, report.suggest(text, keys));
  } else if (excludes(RESOURCE, type)) {
    const ofArray = /^(length|size|count)$/.test(text) ? "Write `LENGTH(array)`." : THROUGH_ARRAY;
    report.warn(
      "always_absent",
      `This step reads ${describe(type)}, which has no properties.`,
      at,
      isArray(type) ? ofArray : undefined,
    );
  }
}

/** Warns of expressions that, by their types, are always false, always fail or are always absent. */
export const typeWarnings = (types: Inference, report: Report): Observer => ({
  body(body) {
    for (const { entries } of patternsIn(body))
      for (const entry of entries) checkEntry(entry, types.property(entry.name), report);
  },
  definition({ operator, value }, { type }) {
    if (operator !== "IN" || !excludes(ARRAY, type) || isExempt(value)) return;
    report.warn("always_false", `\`IN\` never matches in ${describe(type)}.`, value.at, adviceOn("IN", [type]));
  },
  node(node, operands) {
    const given = operands.map(({ type }) => type);
    if (node.kind === "index") checkIndex(node, given, report);
    else checkOperands(node, given, report);
  },
  step: (name, from) => checkStep(name, from, report),
  condition(node, { type }) {
    if (!excludes(BOOLEAN, type) || isExempt(node)) return;
    const help = "Only `true` passes. Compare the value, or test for it with `EXISTS`.";
    report.warn("always_false", `This condition is ${describe(type)}, and not a boolean.`, node.at, help);
  },
});
