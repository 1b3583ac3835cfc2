// Puts the body of a small relation with one rule in place of its uses, so that it is never stored.
//
//   DEFINE Edge(?a, ?b) FROM MATCH ?a { to: [... ?b ...] }
//   MATCH Edge("x", ?y)                                       ->   MATCH "x" { to: [... ?y ...] }, each ?y once

import { variablesOf } from "../../../codegen/ir/expressions.js";
import type { Sink } from "../../../codegen/ir/plan.js";
import { Dependencies } from "../dependencies.js";
import type { Atom, Clause, Pass, Rule } from "../logic.js";
import { mapSame } from "../logic.js";
import { instantiate, variablesOfAtoms } from "../terms.js";

const LARGEST_BODY = 16;
/** A search under `NOT` is repeated for each binding, so it must be short. */
const LARGEST_SEARCH = 4;
const LARGEST_CALLER = 64;

const sizeOf = (atoms: readonly Atom[]): number =>
  atoms.reduce((size, atom) => size + 1 + (atom.kind === "not" ? sizeOf(atom.atoms) : 0), 0);

/** Whether the head fixes every variable. Then the body gives each tuple once, as the relation would. */
function headDecides({ atoms, sink }: Rule): boolean {
  const decided = new Set(variablesOf(sink.terms));
  for (let before = -1; before < decided.size; ) {
    before = decided.size;
    for (const atom of atoms) {
      if (atom.kind !== "property" || atom.target.kind !== "variable") continue;
      if (atom.subject.kind !== "variable" || decided.has(atom.subject.name)) decided.add(atom.target.name);
    }
  }
  return variablesOfAtoms(atoms.filter(({ kind }) => kind !== "not")).every((name) => decided.has(name));
}

const withoutRepeats = (atom: Atom): Atom => (atom.kind === "element" ? { ...atom, once: true } : atom);

export const inline: Pass = (logic, fresh) => {
  const dependencies = new Dependencies(logic.rules);
  const small = new Map<string, Rule>();

  const expandClause = <S extends Sink>(clause: Clause<S>): Clause<S> => {
    let size = sizeOf(clause.atoms);
    let changed = false;
    const expand = (atoms: readonly Atom[], negated: boolean): Atom[] =>
      atoms.flatMap((atom) => {
        if (atom.kind === "not") return [{ ...atom, atoms: expand(atom.atoms, true) }];
        const rule = atom.kind === "relation" && small.get(atom.relation);
        if (!rule || size > LARGEST_CALLER) return [atom];
        if (!headDecides(rule) && !(negated && sizeOf(rule.atoms) <= LARGEST_SEARCH)) return [atom];
        size += sizeOf(rule.atoms);
        changed = true;
        return instantiate(rule.atoms, rule.sink.terms, atom.terms, fresh).map(withoutRepeats);
      });
    const atoms = expand(clause.atoms, false);
    return changed ? { ...clause, atoms } : clause;
  };

  const expanded = new Map<Rule, Rule>();
  for (const name of dependencies.components.flat()) {
    const rules = dependencies.rulesOf(name);
    for (const rule of rules) expanded.set(rule, expandClause(rule));
    const only = rules.length === 1 && !dependencies.isRecursive(name) && expanded.get(rules[0]);
    if (only && sizeOf(only.atoms) <= LARGEST_BODY) small.set(name, only);
  }
  const rules = mapSame(logic.rules, (rule) => expanded.get(rule) ?? rule);
  // A body put after a FIBER would see its responses, which rules must not.
  const stages = mapSame(logic.stages, (stage, index) => (index === 0 ? expandClause(stage) : stage));
  return rules === logic.rules && stages === logic.stages ? logic : { rules, stages };
};
