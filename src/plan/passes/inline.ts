// Puts the body of a small relation with one rule in place of its uses, so that it is never stored.
//
//   DEFINE Edge(?a, ?b) FROM MATCH ?a { to: [... ?b ...] }
//   MATCH Edge("x", ?y)                                       ->   MATCH "x" { to: [... ?y ...] }, each ?y once

import type { Sink } from "../../../codegen/ir/plan.js";
import { Dependencies } from "../dependencies.js";
import { type Atom, type Clause, isAfterFiber, mapSame, type Pass, type Rule } from "../logic.js";
import { headDecides } from "../repeats.js";
import { instantiate } from "../terms.js";

const LARGEST_BODY = 16;
/** A search under `NOT` is repeated for each binding, so it must be short. */
const LARGEST_SEARCH = 4;
const LARGEST_CALLER = 64;

const sizeOf = (atoms: readonly Atom[]): number =>
  atoms.reduce((size, atom) => size + 1 + (atom.kind === "not" ? sizeOf(atom.atoms) : 0), 0);

const withoutRepeats = (atom: Atom): Atom => (atom.kind === "element" ? { ...atom, once: true } : atom);

export const inline: Pass = (logic, fresh) => {
  const dependencies = new Dependencies(logic);
  const small = new Map<string, Rule>();

  const expandClause = <S extends Sink>(clause: Clause<S>): Clause<S> => {
    // There the body would see the responses, which rules must not.
    if (isAfterFiber(clause)) return clause;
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
    if (only && !only.sink.aggregates && sizeOf(only.atoms) <= LARGEST_BODY) small.set(name, only);
  }
  const rules = mapSame(logic.rules, (rule) => expanded.get(rule) ?? rule);
  const stages = mapSame(logic.stages, expandClause);
  const subqueries = mapSame(logic.subqueries, expandClause);
  const isSame = rules === logic.rules && stages === logic.stages && subqueries === logic.subqueries;
  return isSame ? logic : { ...logic, rules, stages, subqueries };
};
