// Magic sets: computes only the part of a relation that its caller's bound arguments can ask for.
//
//   Path(?a, ?b) FROM Edge(?a, ?b)                      wanted("dog")
//   Path(?a, ?c) FROM Path(?a, ?b), Edge(?b, ?c)   ->   Path.bf(?a, ?b) FROM wanted(?a), Edge(?a, ?b)
//   MATCH Path("dog", ?s)                               Path.bf(?a, ?c) FROM Path.bf(?a, ?b), Edge(?b, ?c)
//
// Each call from outside a recursion gets copies of its own, so one caller's demand never widens another's.

import type { Sink } from "../../../codegen/ir/plan.js";
import { closureOf, closureRules } from "../closure.js";
import { Dependencies, relationAtoms } from "../dependencies.js";
import { factored, pick } from "../factoring.js";
import {
  type Atom,
  type Clause,
  type Fresh,
  type Logic,
  type Pass,
  type RelationAtom,
  type Rule,
  ruleFor,
} from "../logic.js";
import { Sideways } from "../sideways.js";
import { sameTerm } from "../terms.js";

/** Keeps modules small. Past it, calls read whole relations. */
const MOST_NEW_RULES = 200;
const LARGEST_BODY = 100;

/** The copies that one call has led to, by relation and bound columns. */
type Site = Map<string, string>;

const wanted = (copy: string): string => `${copy}.wanted`;

class Demand {
  private readonly dependencies: Dependencies;
  private readonly rules: Rule[] = [];
  /** The original relations that something still reads whole. */
  private readonly whole = new Set<string>();
  private budget = MOST_NEW_RULES;

  constructor(
    private readonly logic: Logic,
    private readonly fresh: Fresh,
    private readonly joinsBindNegations: boolean,
  ) {
    this.dependencies = new Dependencies(logic.rules);
  }

  run(): Logic {
    // After a FIBER the atoms read another layer than the rules do, so only constants are passed on.
    const stages = this.logic.stages.map((stage, index) => this.rewrite(stage, index === 0));
    for (const name of this.whole)
      for (const rule of this.dependencies.rulesOf(name)) this.rules.push(this.rewrite(rule, true));
    return this.budget === MOST_NEW_RULES ? this.logic : { rules: this.rules, stages };
  }

  /** In a copy, which has a `site`, the first atom binds the variables that the copy is wanted for. */
  private rewrite<S extends Sink>(clause: Clause<S>, usesJoins: boolean, site?: Site): Clause<S> {
    const sink: Sink = clause.sink;
    const caller = sink.kind === "insert" && !site ? sink.relation : undefined;
    const isCall = (atom: Atom): atom is RelationAtom =>
      atom.kind === "relation" &&
      this.dependencies.covers(atom.relation) &&
      !this.dependencies.together(atom.relation, caller);

    const conjunction = (atoms: readonly Atom[], outer?: Sideways): Atom[] => {
      const binds = usesJoins && atoms.length <= LARGEST_BODY && (!outer || this.joinsBindNegations);
      const sideways = new Sideways(binds ? atoms : [], binds ? outer : undefined);
      if (site && !outer) sideways.take(atoms[0]);
      const calls = new Set(atoms.filter(isCall));
      const replaced = new Map<Atom, Atom[]>();
      const call = (atom: RelationAtom): Atom => {
        const form = this.call(atom, sideways, outer ? undefined : site);
        replaced.set(atom, form);
        calls.delete(atom);
        return form[0];
      };
      const wantsStart = (): boolean =>
        !site && !outer && [...calls].some(({ relation }) => this.dependencies.isRecursive(relation));
      const next = (): Atom | undefined => sideways.next() ?? (wantsStart() ? sideways.weakStart() : undefined);
      const hasNegatedCall = relationAtoms(atoms.filter(({ kind }) => kind === "not")).length > 0;
      for (let atom = next(); atom && (calls.size > 0 || hasNegatedCall); atom = next()) {
        sideways.take(atom, isCall(atom) ? call(atom) : atom);
      }
      for (const atom of calls) call(atom);
      return atoms.flatMap(
        (atom) =>
          replaced.get(atom) ?? (atom.kind === "not" ? { ...atom, atoms: conjunction(atom.atoms, sideways) } : atom),
      );
    };

    const atoms = conjunction(clause.atoms);
    for (const { relation } of relationAtoms(atoms)) this.whole.add(relation);
    return { ...clause, atoms };
  }

