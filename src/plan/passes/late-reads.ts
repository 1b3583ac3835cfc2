// Reads a value that joins nothing only where it is used, and there as a plain number or value instead of an id.
//
//   ?o { day: ?d } WHERE ?d > 9 RETURN { d: ?d }   ->   ?o in day WHERE ?o.day > 9 RETURN { d: ?o.day }

import { type Expression, idsIn, occurrences, type Path } from "../../../codegen/ir/expressions.js";
import type { Sink } from "../../../codegen/ir/plan.js";
import { generatorsOf } from "../generators.js";
import { type Atom, type Clause, mapClauses, type Pass } from "../logic.js";
import { partsOf, partsOfSink, type Rewrite, rewriteAtom, rewriteSink } from "../terms.js";

function joinUses(atom: Atom): readonly Expression[] {
  if (atom.kind === "each") return [atom.element, ...idsIn(atom.list)];
  if (atom.kind !== "filter") return partsOf(atom);
  return [...generatorsOf(atom.condition).map(({ into }) => into), ...idsIn(atom.condition)];
}

function sinkUses(sink: Sink): readonly Expression[] {
  if (sink.kind === "fiber") return partsOfSink(sink);
  return [...(sink.kind === "insert" ? sink.terms : []), ...partsOfSink(sink).flatMap(idsIn)];
}

/** `outside` has the uses of variables beyond these atoms. Returns nothing if no read can wait. */
function delay(
  atoms: readonly Atom[],
  outside: readonly Expression[],
): { atoms: Atom[]; rewrite: Rewrite } | undefined {
  const uses = occurrences([...outside, ...atoms.flatMap(joinUses)]);
  const paths = new Map<string, Path>();
  const loosened = atoms.map((atom, index): Atom => {
    if (atom.kind === "not") {
      const inner = delay(atom.atoms, [...outside, ...atoms.toSpliced(index, 1).flatMap(partsOf)]);
      return inner ? { ...atom, atoms: inner.atoms } : atom;
    }
    if (atom.kind !== "property" || atom.target.kind !== "variable" || uses.get(atom.target.name) !== 1) return atom;
    paths.set(atom.target.name, { kind: "path", from: atom.subject, columns: [atom.column], isPresent: true });
    return { kind: "in", source: atom.column, subject: atom.subject };
  });
  if (loosened.every((atom, i) => atom === atoms[i])) return undefined;
  const pathOf = (expression: Expression): Path | undefined =>
    expression.kind === "variable" ? paths.get(expression.name) : undefined;
  const rewrite: Rewrite = {
    expression: (expression) => {
      if (expression.kind !== "steps" || expression.from.kind !== "path") return pathOf(expression) ?? expression;
      return { kind: "path", from: expression.from.from, columns: [...expression.from.columns, ...expression.columns] };
    },
    path: (path) => {
      const start = pathOf(path.from);
      return start ? { kind: "path", from: start.from, columns: [...start.columns, ...path.columns] } : path;
    },
  };
  return { atoms: loosened.map((atom) => rewriteAtom(atom, rewrite)), rewrite };
}

function delayReads<S extends Sink>(clause: Clause<S>): Clause<S> {
  const delayed = delay(clause.atoms, sinkUses(clause.sink));
  return delayed ? { atoms: delayed.atoms, sink: rewriteSink(clause.sink, delayed.rewrite) } : clause;
}

export const lateReads: Pass = (logic) => mapClauses(logic, delayReads);
