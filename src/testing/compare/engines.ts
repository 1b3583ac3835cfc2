import { EigenQLError, failure } from "../../../runtime/errors.js";
import { Layer } from "../../../runtime/layer.js";
import type { Params } from "../../../runtime/query/options.js";
import type { Query } from "../../../runtime/query/query.js";
import type { Result } from "../../../runtime/query/result.js";
import type { Rule } from "../../../runtime/rules.js";
import { analyse } from "../../analyse.js";
import type { Program } from "../../check/checked.js";
import { compile } from "../../compile.js";
import { type Expectation, type ExpectationOptions, expectationOf } from "./expectation.js";
import { different, type Finding, judge } from "./judge.js";

type Compiled = Pick<Query, "async" | "fingerprint">;

/** `timeoutMs`, `maxRows` and `maxFacts` bound the interpreter: 30 seconds, and a million of each, by default. */
export interface CompareOptions extends ExpectationOptions {
  readonly params?: Params;
  /**
   * What to compare with the interpreter, such as an emitted module or another wording; `compile(source)` by default.
   * A list, of one text compiled in several ways, costs only one run of the interpreter.
   */
  readonly compiled?: Compiled | readonly Compiled[];
  /** How often to run each, 1 by default. A query's third run on a layer may use indexes that its first does not. */
  readonly runs?: number;
}

export interface Comparison extends Finding {
  /** How many rows the compiled query gave. */
  readonly rowCount: number;
  /** If the compiled query failed: with which rule, and the whole error. */
  readonly failure?: Rule;
  readonly error?: EigenQLError;
}

const INTERPRETER_MS = 30_000;
/** The most rows, derived tuples and resources that the interpreter holds. */
const INTERPRETER_ITEMS = 1_000_000;
/** A compiled query that takes this much longer than the interpreter may is taken never to end. */
const EXTRA_MS = 30_000;

let lastAnalysed: { source: string; program: Program } | undefined;

/** Cached, since one query is usually compared many times in a row. */
function programOf(source: string): Program {
  if (!lastAnalysed || lastAnalysed.source !== source) lastAnalysed = { source, program: analyse(source, {}).program };
  return lastAnalysed.program;
}

/** Returns an error that is an outcome of the query, and rethrows any other. */
function queryError(error: unknown): EigenQLError {
  if (error instanceof EigenQLError && error.rule !== "aborted" && error.rule !== "invalid_argument") return error;
  throw error;
}

const tooLarge = (why: string): Comparison => ({
  verdict: "undecided",
  reason: `This is too large for the interpreter. ${why}`,
  rowCount: 0,
});

async function compareWith(
  expected: Expectation | EigenQLError,
  running: () => Promise<Result>,
  program: Program,
): Promise<Comparison> {
  try {
    const actual = await running().catch(queryError);
    const outcome =
      actual instanceof EigenQLError
        ? { rowCount: 0, failure: actual.rule, error: actual }
        : { rowCount: actual.rowCount };
    return { ...judge(expected, actual, program), ...outcome };
  } catch (error) {
    if (error instanceof EigenQLError && error.rule === "aborted") throw error;
    return { ...different(`The compiled query throws ${String(error)}`), rowCount: 0 };
  }
}

/** Runs a query compiled and interpreted, and tells whether the compiled answer is one that the language allows. */
export async function compareEngines(source: string, layer: Layer, options: CompareOptions = {}): Promise<Comparison> {
  const { params, compiled = compile(source), maxSteps = Infinity, runs = 1, ...given } = options;
  const { timeoutMs = INTERPRETER_MS, maxRows = INTERPRETER_ITEMS, maxFacts = INTERPRETER_ITEMS, ...host } = given;
  const queries = [compiled].flat();
  if (!(layer instanceof Layer))
    throw failure("evaluation", "invalid_argument", "The second argument must be a Layer.");
  if (queries.length === 0 || queries.some((query) => typeof query?.async !== "function")) {
    throw failure("evaluation", "invalid_argument", "The option `compiled` must be a query, or a list of them.");
  }
  if (typeof maxSteps !== "number" || !(maxSteps >= 0)) {
    throw failure("evaluation", "invalid_argument", "The option `maxSteps` must be a number from 0.");
  }
  if (!Number.isInteger(runs) || runs < 1) {
    throw failure("evaluation", "invalid_argument", "The option `runs` must be a whole number from 1.");
  }
  if (layer.size > INTERPRETER_ITEMS) return tooLarge(`The layer has more than ${INTERPRETER_ITEMS} resources.`);
  // The IRIs that a query makes up come from its text, which another wording does not share.
  const program = { ...programOf(source), fingerprint: queries[0].fingerprint };

  const expected = await expectationOf(program, layer, params, {
    ...host,
    timeoutMs,
    maxRows,
    maxFacts,
    maxSteps,
  }).catch(queryError);
  if (expected instanceof EigenQLError && expected.rule === "limit_exceeded")
    return tooLarge(expected.diagnostics[0].message);
  const comparisons: Comparison[] = [];
  for (const [i, query] of queries.entries()) {
    const running = (): Promise<Result> => query.async(layer, params, { ...host, timeoutMs: timeoutMs + EXTRA_MS });
    const which = queries.length > 1 ? `Query ${i + 1} of ${queries.length}: ` : "";
    for (let run = 1; run <= runs; run++) {
      const comparison = await compareWith(expected, running, program);
      const when = run > 1 ? `On run ${run}: ` : "";
      if (comparison.verdict === "different") return { ...comparison, reason: which + when + comparison.reason };
      comparisons.push(comparison);
    }
  }
  return comparisons.find(({ verdict }) => verdict === "undecided") ?? comparisons[0];
}

/** For any test runner: rejects if the engines differ. */
export async function assertEnginesAgree(source: string, layer: Layer, options?: CompareOptions): Promise<Comparison> {
  const comparison = await compareEngines(source, layer, options);
  if (comparison.verdict === "different") throw new Error(comparison.reason);
  return comparison;
}
