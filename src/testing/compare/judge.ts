import { EigenQLError } from "../../../runtime/errors.js";
import type { Result } from "../../../runtime/query/result.js";
import type { Program } from "../../check/checked.js";
import { shaperOf } from "../../interpret/document.js";
import type { Expectation } from "./expectation.js";
import { roundingOf } from "./rounding.js";
import { mismatchInRows } from "./rows.js";
import { shown, textOf } from "./text.js";

// Decides whether a compiled query's outcome is one that the interpreter allows.

export interface Finding {
  /** "undecided" if the interpreter met a limit, or if what the language leaves open could explain a mismatch. */
  readonly verdict: "same" | "different" | "undecided";
  /** Why, in a sentence. */
  readonly reason: string;
}

const SAME: Finding = { verdict: "same", reason: "The engines agree." };
export const different = (reason: string): Finding => ({ verdict: "different", reason });

const isFromInstitution = ({ rule }: EigenQLError): boolean => rule.startsWith("institution_");

/** The interpreter stopped before it had all the candidates. */
function judgeInterpreterError(expected: EigenQLError, actual: Result | EigenQLError, program: Program): Finding {
  if (actual instanceof EigenQLError) {
    // Calls run in no fixed order, so any of them, or any row, may be the first to fail.
    const isEitherAllowed =
      expected.phase === "evaluation" && actual.phase === "evaluation" && !expected.rule.endsWith("_parameter");
    if (actual.rule === expected.rule || (isEitherAllowed && actual.rule !== "limit_exceeded")) return SAME;
    return different(`The compiled query fails with ${actual.message} The interpreter fails with ${expected.message}`);
  }
  const { line, column } = expected.position ?? {};
  const isCall = program.institutions.calls.some(({ at }) => at[0] === line && at[1] === column);
  if (isCall && isFromInstitution(expected)) {
    return { verdict: "undecided", reason: `An engine may skip a call, and this one fails: ${expected.message}` };
  }
  return different(`The compiled query succeeds, but the interpreter fails with ${expected.message}`);
}

function mismatchInFailure(actual: EigenQLError, { candidates }: Expectation): string | undefined {
  const isPossible = candidates.some(({ failure }) => failure?.reasons.some(({ rule }) => rule === actual.rule));
  return isPossible ? undefined : `The interpreter meets no such failure as the compiled query's ${actual.message}`;
}

function mismatchInResult(actual: Result, expected: Expectation, program: Program): string | undefined {
  const { classes, commits } = expected;
  const { rows, rowCount } = actual;
  const columns = program.query.columns.map(({ name }) => name.text);
  const returned = columns.length > 0 ? rows : [];
  const mismatch = mismatchInRows(rowCount, returned, expected, roundingOf(expected));
  if (mismatch) return mismatch;

  // The rows are right, so the document must be the one that the interpreter makes of them.
  const shaper = shaperOf(program);
  const document = shaper.document(returned, rowCount, [...classes], returned.map(shaper.row));
  const given = actual.document();
  const parts: [name: string, actual: unknown, expected: unknown][] = [
    ["number of rows", rows.length, rowCount],
    ["columns", actual.columns, columns],
    ["commits", actual.commits, commits],
    ["document's length", given.length, document.length],
    ...document.map((resource, i): [string, unknown, unknown] => ["document", given[i], resource]),
  ];
  const wrong = parts.find(([, a, b]) => textOf(a) !== textOf(b));
  return (
    wrong && `The compiled query's ${wrong[0]} has ${shown(wrong[1])}, where the interpreter's has ${shown(wrong[2])}.`
  );
}

export function judge(expected: Expectation | EigenQLError, actual: Result | EigenQLError, program: Program): Finding {
  if (expected instanceof EigenQLError) return judgeInterpreterError(expected, actual, program);
  const hasFailed = actual instanceof EigenQLError;
  if (hasFailed && isFromInstitution(actual) && program.institutions.calls.length > 0) {
    return {
      verdict: "undecided",
      reason: `An engine may make a needless call, and this one fails: ${actual.message}`,
    };
  }
  const mismatch = hasFailed ? mismatchInFailure(actual, expected) : mismatchInResult(actual, expected, program);
  if (mismatch === undefined) return SAME;
  const { unspecified } = expected.uncertainty;
  if (unspecified)
    return { verdict: "undecided", reason: `The result of ${unspecified} is not specified. ${mismatch}` };
  if (!roundingOf(expected).isAmplified) return different(mismatch);
  return { verdict: "undecided", reason: `The order in which floats are added may explain this. ${mismatch}` };
}
