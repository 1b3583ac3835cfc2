// The planner's expressions to SQL.

import type { Column as Property } from "../../../codegen/ir/data.js";
import type { Expression } from "../../../codegen/ir/expressions.js";
import type { EigenQLError, Span } from "../../../runtime/errors.js";
import { notSupported } from "../errors.js";
import { depthOf, not, TRUE, ZERO } from "../sql/expressions.js";
import { ARITHMETIC } from "./arithmetic.js";
import { type Body, readKey } from "./body.js";
import { COLLECTIONS, objectBody } from "./collections.js";
import { CONDITIONS } from "./conditions.js";
import { DATES } from "./dates.js";
import { type Computation, type Evaluation, evaluationOf } from "./javascript.js";
import { anyFault, fromBytes, fromOperand, fromTruth, hasFailed, type Outcome, Strict } from "./outcomes.js";
import { STEPS, step } from "./steps.js";
import { STRINGS } from "./strings.js";

/** An operation that SQL cannot do exactly, or that has such an operand. The client evaluates it for each row. */
interface Deferred {
  readonly evaluate: Evaluation;
  readonly operands: readonly Translated[];
  readonly refusal: EigenQLError;
  readonly depth: number;
}

export type Translated = Outcome | Deferred;

export const isDeferred = (translated: Translated): translated is Deferred => "refusal" in translated;

const TRANSLATIONS = new Map(
  Object.entries({ ...ARITHMETIC, ...STRINGS, ...DATES, ...COLLECTIONS, ...CONDITIONS, ...STEPS }),
);

/** The operations whose translation is exact only for some operands, with the words for the error message. */
const RESTRICTIONS: Record<string, string> = {
  "%": "its divisor is a constant whole number up to 2147483648",
  LIKE: "its pattern is a constant, of up to 1,000 characters",
  SPLIT: "its separator is a constant without U+0000",
  JOIN: "its separator is a constant that is not empty",
  REPLACE: "its last two arguments are constants",
};

/** The passes over SQL are recursive, and must not overflow the stack. */
const DEEPEST = 500;

function refusal(name: string, at: Span): EigenQLError {
  const condition = RESTRICTIONS[name];
  const why = `It would not give exactly JavaScript's answer${condition ? ` unless ${condition}` : ""}`;
  const where = "so it may only shape a `RETURN` column that is not sorted by, in a query without `DISTINCT`";
  return notSupported(`This \`${name}\``, `${why}, ${where}.`, at);
}

function nameOf(computation: Computation): string {
  if (computation.kind === "object") return "{}";
  return computation.kind === "function" ? computation.name : computation.operator;
}

function requireSql(translated: Translated): Outcome {
  if (isDeferred(translated)) throw translated.refusal;
  return translated;
}

/** A key that equal expressions share, ignoring positions. Constants, parameters and readers of slots have none. */
export function structureOf(expression: Expression): string | undefined {
  let readsSlot = false;
  const text = JSON.stringify(expression, (key, part) => {
    if (part?.kind === "constant") return JSON.stringify(part);
    if (part?.kind === "saved") readsSlot = true;
    return key === "at" ? undefined : part;
  });
  return readsSlot || expression.kind === "constant" || expression.kind === "parameter" ? undefined : text;
}

/** Translates one expression. Its dot-paths and subqueries are joined to the body. */
class Translator {
  private readonly saved = new Map<number, Translated>();

  constructor(private readonly body: Body) {}

  translate(expression: Expression): Translated {
    const { body } = this;
    const { faults, parameters, script } = body.context;
    const key = body.group?.keys.get(structureOf(expression) ?? "");
    if (key) return key;
    switch (expression.kind) {
      case "variable":
        return fromBytes(body.valueOf(expression), ZERO, TRUE);
      case "constant":
        return fromOperand(expression.value, faults);
      case "parameter":
      case "optional":
        return fromOperand(parameters.get(expression.name), faults);
      case "path":
      case "steps":
        return this.path(expression.from, expression.columns);
      case "exists": {
        const { isPresent } = requireSql(this.translate(expression.path));
        return fromTruth(isPresent, not(isPresent), ZERO, TRUE);
      }
      case "operation":
      case "function":
      case "object":
        return this.compute(
          expression,
          expression.operands.map((operand) => this.translate(operand)),
        );
      case "subquery":
        return body.context.subquery(expression, body);
      case "sequence":
        for (const { slot, value } of expression.steps) this.saved.set(slot, this.translate(value));
        return this.translate(expression.result);
      case "saved":
        return this.saved.get(expression.slot) ?? this.unknown();
      case "aggregate":
        return body.group?.aggregates[expression.index] ?? this.unknown();
      default:
        return this.unknown("at" in expression ? expression.at : script.at);
    }
  }

  private unknown(at = this.body.context.script.at): never {
    throw notSupported("This expression", "It has no translation to SQL.", at);
  }

  private path(from: Expression, properties: readonly Property[]): Outcome {
    const { body } = this;
    let name = from.kind === "variable" ? from.name : undefined;
    let value = requireSql(this.translate(from));
    for (const property of properties) {
      name &&= readKey(name, property);
      const read = name === undefined ? undefined : body.reads.get(name);
      value = read ? fromBytes(read) : step(value, property.property, body);
      if (name !== undefined) body.reads.set(name, value.bytes);
    }
    return value;
  }

  private compute(computation: Computation, operands: readonly Translated[]): Translated {
    const { context } = this.body;
    const at = computation.kind === "object" ? (context.script.at ?? [1, 1, 1, 1]) : computation.at;
    const name = nameOf(computation);
    const evaluate = evaluationOf(computation, context);
    const outcomes = operands.filter((operand): operand is Outcome => !isDeferred(operand));
    const isAllSql = outcomes.length === operands.length;
    if (evaluate && isAllSql && outcomes.every(({ known }) => known))
      return fromOperand(evaluate(outcomes.map(({ known }) => known?.operand)), context.faults);

    const result = isAllSql ? this.inSql(computation, name, outcomes, at) : undefined;
    const depth = result
      ? Math.max(depthOf(result.bytes), depthOf(result.fault))
      : 1 + operands.reduce((most, operand) => Math.max(most, isDeferred(operand) ? operand.depth : 0), 0);
    if (depth > DEEPEST) throw notSupported("This expression", "It is nested too deep for SQL.", at);
    if (result) return result;
    const reason = operands.find(isDeferred)?.refusal ?? refusal(name, at);
    if (evaluate === undefined) throw reason;
    return { evaluate, operands, refusal: reason, depth };
  }

  private inSql(computation: Computation, name: string, operands: readonly Outcome[], at: Span): Outcome | undefined {
    const { faults } = this.body.context;
    if (computation.kind !== "object")
      return TRANSLATIONS.get(name)?.(operands, new Strict(operands, at, faults), this.body);
    // An absent member is left out, and does not make the object absent.
    const fault = anyFault(operands.map((operand) => operand.fault));
    const members = { ...operands[0], isPresent: not(hasFailed(fault)), fault };
    return new Strict([members], at, faults).tagged("object", objectBody(computation.keys, operands));
  }
}

/** For a column of the result, which the client may finish. */
export const translateOrDefer = (expression: Expression, body: Body): Translated =>
  new Translator(body).translate(expression);

/** Throws `not_supported` unless SQL gives exactly the language's outcome. */
export const translate = (expression: Expression, body: Body): Outcome =>
  requireSql(translateOrDefer(expression, body));
