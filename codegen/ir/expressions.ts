import type { Span } from "../../runtime/errors.js";
import type { AggregateName, FunctionName } from "../../runtime/signatures.js";
import type { Column, Invariant, Source, Term } from "./data.js";

export type { AggregateName };

type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";

/** The functions that are operators here, since the planner rewrites them or they skip arguments. */
type SpecialFunction = "IF" | "COALESCE" | "CONTAINS";

/**
 * `AND`, `OR`, `array`, `IF` and `COALESCE` take any number of operands. `>` is `<` the other way round. `present`
 * is `EXISTS` of any expression, and `lenient` turns its operand's failure into absence.
 */
export type Operator =
  | ArithmeticOperator
  | ("negate" | "plus" | "||" | "=" | "<" | "<=" | "IN" | "LIKE" | "NOT" | "AND" | "OR")
  | ("array" | "index" | "present" | "lenient" | "verdict")
  | Exclude<SpecialFunction, "CONTAINS">;

export interface FunctionCall {
  readonly kind: "function";
  readonly name: Exclude<FunctionName, SpecialFunction>;
  readonly operands: readonly Expression[];
  readonly at: Span;
}

/** `length` is `LENGTH` of an `array`. */
export type SubqueryForm = "array" | "single" | "exists" | "length";

/** The result of the subquery of that name, for these values of the variables that it shares. */
export interface SubqueryCall {
  readonly kind: "subquery";
  readonly name: string;
  readonly form: SubqueryForm;
  readonly terms: readonly Term[];
  readonly canFail: boolean;
  /** Set if it may be asked the same again, so that its results are worth keeping for the run. */
  readonly isCached?: boolean;
  /** Set if its array holds the ids of the values, and only an `elements` step reads it. */
  readonly givesIds?: boolean;
  readonly at: Span;
}

export interface Operation {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly Expression[];
  readonly at: Span;
}

export interface Path {
  readonly kind: "path";
  readonly from: Term;
  readonly columns: readonly Column[];
  /** Set if the body has no binding for which the path is absent. */
  readonly isPresent?: boolean;
}

/** Whether a subject is in the ranking of the query's n-th `~`. */
export interface Ranked {
  readonly kind: "ranked";
  readonly search: number;
  readonly subject: Term;
}

/** Never deep, so that passes and printers may recurse: a long chain is cut into a `sequence`. */
export type Expression =
  | Term
  | Path
  | Operation
  | FunctionCall
  | SubqueryCall
  | Ranked
  /** An optional parameter, which unlike a term may be absent. */
  | { readonly kind: "optional"; readonly name: string }
  | { readonly kind: "object"; readonly keys: readonly string[]; readonly operands: readonly Expression[] }
  /** A path from a value that may be an object which the layer lacks. */
  | { readonly kind: "steps"; readonly from: Expression; readonly columns: readonly Column[] }
  | { readonly kind: "exists"; readonly path: Path }
  | { readonly kind: "score"; readonly of: readonly Ranked[] }
  | { readonly kind: "call"; readonly index: number; readonly operands: readonly Expression[]; readonly at: Span }
  /** The result of the group's n-th aggregate. */
  | { readonly kind: "aggregate"; readonly index: number; readonly name: AggregateName }
  /** Saves each step's result in its slot, where later steps and `result` read it. */
  | { readonly kind: "sequence"; readonly steps: readonly SavedStep[]; readonly result: Expression }
  | { readonly kind: "saved"; readonly slot: number }
  // Only the planner writes these:
  | { readonly kind: "has"; readonly source: Source; readonly subject: Term }
  | { readonly kind: "derived"; readonly relation: string; readonly terms: readonly Term[] }
  /** A key's best value so far, in a recursion through `MIN` or `MAX`. */
  | { readonly kind: "best"; readonly relation: string; readonly terms: readonly Term[] };

export interface SavedStep {
  readonly slot: number;
  readonly value: Expression;
}

export const isInvariant = (expression: Expression): expression is Invariant =>
  expression.kind === "constant" || expression.kind === "parameter";

export const isTerm = (expression: Expression): expression is Term =>
  expression.kind === "variable" || isInvariant(expression);

export const isOperation = <T extends Operator>(
  expression: Expression,
  ...operators: T[]
): expression is Operation & { operator: T } =>
  expression.kind === "operation" && operators.some((operator) => operator === expression.operator);

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "variable":
    case "constant":
    case "parameter":
    case "aggregate":
    case "saved":
    case "optional":
      return [];
    case "path":
    case "steps":
      return [expression.from];
    case "exists":
      return [expression.path];
    case "operation":
    case "function":
    case "object":
    case "call":
      return expression.operands;
    case "ranked":
    case "has":
      return [expression.subject];
    case "score":
      return expression.of;
    case "sequence":
      return [...expression.steps.map(({ value }) => value), expression.result];
    case "derived":
    case "best":
    case "subquery":
      return expression.terms;
  }
}

export const callsOut = (expression: Expression): boolean =>
  expression.kind === "call" || operandsOf(expression).some(callsOut);

export const subqueriesIn = (expression: Expression): SubqueryCall[] =>
  expression.kind === "subquery" ? [expression] : operandsOf(expression).flatMap(subqueriesIn);

/** The terms that must be ids: those in places where no other expression can stand, a path's start aside. */
export function idsIn(expression: Expression): readonly Expression[] {
  return "terms" in expression || "subject" in expression
    ? operandsOf(expression)
    : operandsOf(expression).flatMap(idsIn);
}

/** How often each variable occurs. */
export function occurrences(
  expressions: readonly Expression[],
  counts = new Map<string, number>(),
): Map<string, number> {
  for (const expression of expressions) {
    if (expression.kind === "variable") counts.set(expression.name, (counts.get(expression.name) ?? 0) + 1);
    else occurrences(operandsOf(expression), counts);
  }
  return counts;
}

export const variablesOf = (expressions: readonly Expression[]): string[] => [...occurrences(expressions).keys()];
