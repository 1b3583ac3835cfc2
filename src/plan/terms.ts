import { type Term, termKey, variable } from "../../codegen/ir/data.js";
import { type Expression, isOperation, type Path, type Ranked, variablesOf } from "../../codegen/ir/expressions.js";
import { type Aggregate, type Sink, shownBy } from "../../codegen/ir/plan.js";
import type { Span } from "../../runtime/errors.js";
import type { Atom, Clause, Fresh } from "./logic.js";

// Finding and replacing the variables of expressions, atoms and clauses.

export const sameTerm = (a: Term, b: Term): boolean => termKey(a) === termKey(b);

export const filter = (condition: Expression): Atom => ({ kind: "filter", condition });

export const conjuncts = (condition: Expression): Expression[] =>
  isOperation(condition, "AND") ? condition.operands.flatMap(conjuncts) : [condition];

/** It needs a place only if an operand can fail. */
export const equals = (a: Expression, b: Expression, at: Span = [1, 1, 1, 1]): Expression => ({
  kind: "operation",
  operator: "=",
  operands: [a, b],
  at,
});

/** The terms and conditions of an atom, and of those inside it. */
export function partsOf(atom: Atom): readonly Expression[] {
  switch (atom.kind) {
    case "property":
    case "element":
      return [atom.subject, atom.target];
    case "in":
      return [atom.subject];
    case "relation":
    case "responses":
    case "arguments":
      return atom.terms;
    case "each":
      return [atom.element, atom.list];
    case "not":
      return atom.atoms.flatMap(partsOf);
    case "filter":
      return [atom.condition];
  }
}

export function partsOfSink(sink: Sink): readonly Expression[] {
  if (sink.kind === "insert") return [...sink.terms, ...(sink.aggregates?.map(({ operand }) => operand) ?? [])];
  if (sink.kind === "fiber") return [...sink.variables, ...sink.parameters];
  return [
    ...(sink.grouping?.keys ?? []),
    ...(sink.grouping?.aggregates.map(({ operand }) => operand) ?? []),
    ...shownBy(sink),
  ];
}

export const partsOfClause = ({ atoms, sink }: Clause): Expression[] => [
  ...atoms.flatMap(partsOf),
  ...partsOfSink(sink),
];

export const variablesOfAtoms = (atoms: readonly Atom[]): string[] => variablesOf(atoms.flatMap(partsOf));

/** How to replace terms where only a term can stand, and whole expressions, operands first, anywhere else. */
export interface Rewrite {
  readonly term?: (term: Term) => Term;
  readonly path?: (path: Path) => Path;
  readonly expression?: (expression: Expression) => Expression;
}

export function rewriteExpression(root: Expression, rewrite: Rewrite): Expression {
  const term = (old: Term): Term => rewrite.term?.(old) ?? old;
  const ranked = (old: Ranked): Ranked => ({ ...old, subject: term(old.subject) });
  const path = (old: Path): Path => {
    const moved = { ...old, from: term(old.from) };
    return rewrite.path?.(moved) ?? moved;
  };
  const inside = (old: Expression): Expression => {
    switch (old.kind) {
      case "variable":
      case "constant":
      case "parameter":
        return term(old);
      case "path":
        return path(old);
      case "exists":
        return { ...old, path: path(old.path) };
      case "steps":
        return { ...old, from: whole(old.from) };
      case "operation":
      case "function":
      case "object":
      case "call":
        return { ...old, operands: old.operands.map(whole) };
      case "ranked":
        return ranked(old);
      case "score":
        return { ...old, of: old.of.map(ranked) };
      case "sequence":
        return {
          ...old,
          steps: old.steps.map(({ slot, value }) => ({ slot, value: whole(value) })),
          result: whole(old.result),
        };
      case "has":
        return { ...old, subject: term(old.subject) };
      case "derived":
      case "best":
      case "subquery":
        return { ...old, terms: old.terms.map(term) };
      case "aggregate":
      case "saved":
      case "optional":
        return old;
    }
  };
  const whole = (old: Expression): Expression => (rewrite.expression ? rewrite.expression(inside(old)) : inside(old));
  return whole(root);
}

