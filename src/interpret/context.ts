import type { Layer } from "../../runtime/layer.js";
import type { Linked } from "../../runtime/link/link.js";
import type { Run } from "../../runtime/query/run.js";
import type { Program } from "../check/checked.js";
import type { Count, Subquery, Term } from "../syntax/ast.js";
import { Binding } from "./binding.js";
import type { Budget } from "./budget.js";
import type { Outcome } from "./failure.js";
import type { Graph } from "./graph.js";
import type { Hops } from "./hops.js";
import type { Tuples } from "./tuples.js";
import type { Maybe } from "./values.js";

export const NO_BINDING = Binding.EMPTY;

/** What a run met for which the language allows more than one answer. The comparison of engines reads it. */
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
  /** Set while doing what will be done again, so that warnings count each dropped binding once. */
  readonly isQuiet?: boolean;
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
  /** Expressions hold bodies and bodies hold expressions. Calling through here keeps the imports from cycling. */
  readonly subquery: (node: Subquery, binding: Binding, context: Context) => Outcome;
}

/** Absent for a variable that is not bound yet, and for an optional parameter that is not given. */
export function termValue(term: Term, binding: Binding, { parameters }: Context): Maybe {
  if (term.kind === "literal") return term.value;
  return (term.kind === "variable" ? binding : parameters).get(term.name);
}

/** The number after `LIMIT`, `OFFSET` or `TOP`. */
export const countOf = (count: Count | undefined, context: Context): number | undefined =>
  count && Number(termValue(count, NO_BINDING, context));
