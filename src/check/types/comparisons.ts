import type { ValueKind, ValueType } from "../../../codegen/ir/types.js";
import { quote } from "../../../runtime/errors.js";
import type { Report } from "../../../runtime/link/linker.js";
import type { Schema } from "../../../runtime/store/schema.js";
import type * as ast from "../../syntax/ast.js";
import { isTerm, operandsOf, termsOf } from "../../syntax/walk.js";
import { bodiesOf, type Program, patternsIn } from "../checked.js";
import { typeOf } from "./expressions.js";
import { ARRAY, elementsOf, intersection, isNever, typeOfConstant } from "./lattice.js";
import { comparedWith, requiredOf } from "./operands.js";
import { Sources } from "./variables.js";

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

/** A type without values is of something that never happens, which is a fault elsewhere or none. */
const excludes = (wanted: ValueType, found: ValueType): boolean =>
  !isNever(found) && isNever(intersection(wanted, found));

const isArray = (type: ValueType): boolean => type !== "any" && type.kinds.length === 0;

const POSITIVE: ReadonlySet<string> = new Set(["=", "<", "<=", ">", ">=", "IN", "LIKE", "CONTAINS"]);

const isConstant = ({ kind }: ast.Expression): boolean => kind === "literal" || kind === "array";

/** A call or a bare name is likely a fault with its own report, and an empty list is plainly meant to hold nothing. */
const saysNothing = (node: ast.Expression): boolean =>
  node.kind === "call" || node.kind === "bare" || (node.kind === "array" && node.operands.length === 0);

function checkComparison(node: ast.Expression, types: readonly ValueType[], report: Report): void {
  const name = node.kind === "binary" ? node.operator : node.kind === "function" ? node.name : "";
  if (!POSITIVE.has(name) || types.length !== 2 || types.some(isNever)) return;
  const operands = operandsOf(node);
  if (operands.every(isConstant) || operands.some(saysNothing)) return;
  const misfits = (type: ValueType, i: number): boolean =>
    excludes(requiredOf(node, i), type) || excludes(comparedWith(node, i, types) ?? type, type);
  if (!types.some(misfits)) return;
  const message = `\`${name}\` is never true of ${describe(types[0])} and ${describe(types[1])}.`;
  report.warn("always_false", message, node.at, adviceOn(name, types));
}

function adviceOn(operator: string, [left, right]: readonly ValueType[]): string | undefined {
  if (operator === "=" && isArray(left) !== isArray(right)) return "To search an array, write `x IN array`.";
  if (operator === "IN" && excludes(ARRAY, right)) return "`IN` takes an array, in square brackets: `IN [1, 2]`.";
  if (operator === "CONTAINS" && excludes(ARRAY, left))
    return '`CONTAINS` searches arrays. For text, write `LIKE "%text%"`.';
  return undefined;
}

function checkEntry({ name, value }: ast.Entry<ast.Target>, sources: Sources, report: Report): void {
  if (value.kind === "hops") return;
  const declared = sources.property(name);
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

/** Warns of comparisons and patterns that the declared types never let be true. */
export function checkComparisons(program: Program, schema: Schema, report: Report): void {
  const sources = new Sources(program, schema);
  for (const { body, expressions } of bodiesOf(program)) {
    for (const { entries } of patternsIn(body)) for (const entry of entries) checkEntry(entry, sources, report);
    if (expressions.length === 0) continue;
    const environment = { sources, variables: sources.variables(body) };
    for (const root of expressions) typeOf(root, environment, (node, types) => checkComparison(node, types, report));
  }
}
