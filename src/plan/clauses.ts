import {
  type Expression,
  idsIn,
  isInvariant,
  operandsOf,
  subqueriesIn,
  variablesOf,
} from "../../codegen/ir/expressions.js";
import {
  type Aggregate,
  allSteps,
  isSelect,
  type Plan,
  type Routine,
  type Sink,
  type Step,
} from "../../codegen/ir/plan.js";
import { generatorsOf } from "./generators.js";
import { type Atom, type Clause, isAfterFiber, type Logic } from "./logic.js";
import { partsOf, partsOfClause, variablesOfAtoms } from "./terms.js";

// What the scheduler needs to know of whole clauses.

/** What a repeated binding does to a sink: nothing, add to its counts and sums, or more than that. */
export type Repeats = "ignored" | "counted" | "kept";

function repeatsIn(aggregates: readonly Aggregate[]): Repeats {
  const sensitive = aggregates.filter(({ name, distinct }) => !distinct && name !== "MIN" && name !== "MAX");
  if (sensitive.length === 0) return "ignored";
  return sensitive.every(({ name }) => name === "COUNT" || name === "SUM" || name === "AVG") ? "counted" : "kept";
}

export function repeatsOf(sink: Sink): Repeats {
  if (sink.kind !== "output") return sink.kind === "insert" ? repeatsIn(sink.aggregates ?? []) : "kept";
  if (sink.grouping) return repeatsIn(sink.grouping.aggregates);
  const form = isSelect(sink) ? sink.subquery.form : undefined;
  if (sink.top) return "kept";
  if (sink.distinct || form === "exists") return "ignored";
  return form === "length" || (sink.columns.length === 0 && !sink.limit) ? "counted" : "kept";
}

const pathStarts = (expression: Expression): readonly Expression[] =>
  expression.kind === "path" ? [expression.from] : operandsOf(expression).flatMap(pathStarts);

/** The terms of an atom whose values the layer must have. */
export function storedTerms(atom: Atom): readonly Expression[] {
  if (atom.kind === "each") return atom.list.kind === "subquery" && atom.list.givesIds ? [atom.element] : [];
  return "subject" in atom ? partsOf(atom) : [];
}

/**
 * The variables that only a test such as `?x IN $list` can bind, which it does by ids. A user's body has none, but
 * demand may copy such a test without the pattern that binds its variable.
 */
function boundByLists(atoms: readonly Atom[]): string[] {
  const generators = atoms.flatMap((atom) => (atom.kind === "filter" ? generatorsOf(atom.condition) : []));
  const listed = generators.filter(({ kind }) => kind === "members").map(({ into }) => into.name);
  if (listed.length === 0) return [];
  const definitions = [
    ...generators.filter(({ kind }) => kind !== "members"),
    ...atoms.flatMap((atom) => (atom.kind === "each" ? [{ into: atom.element, needs: variablesOf([atom.list]) }] : [])),
  ];
  const bound = new Set(variablesOfAtoms(atoms.filter(({ kind }) => !["filter", "each", "not"].includes(kind))));
  for (let before = -1; before < bound.size; ) {
    before = bound.size;
    for (const { into, needs } of definitions)
      if (into.kind === "variable" && needs.every((name) => bound.has(name))) bound.add(into.name);
  }
  return listed.filter((name) => !bound.has(name));
}

/** The variables that stand where only an id can. */
export function joinedIn(clause: Clause): Set<string> {
  const { atoms, sink } = clause;
  const termsOf = (atom: Atom): readonly Expression[] =>
    atom.kind === "not"
      ? atom.atoms.flatMap(termsOf)
      : atom.kind === "filter" || atom.kind === "each"
        ? storedTerms(atom)
        : partsOf(atom);
  const parts = partsOfClause(clause);
  const stored = sink.kind === "insert" ? sink.terms : sink.kind === "fiber" ? sink.variables : [];
  const terms = [...atoms.flatMap(termsOf), ...stored, ...parts.flatMap(idsIn), ...parts.flatMap(pathStarts)];
  return new Set([...variablesOf(terms), ...boundByLists(atoms)]);
}

/** Whether the step can give a variable a value that the layer lacks. */
function makesIds(step: Step): boolean {
  return step.kind === "members" || ("holding" in step && step.holding === "computed");
}

/** Whether ids are needed for values that the layer lacks. Most definitions can do without. */
export function needsDictionary(logic: Logic, routines: readonly Routine[]): boolean {
  const clauses = [...logic.rules, ...logic.stages, ...logic.subqueries];
  const calls = logic.subqueries.length > 0 ? clauses.flatMap(partsOfClause).flatMap(subqueriesIn) : [];
  const storesNew = ({ sink, joins }: Routine): boolean =>
    (sink.kind === "insert" && (sink.aggregates !== undefined || sink.terms.some(isInvariant))) ||
    (sink.kind === "fiber" && sink.variables.some(isInvariant)) ||
    joins.some(({ steps }) => allSteps(steps).some(makesIds));
  return calls.some(({ terms }) => terms.some(isInvariant)) || (logic.computes && routines.some(storesNew));
}

/** The columns whose elements are joined in place of a condition. */
export function searchedArrays(logic: Logic): Plan["arrays"] {
  const atoms = [...logic.rules, ...logic.stages, ...logic.subqueries]
    .filter((clause) => !isAfterFiber(clause))
    .flatMap((clause) => clause.atoms);
  const found = atoms.flatMap((atom) =>
    atom.kind === "element" && atom.at ? [{ column: atom.column, at: atom.at }] : [],
  );
  return [...new Map(found.map((each) => [each.at.join(), each])).values()];
}
