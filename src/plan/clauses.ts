import {
  type Expression,
  idsIn,
  isInvariant,
  operandsOf,
  subqueriesIn,
  variablesOf,
} from "../../codegen/ir/expressions.js";
import { type Aggregate, isSelect, type Routine, type Sink, type Step } from "../../codegen/ir/plan.js";
import type { Atom, Clause, Logic } from "./logic.js";
import { partsOf, partsOfClause } from "./terms.js";

// What the scheduler needs to know of whole clauses.

const ignoreRepeats = (aggregates: readonly Aggregate[]): boolean =>
  aggregates.every(({ name, distinct }) => distinct || name === "MIN" || name === "MAX");

/** Whether a repeated binding changes nothing. */
export function ignoresRepeats(sink: Sink): boolean {
  if (sink.kind !== "output") return sink.kind === "insert" && ignoreRepeats(sink.aggregates ?? []);
  if (sink.grouping) return ignoreRepeats(sink.grouping.aggregates);
  return (sink.distinct !== undefined && !sink.top) || (isSelect(sink) && sink.subquery.form === "exists");
}

const pathStarts = (expression: Expression): readonly Expression[] =>
  expression.kind === "path" ? [expression.from] : operandsOf(expression).flatMap(pathStarts);

/** The variables that stand where only an id can. */
export function joinedIn(clause: Clause): Set<string> {
  const { atoms, sink } = clause;
  const termsOf = (atom: Atom): readonly Expression[] =>
    atom.kind === "not"
      ? atom.atoms.flatMap(termsOf)
      : atom.kind === "filter" || atom.kind === "each"
        ? []
        : partsOf(atom);
  const parts = partsOfClause(clause);
  const stored = sink.kind === "insert" ? sink.terms : sink.kind === "fiber" ? sink.variables : [];
  return new Set(
    variablesOf([...atoms.flatMap(termsOf), ...stored, ...parts.flatMap(idsIn), ...parts.flatMap(pathStarts)]),
  );
}

/** Whether the step can give a variable a value that the layer lacks. */
function makesIds(step: Step): boolean {
  if ("steps" in step) return step.steps.some(makesIds);
  return step.kind === "members" || ("holding" in step && step.holding === "computed");
}

/** Whether ids are needed for values that the layer lacks. Most definitions can do without. */
export function needsDictionary(logic: Logic, routines: readonly Routine[]): boolean {
  const clauses = [...logic.rules, ...logic.stages, ...logic.subqueries];
  const calls = logic.subqueries.length > 0 ? clauses.flatMap(partsOfClause).flatMap(subqueriesIn) : [];
  const storesNew = ({ sink, joins }: Routine): boolean =>
    (sink.kind === "insert" && (sink.aggregates !== undefined || sink.terms.some(isInvariant))) ||
    (sink.kind === "fiber" && sink.variables.some(isInvariant)) ||
    joins.some(({ steps }) => steps.some(makesIds));
  return calls.some(({ terms }) => terms.some(isInvariant)) || (logic.computes && routines.some(storesNew));
}
