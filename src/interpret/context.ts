import type { Span } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import type { Linked } from "../../runtime/link/link.js";
import { Fault, type Place } from "../../runtime/operators/operand.js";
import type { Run } from "../../runtime/query/run.js";
import type { Program } from "../check/checked.js";
import type { Count, Expression, Subquery, Term } from "../syntax/ast.js";
import { Binding } from "./binding.js";
import type { Budget } from "./budget.js";
import { Failure, type Outcome } from "./failure.js";
import type { Graph } from "./graph.js";
import type { Hops } from "./hops.js";
import type { Tuples } from "./tuples.js";
import type { Maybe } from "./values.js";

/** Records where the language allows more than one answer. Only `compareEngines` reads it. */
export interface Uncertainty {
  /** The most that the order of additions could move a sum that the run went on to use, relative to that sum. */
  rounding: number;
  /** Something whose result is not specified, as a noun phrase. */
  unspecified?: string;
}

/** What one run knows. */
export interface Context {
  readonly program: Program;
  readonly layer: Layer;
  readonly linked: Linked;
  readonly run: Run;
  readonly budget: Budget;
  readonly uncertainty: Uncertainty;
  /** Set during work that a later pass repeats, so that warnings count each dropped binding once. */
  readonly suppressesWarnings?: boolean;
  /** An optional parameter that is not given is absent. */
  readonly parameters: ReadonlyMap<string, Maybe>;
  /** The layer, with the responses of the `FIBER`s so far. */
  readonly graph: Graph;
  /** Hops see only the layer. */
  readonly hops: Hops;
  /** The relations derived so far. */
  readonly relations: Map<string, Tuples>;
  /** For each `~`, the score of each ranked IRI. */
  readonly scores: ReadonlyMap<string, number>[];
  /** Evaluates a subquery. It is passed in here to avoid an import cycle between expressions and patterns. */
  readonly subquery: (node: Subquery, binding: Binding, context: Context) => Outcome;
}

/** Absent for a variable that is not bound yet, and for an optional parameter that is not given. */
export function termValue(term: Term, binding: Binding, { parameters }: Context): Maybe {
  if (term.kind === "literal") return term.value;
  return (term.kind === "variable" ? binding : parameters).get(term.name);
}

/** The number after `LIMIT`, `OFFSET` or `TOP`. */
export const countOf = (count: Count | undefined, context: Context): number | undefined =>
  count && Number(termValue(count, Binding.EMPTY, context));

const placeOf = ([line, column, endLine, endColumn]: Span): Place => `${line}:${column}-${endLine}:${endColumn}`;

/** The outcome of a condition, a definition or a rule's head, where a failure counts as absent and gets a warning. */
export function dropFailure(
  outcome: Outcome,
  node: Expression,
  { run, program, uncertainty, suppressesWarnings }: Context,
): Maybe {
  if (!(outcome instanceof Failure)) return outcome;
  const [{ rule, message, value, at }] = outcome.reasons;
  if (!suppressesWarnings) run.drop(new Fault(rule, message, placeOf(at), value), placeOf(node.at));
  const isInExtremum = run.deriving !== undefined && program.relations.get(run.deriving)?.extremum !== undefined;
  if (isInExtremum && outcome.reasons.some((reason) => reason.rule === "arithmetic_overflow")) {
    uncertainty.unspecified = "an overflow in a recursion through MIN or MAX";
  }
  return undefined;
}
