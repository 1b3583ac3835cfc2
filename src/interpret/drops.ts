import type { Span } from "../../runtime/errors.js";
import { Fault, type Place } from "../../runtime/operators/operand.js";
import type { Expression } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { Failure, type Outcome } from "./failure.js";
import type { Maybe } from "./values.js";

const placeOf = ([line, column, endLine, endColumn]: Span): Place => `${line}:${column}-${endLine}:${endColumn}`;

/** The outcome of a condition, a definition or a rule's head, where a failure counts as absent and gets a warning. */
export function swallow(outcome: Outcome, node: Expression, { run, program, uncertainty, isQuiet }: Context): Maybe {
  if (!(outcome instanceof Failure)) return outcome;
  const [{ rule, message, value, at }] = outcome.reasons;
  if (!isQuiet) run.drop(new Fault(rule, message, placeOf(at), value), placeOf(node.at));
  const isInExtremum = run.deriving !== undefined && program.relations.get(run.deriving)?.extremum !== undefined;
  if (isInExtremum && outcome.reasons.some((reason) => reason.rule === "arithmetic_overflow")) {
    uncertainty.unspecified = "an overflow in a recursion through MIN or MAX";
  }
  return undefined;
}
