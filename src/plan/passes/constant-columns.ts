// Drops a column that can hold only one value, as demand for a constant leaves it.
//
//   wanted("dog")
//   Path(?a, ?b) FROM wanted(?a), Edge(?a, ?b)     ->   Path(?b) FROM Edge("dog", ?b)
//   Path(?a, ?c) FROM Path(?a, ?b), Edge(?b, ?c)        Path(?c) FROM Path(?b), Edge(?b, ?c)

import type { Term } from "../../../codegen/ir/data.js";
import { arityOf } from "../../../codegen/ir/plan.js";
import { Dependencies } from "../dependencies.js";
import { type Atom, type Logic, mapClauses, type Pass, type Rule } from "../logic.js";
import { equals, filter, sameTerm } from "../terms.js";

/** For each relation that can have tuples, each column's one value, or undefined where it varies. */
type Columns = Map<string, readonly (Term | undefined)[]>;

/** What a rule can put in each column; nothing while it reads a relation that has no tuples yet. */
function contribution({ atoms, sink }: Rule, columns: Columns): (Term | undefined)[] | undefined {
  // Without its key, a relation that aggregates would have a tuple even for no bindings.
  if (sink.aggregates) return Array.from({ length: arityOf(sink) }, () => undefined);
  const fixed = new Map<string, Term>();
  for (const atom of atoms) {
    if (atom.kind !== "relation") continue;
    const values = columns.get(atom.relation);
    if (values === undefined) return undefined;
    atom.terms.forEach((term, i) => {
      const value = values[i];
      if (term.kind === "variable" && value) fixed.set(term.name, value);
    });
  }
  return sink.terms.map((term) => (term.kind === "variable" ? fixed.get(term.name) : term));
}

function analyse(logic: Logic): Columns {
  const dependencies = new Dependencies(logic);
  const columns: Columns = new Map();
  const widen = (rule: Rule): boolean => {
    const added = contribution(rule, columns);
    const before = columns.get(rule.sink.relation);
    if (added === undefined) return false;
    const after = added.map((value, i) =>
      before ? value && before[i] && (sameTerm(value, before[i]) ? before[i] : undefined) : value,
    );
    columns.set(rule.sink.relation, after);
    return before === undefined || after.some((value, i) => value !== before[i]);
  };
  for (const component of dependencies.components) {
    const own = component.flatMap((name) => dependencies.rulesOf(name));
    for (let changed = true; changed; ) {
      changed = false;
      // In alternating directions, so that a long cycle takes few passes whichever way it is written.
      for (const rule of own.reverse()) if (widen(rule)) changed = true;
    }
  }
  return columns;
}

export const constantColumns: Pass = (logic) => {
  const columns = analyse(logic);
  if (![...columns.values()].some((values) => values.some((value) => value !== undefined))) return logic;
  const kept = (relation: string, terms: readonly Term[]): Term[] =>
    terms.filter((_, i) => !columns.get(relation)?.[i]);
  const narrow = (atom: Atom): Atom[] => {
    if (atom.kind === "not") return [{ ...atom, atoms: atom.atoms.flatMap(narrow) }];
    if (atom.kind !== "relation") return [atom];
    const tests = atom.terms.flatMap((term, i) => {
      const value = columns.get(atom.relation)?.[i];
      return value && !sameTerm(term, value) ? [filter(equals(term, value))] : [];
    });
    return [{ ...atom, terms: kept(atom.relation, atom.terms) }, ...tests];
  };
  const narrowed = mapClauses(logic, (clause) => ({ ...clause, atoms: clause.atoms.flatMap(narrow) }));
  const narrowHead = ({ atoms, sink }: Rule): Rule => ({
    atoms,
    sink: { ...sink, terms: kept(sink.relation, sink.terms) },
  });
  return { ...narrowed, rules: narrowed.rules.map(narrowHead) };
};
