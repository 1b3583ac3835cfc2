import { type EigenQLError, failure, type Span } from "../../runtime/errors.js";
import type { Rule } from "../../runtime/rules.js";
import type { Maybe } from "./values.js";

interface Reason {
  readonly rule: Rule;
  readonly message: string;
  readonly at: Span;
}

/** What a failing expression gives. It is a value, not an exception, since `WHERE`, `AND` and `OR` can pass over it. */
export class Failure {
  /** One reason for each rule that an engine may report. */
  private constructor(readonly reasons: readonly Reason[]) {}

  static of(rule: Rule, message: string, at: Span): Failure {
    return new Failure([{ rule, message, at }]);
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

export const mismatch = (operator: string, wanted: string, at: Span): Failure =>
  Failure.of("type_mismatch", `\`${operator}\` takes ${wanted}.`, at);

export const finite = (result: number, operator: string, at: Span): number | Failure =>
  // Adding 0 turns -0 into 0.
  Number.isFinite(result) ? result + 0 : Failure.of("arithmetic_overflow", `\`${operator}\` has no finite result.`, at);

/** Outcomes as values, with absent in place of a failure. */
export const valuesOf = (outcomes: readonly Outcome[]): Maybe[] =>
  outcomes.map((outcome) => (outcome instanceof Failure ? undefined : outcome));