  /** The atoms to put in place of a call. The first is the call of the copy. */
  private call(atom: RelationAtom, sideways: Sideways, shared: Site | undefined): Atom[] {
    const { relation, terms } = atom;
    const closure = closureOf(relation, this.dependencies);
    const allBound = terms.flatMap((term, column) => (sideways.isBound(term) ? [column] : []));
    // A closure grows from one end: a constant's, if there is one.
    const end = allBound.find((column) => terms[column].kind !== "variable") ?? allBound[0];
    const bound = closure && allBound.length > 0 ? [end] : allBound;
    const key = `${relation}.${terms.map((_, column) => (bound.includes(column) ? "b" : "f")).join("")}`;
    const site = shared ?? new Map<string, string>();
    const rules = this.dependencies.rulesOf(relation);
    if (bound.length === 0 || (!site.has(key) && this.budget < rules.length)) return [atom];

    let copy = site.get(key);
    if (copy === undefined) {
      this.budget -= rules.length;
      copy = this.fresh.name(key);
      const names = { reach: `${copy}.reach`, answers: copy };
      const shortcut = !closure && !shared && factored(atom, bound, names, this.dependencies);
      if (shortcut) {
        this.rules.push(shortcut[0]);
        for (const rule of shortcut.slice(1)) this.addCopy(rule, site);
        return [{ ...atom, relation: copy }];
      }
      site.set(key, copy);
      const copies = closure ? closureRules(copy, closure, end, this.fresh, wanted(copy)) : guarded(rules, copy, bound);
      for (const rule of copies) this.addCopy(rule, site);
    }

    const asked = pick(terms, bound);
    const binders = sideways.binders(asked);
    const isOwnDemand = (binder: Atom): boolean =>
      binder.kind === "relation" &&
      binder.relation === wanted(copy) &&
      binder.terms.every((term, i) => sameTerm(term, asked[i]));
    if (!binders.some(isOwnDemand)) this.rules.push(ruleFor(wanted(copy), asked, binders));
    const atTopLevel: Atom = { kind: "in", source: { kind: "table", withEmbedded: false }, subject: terms[0] };
    return [{ ...atom, relation: copy }, ...(closure?.startsAtTopLevel ? [atTopLevel] : [])];
  }

  /** Rewrites a copied rule, whose first atom that is no filter reads what is wanted. */
  private addCopy(rule: Rule, site: Site): void {
    const seed = rule.atoms.findIndex(({ kind }) => kind !== "filter");
    const atoms = [rule.atoms[seed], ...rule.atoms.toSpliced(seed, 1)];
    this.rules.push(this.rewrite({ ...rule, atoms }, true, site));
  }
}

/** The rules, for only the wanted values of the bound columns. */
const guarded = (rules: readonly Rule[], copy: string, bound: readonly number[]): Rule[] =>
  rules.map(({ atoms, sink }) => ({
    atoms: [{ kind: "relation", relation: wanted(copy), terms: pick(sink.terms, bound) }, ...atoms],
    sink: { ...sink, relation: copy },
  }));

export const demand: Pass = (logic, fresh) => {
  const eager = new Demand(logic, fresh, true).run();
  // What a negated relation is wanted for may depend on its caller. Constants alone never close such a cycle.
  return new Dependencies(eager.rules).isStratified ? eager : new Demand(logic, fresh, false).run();
};
