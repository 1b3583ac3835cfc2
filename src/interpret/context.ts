import type { Layer } from "../../runtime/layer.js";
import type { Linked } from "../../runtime/link/link.js";
import type { Run } from "../../runtime/query/run.js";
import type { Program } from "../check/checked.js";
import type { Count, Term } from "../syntax/ast.js";
import { Binding } from "./binding.js";
import type { Budget } from "./budget.js";
import type { Tuples } from "./tuples.js";
import type { Maybe } from "./values.js";
import type { World } from "./world.js";

export const NO_BINDING = Binding.EMPTY;

/** What one run knows. */
export interface Context {
  readonly program: Program;
  readonly layer: Layer;
  readonly linked: Linked;
  readonly run: Run;
  readonly budget: Budget;
  readonly parameters: ReadonlyMap<string, Maybe>;
  /** The layer, with the responses of the `FIBER`s so far. */
  readonly world: World;
  /** The relations derived so far. */
  readonly relations: Map<string, Tuples>;
  /** For each `~`, the score of each ranked IRI. */
  readonly scores: ReadonlyMap<string, number>[];
}

/** Absent only for a variable that is not bound yet. */
export function termValue(term: Term, binding: Binding, { parameters }: Context): Maybe {
  if (term.kind === "literal") return term.value;
  return (term.kind === "variable" ? binding : parameters).get(term.name);
}

/** The number after `LIMIT`, `OFFSET` or `TOP`. */
export const countOf = (count: Count | undefined, context: Context): number | undefined =>
  count && Number(termValue(count, NO_BINDING, context));