export function rewriteAtom(atom: Atom, rewrite: Rewrite): Atom {
  const term = (old: Term): Term => rewrite.term?.(old) ?? old;
  switch (atom.kind) {
    case "property":
    case "element":
      return { ...atom, subject: term(atom.subject), target: term(atom.target) };
    case "in":
      return { ...atom, subject: term(atom.subject) };
    case "relation":
    case "responses":
    case "arguments":
      return { ...atom, terms: atom.terms.map(term) };
    case "each":
      return { ...atom, element: term(atom.element), list: rewriteExpression(atom.list, rewrite) };
    case "not":
      return { ...atom, atoms: atom.atoms.map((inner) => rewriteAtom(inner, rewrite)) };
    case "filter":
      return { ...atom, condition: rewriteExpression(atom.condition, rewrite) };
  }
}

export function rewriteSink<S extends Sink>(sink: S, rewrite: Rewrite): S {
  const term = (old: Term): Term => rewrite.term?.(old) ?? old;
  const whole = (old: Expression): Expression => rewriteExpression(old, rewrite);
  const valued = <T extends { value: Expression }>(old: T): T => ({ ...old, value: whole(old.value) });
  const known: Sink = sink;
  const aggregated = (old: Aggregate): Aggregate => ({ ...old, operand: whole(old.operand) });
  if (known.kind === "insert")
    return { ...sink, terms: known.terms.map(term), aggregates: known.aggregates?.map(aggregated) };
  if (known.kind === "fiber")
    return { ...sink, variables: known.variables.map(term), parameters: known.parameters.map(whole) };
  const { grouping, columns, distinct, order } = known;
  return {
    ...sink,
    grouping: grouping && {
      keys: grouping.keys.map(whole),
      aggregates: grouping.aggregates.map(aggregated),
      having: grouping.having.map(whole),
    },
    columns: columns.map(valued),
    distinct: distinct?.map(whole),
    order: order.map(valued),
  };
}

export const rewriteClause = <S extends Sink>({ atoms, sink }: Clause<S>, rewrite: Rewrite): Clause<S> => ({
  atoms: atoms.map((atom) => rewriteAtom(atom, rewrite)),
  sink: rewriteSink(sink, rewrite),
});

export const substitution = (terms: ReadonlyMap<string, Term>): Rewrite => ({
  term: (term) => (term.kind === "variable" && terms.get(term.name)) || term,
});

/** A copy of a rule's body for the given head terms, with new names for its other variables. */
export function instantiate(
  atoms: readonly Atom[],
  head: readonly Term[],
  terms: readonly Term[],
  fresh: Fresh,
): Atom[] {
  const renamed = new Map<string, Term>();
  const demands: Atom[] = [];
  head.forEach((term, i) => {
    const earlier = term.kind === "variable" ? renamed.get(term.name) : term;
    if (earlier) demands.push(filter(equals(terms[i], earlier)));
    else if (term.kind === "variable") renamed.set(term.name, terms[i]);
  });
  for (const name of variablesOfAtoms(atoms)) if (!renamed.has(name)) renamed.set(name, variable(fresh.name(name)));
  return [...atoms.map((atom) => rewriteAtom(atom, substitution(renamed))), ...demands];
}

/** The variables that have at most one value, given those that are `known`. */
export function decidedBy(known: readonly string[], atoms: readonly Atom[]): Set<string> {
  const decided = new Set(known);
  for (let before = -1; before < decided.size; ) {
    before = decided.size;
    for (const atom of atoms) {
      const sides = atom.kind === "filter" && isOperation(atom.condition, "=") ? atom.condition.operands : [];
      const pairs = atom.kind === "property" ? [[atom.target, atom.subject]] : [sides, sides.toReversed()];
      for (const [to, from] of pairs)
        if (to?.kind === "variable" && variablesOf([from]).every((name) => decided.has(name))) decided.add(to.name);
    }
  }
  return decided;
}

/** Whether no two bindings of the atoms agree in the `known` variables, but for the repeats in an array. */
export function isKey(known: readonly string[], atoms: readonly Atom[]): boolean {
  const decided = decidedBy(known, atoms);
  return variablesOfAtoms(atoms.filter(({ kind }) => kind !== "not")).every((name) => decided.has(name));
}
