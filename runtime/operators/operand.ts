import { failure, type Span } from "../errors.js";
import type { Rule } from "../rules.js";
import { typeName, type Value } from "../values.js";

/** A span as generated code passes it, "line:column-line:column": a string literal costs nothing until it is read. */
export type Place = string;

/** An expression's failure. It is a value, since `WHERE` drops it and `OR` can overrule it. */
export class Fault {
  constructor(
    readonly rule: Rule,
    readonly message: string,
    readonly place: Place,
    /** The operand that is to blame, for a warning. */
    readonly value?: Value,
  ) {}
}

/** What an expression gives: a value, `undefined` if it is absent, or a failure. */
export type Operand = Value | undefined | Fault;

export const isValue = (operand: Operand): operand is Value => operand !== undefined && !(operand instanceof Fault);

export function spanOf(place: Place): Span {
  const [line, column, endLine, endColumn] = place.split(/[:-]/).map(Number);
  return [line, column, endLine, endColumn];
}

/** Outside `WHERE`, a failure fails the query. */
export function must(operand: Operand): Value | undefined {
  if (!(operand instanceof Fault)) return operand;
  throw failure("evaluation", operand.rule, operand.message, spanOf(operand.place));
}

/** In a subquery, a failure leaves the loops by being thrown. `caught` makes it the subquery's result. */
export function orThrow(operand: Operand): Value | undefined {
  if (operand instanceof Fault) throw operand;
  return operand;
}

export function caught(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  throw thrown;
}

/** The result of operands that are not all values: their first failure, else absent. */
export const firstFault = (operands: readonly Operand[]): Fault | undefined =>
  operands.find((operand) => operand instanceof Fault);

/**
 * The result of operands that an operator does not take. `takes` is like "`+` takes two numbers", and `wrong` is the
 * position of the operand to blame.
 */
export function refuse(operands: readonly Operand[], takes: string, place: Place, wrong = 0): Fault | undefined {
  if (!operands.every(isValue)) return firstFault(operands);
  return new Fault("type_mismatch", `${takes}, not ${operands.map(typeName).join(" and ")}.`, place, operands[wrong]);
}
