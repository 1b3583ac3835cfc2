import { type EigenQLError, failure, type Span } from "../../runtime/errors.js";
import type { Rule } from "../../runtime/rules.js";
import type { Value } from "../../runtime/values.js";
import type { Maybe } from "./values.js";

interface Reason {
  readonly rule: Rule;
  readonly message: string;
  /** The value that caused it, if one did. */
  readonly value: Maybe;
  readonly at: Span;
}

/** What a failing expression gives. It is a value, not an exception, since `WHERE`, `AND` and `OR` can ignore it. */
export class Failure {
  /** When several operands fail, an engine may report any of them, so this keeps one reason for each error rule. */
  private constructor(readonly reasons: readonly Reason[]) {}

  static of(rule: Rule, message: string, value: Maybe, at: Span): Failure {
    return new Failure([{ rule, message, value, at }]);
  }

  /** The failures among some outcomes, as one. */
  static among(outcomes: readonly Outcome[]): Failure | undefined {
    const reasons: Reason[] = [];
    for (const outcome of outcomes) {
      if (!(outcome instanceof Failure)) continue;
      reasons.push(...outcome.reasons.filter(({ rule }) => !reasons.some((known) => known.rule === rule)));
    }
    return reasons.length > 0 ? new Failure(reasons) : undefined;
  }

  toError(): EigenQLError {
    const [{ rule, message, at }] = this.reasons;
    return failure("evaluation", rule, message, at);
  }
}

/** An expression gives a value, is absent, or fails. */
export type Outcome = Maybe | Failure;

export const mismatch = (operator: string, wanted: string, value: Value, at: Span): Failure =>
  Failure.of("type_mismatch", `\`${operator}\` takes ${wanted}.`, value, at);

export function finite(result: number, operator: string, operand: Maybe, at: Span): number | Failure {
  // Adding 0 turns -0 into 0.
  if (Number.isFinite(result)) return result + 0;
  return Failure.of("arithmetic_overflow", `\`${operator}\` has no finite result.`, operand, at);
}

const areValues = (outcomes: Outcome[]): outcomes is Value[] =>
  outcomes.every((outcome) => outcome !== undefined && !(outcome instanceof Failure));

/** The operands' values, or else the outcome of the whole: a failure if one fails, and absent if one is. */
export const present = (operands: Outcome[]): Value[] | Failure | undefined =>
  areValues(operands) ? operands : Failure.among(operands);

/** Outcomes as values, with absent in place of a failure. */
export const valuesOf = (outcomes: readonly Outcome[]): Maybe[] =>
  outcomes.map((outcome) => (outcome instanceof Failure ? undefined : outcome));
