import type { Span } from "../../runtime/errors.js";
import type { Column, Invariant, Source, Term } from "./data.js";

type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";

/** `AND`, `OR` and `array` take any number of operands. `>` is `<` the other way round. */
export type Operator =
  | ArithmeticOperator
  | ("negate" | "plus" | "||" | "=" | "<" | "<=" | "IN" | "LIKE" | "NOT" | "AND" | "OR")
  | ("array" | "LENGTH" | "CONCAT" | "DATE" | "TIMESTAMP" | "REGEX" | "verdict");

export type AggregateName = "COUNT" | "SUM" | "AVG" | "MIN" | "MAX";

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
  | Ranked
  | { readonly kind: "exists"; readonly path: Path }
  | { readonly kind: "score"; readonly of: readonly Ranked[] }
  | { readonly kind: "call"; readonly index: number; readonly operands: readonly Expression[]; readonly at: Span }
  /** The result of the group's n-th aggregate. */
  | { readonly kind: "aggregate"; readonly index: number; readonly name: AggregateName }
  /** Saves each step's result in its slot, where later steps and `result` read it. */
  | { readonly kind: "sequence"; readonly steps: readonly SavedStep[]; readonly result: Expression }
  | { readonly kind: "saved"; readonly slot: number }
  // The tests that only the planner writes:
  | { readonly kind: "has"; readonly source: Source; readonly subject: Term }
  | { readonly kind: "derived"; readonly relation: string; readonly terms: readonly Term[] };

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
      return [];
    case "path":
      return [expression.from];
    case "exists":
      return [expression.path];
    case "operation":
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
      return expression.terms;
  }
}

export const callsOut = (expression: Expression): boolean =>
  expression.kind === "call" || operandsOf(expression).some(callsOut);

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
