import { type Term, termKey } from "../../../codegen/ir/data.js";
import type { SubqueryCall } from "../../../codegen/ir/expressions.js";
import type { Select, Sink } from "../../../codegen/ir/plan.js";
import { memo } from "../../../runtime/memo.js";
import { closureOf, closureRules } from "../closure.js";
import { type Dependencies, relationAtoms } from "../dependencies.js";
import {
  type Atom,
  type Clause,
  type Fresh,
  isAfterFiber,
  type Logic,
  type RelationAtom,
  type Rule,
} from "../logic.js";
import { rewriteClause, sameTerm } from "../terms.js";
import { factored, pick } from "./factoring.js";
import { Sideways } from "./sideways.js";

/** Keeps modules small. Past it, calls read whole relations. */
const MOST_NEW_RULES = 200;
const LARGEST_BODY = 100;

/** What the attempts before have shown, and so what this one must avoid. */
export class Restrictions {
  /** The relations that are computed whole anyway, and so are not copied. */
  readonly whole = new Set<string>();
  /** The calls that get copies of their own, each with the label of those copies. */
  readonly labels = new Map<Atom, string>();
  /** The calls that pass on only their constants. */
  readonly constantsOnly = new Set<Atom>();
  /** A closure's rules for one bound end. They are kept, so that their atoms are the same in each attempt. */
  readonly closures = new Map<string, readonly Rule[]>();
}

/** A call's demand: `wanted` must hold `terms`, for each binding of `binders`. */
export interface Request {
  readonly wanted: string;
  readonly terms: readonly Term[];
  readonly binders: readonly Atom[];
  /** The call, unless it stays within one recursion. */
  readonly call?: Atom;
}

/** Where a clause is being rewritten. */
interface Site {
  /** Calls with one label share their copies. */
  readonly label: string;
  /** The original relation whose rule this is. */
  readonly relation?: string;
  /** In a copy, the atom that binds what the copy is wanted for. */
  readonly seed?: RelationAtom;
}

const wantedOf = (copy: string): string => `${copy}.wanted`;

const patternOf = (terms: readonly Term[], bound: readonly number[]): string =>
  terms.map((_, column) => (bound.includes(column) ? "b" : "f")).join("");

const boundColumns = (terms: readonly Term[], sideways: Sideways): number[] =>
  terms.flatMap((term, column) => (sideways.isBound(term) ? [column] : []));

/**
 * Follows the calls from the query down, and gives each relation a copy for each pattern of bound arguments that it
 * is called with. A copy's rules are guarded by its `wanted` relation, which the `requests` say how to fill.
 */
export class Adornment {
  readonly rules: Rule[] = [];
  readonly subqueries: Clause<Select>[] = [];
  readonly stages: Logic["stages"];
  readonly requests: Request[] = [];
  /** The original relations that are read whole, and those that have a copy. */
  readonly whole = new Set<string>();
  readonly copied = new Set<string>();
  private readonly copies = new Map<string, string>();
  private budget = MOST_NEW_RULES;

  constructor(
    logic: Logic,
    private readonly dependencies: Dependencies,
    private readonly restrictions: Restrictions,
    private readonly fresh: Fresh,
  ) {
    this.stages = logic.stages.map((stage) => this.clause(stage, { label: "" }));
    for (const relation of this.whole)
      for (const rule of dependencies.rulesOf(relation)) this.rules.push(this.clause(rule, { label: "", relation }));
  }

  private clause<S extends Sink>(clause: Clause<S>, site: Site): Clause<S> {
    const { dependencies } = this;
    // After a FIBER the atoms read another layer than the rules do, so only constants are passed on.
    const usesJoins = !isAfterFiber(clause) && clause.atoms.length <= LARGEST_BODY;
    const isInRecursion = site.relation !== undefined && dependencies.isRecursive(site.relation);
    // Within a recursion through MIN or MAX, what is wanted must not depend on the values.
    const binders = clause.atoms.filter((atom) => usesJoins && !this.isRunning(atom, site));
    const sideways = new Sideways(binders, !isInRecursion);
    if (site.seed) sideways.take(site.seed);
    const callsRecursion = dependencies
      .readBy({ ...clause, atoms: clause.atoms.filter(({ kind }) => kind !== "not") })
      .some((name) => dependencies.covers(name) && dependencies.isRecursive(name) && !this.isInternal(name, site));
    const atoms = this.conjunction(clause.atoms, sideways, site, callsRecursion && !site.seed);
    for (const { relation } of relationAtoms(atoms)) if (dependencies.covers(relation)) this.whole.add(relation);
    if (dependencies.subqueriesOf(clause).length === 0) return { ...clause, atoms };
    return rewriteClause(
      { ...clause, atoms },
      { expression: (each) => (each.kind === "subquery" ? this.subquery(each, sideways, site) : each) },
    );
  }

  private isInternal(relation: string, site: Site): boolean {
    return this.dependencies.together(relation, site.relation);
  }

  private isRunning(atom: Atom, site: Site): boolean {
    if (atom.kind !== "relation" || site.relation === undefined) return false;
    const isOwn = this.isInternal(atom.relation, site) || site.seed?.relation === wantedOf(atom.relation);
    return isOwn && this.dependencies.rulesOf(site.relation)[0].sink.extremum !== undefined;
  }

  /** Rewrites the calls in the order in which bindings reach them. Lacking constants, `mayScan` starts from a scan. */
  private conjunction(atoms: readonly Atom[], sideways: Sideways, site: Site, mayScan: boolean): Atom[] {
    const calls = new Map<Atom, RelationAtom>();
    for (const atom of atoms)
      if (atom.kind === "relation" && this.dependencies.covers(atom.relation)) calls.set(atom, atom);
    const replaced = new Map<Atom, Atom[]>();
    const next = (): Atom | undefined => sideways.next() ?? (mayScan ? sideways.filteredScan() : undefined);
    for (let atom = next(); atom; atom = next()) {
      const call = calls.get(atom);
      if (call) replaced.set(atom, this.call(call, sideways, site));
      sideways.take(atom, replaced.get(atom)?.[0]);
    }
    return atoms.flatMap((atom) => {
      if (atom.kind === "not") {
        const inner = sideways.within(atom.atoms);
        return { ...atom, atoms: this.conjunction(atom.atoms, inner, site, false) };
      }
      const call = calls.get(atom);
      return replaced.get(atom) ?? (call ? this.call(call, sideways, site) : atom);
    });
  }

  /** The atoms to put in place of a call. The first is the call of the copy. */
  private call(atom: RelationAtom, sideways: Sideways, site: Site): Atom[] {
    const { dependencies, restrictions } = this;
    const { relation, terms } = atom;
    const rules = dependencies.rulesOf(relation);
    const closure = closureOf(relation, dependencies);
    // An aggregate's column is not among the head's terms, and cannot narrow it.
    const allBound = boundColumns(terms.slice(0, rules[0].sink.terms.length), sideways).filter(
      (column) => terms[column].kind !== "variable" || !restrictions.constantsOnly.has(atom),
    );
    if (allBound.length === 0 || restrictions.whole.has(relation) || (!site.seed && this.isInternal(relation, site)))
      return [atom];
    // A closure grows from one end: a constant's, if there is one.
    const end = allBound.find((column) => terms[column].kind !== "variable") ?? allBound[0];
    const bound = closure ? [end] : allBound;
    const label = site.label + (restrictions.labels.get(atom) ?? "");
    const hint = `${relation}.${patternOf(terms, bound)}`;
    if (!this.copies.has(label + hint) && this.budget < rules.length) return [atom];

    const shortcut = !closure && !this.isInternal(relation, site) && this.factoredCopy(atom, bound, hint, label);
    if (shortcut) return [{ ...atom, relation: shortcut }];
    const own = closure
      ? memo(restrictions.closures, hint, () => closureRules(relation, closure, end, this.fresh))
      : rules;
    const copy = this.copy(own, bound, hint, label);
    const asked = pick(terms, bound);
    const call = this.isInternal(relation, site) ? undefined : atom;
    this.requests.push({ wanted: wantedOf(copy), terms: asked, binders: sideways.binders(asked), call });
    const atTopLevel: Atom = { kind: "in", source: { kind: "table", withEmbedded: false }, subject: terms[0] };
    return [{ ...atom, relation: copy }, ...(closure?.startsAtTopLevel ? [atTopLevel] : [])];
  }

  /** The name of the copy of these rules for only the wanted values of the bound columns. */
  private copy(rules: readonly Rule[], bound: readonly number[], hint: string, label: string): string {
    const known = this.copies.get(label + hint);
    if (known) return known;
    const { relation } = rules[0].sink;
    const copy = this.register(relation, label + hint, this.fresh.name(hint));
    for (const { atoms, sink } of rules) {
      const seed: RelationAtom = { kind: "relation", relation: wantedOf(copy), terms: pick(sink.terms, bound) };
      const asksTheSame = (atom: Atom): atom is RelationAtom =>
        atom.kind === "relation" &&
        atom.relation === relation &&
        pick(atom.terms, bound).every((term, i) => sameTerm(term, seed.terms[i]));
      const body = atoms.map((atom) => (asksTheSame(atom) ? { ...atom, relation: copy } : atom));
      const adorned = this.clause({ atoms: body, sink: { ...sink, relation: copy } }, { label, relation, seed });
      // Such a call reads only tuples that are wanted, so it is a guard itself.
      this.rules.push(atoms.some(asksTheSame) ? adorned : { ...adorned, atoms: [seed, ...adorned.atoms] });
    }
    return copy;
  }

  private factoredCopy(atom: RelationAtom, bound: readonly number[], hint: string, label: string): string | undefined {
    const key = `${label}${hint}(${pick(atom.terms, bound).map(termKey)})`;
    const known = this.copies.get(key);
    if (known) return known;
    const answers = this.fresh.name(hint);
    const rules = factored(atom, bound, { reach: `${answers}.reach`, answers }, this.dependencies);
    if (rules === undefined) return undefined;
    for (const rule of rules) {
      const [seed] = relationAtoms(rule.atoms);
      this.rules.push(this.clause(rule, { label, relation: atom.relation, seed }));
    }
    return this.register(atom.relation, key, answers);
  }

  private register(relation: string, key: string, copy: string): string {
    this.copies.set(key, copy);
    this.copied.add(relation);
    this.budget -= this.dependencies.rulesOf(relation).length;
    return copy;
  }

  /** A subquery needs no guard, but the calls inside it are narrowed by what it is asked. */
  private subquery(call: SubqueryCall, sideways: Sideways, { label, relation }: Site): SubqueryCall {
    const { atoms, sink } = this.dependencies.subquery(call.name);
    const bound = boundColumns(call.terms, sideways);
    const key = `${label}${call.name}.${patternOf(call.terms, bound)}`;
    const name = memo(this.copies, key, () => {
      const copy = this.fresh.name(call.name);
      const given = atoms.flatMap((atom) => (atom.kind === "arguments" ? pick(atom.terms, bound) : []));
      const seed: RelationAtom = { kind: "relation", relation: wantedOf(copy), terms: given };
      const renamed = { ...sink, subquery: { ...sink.subquery, name: copy } };
      this.subqueries.push(
        this.clause({ atoms, sink: renamed }, { label, relation, seed: bound.length > 0 ? seed : undefined }),
      );
      return copy;
    });
    const terms = pick(call.terms, bound);
    if (bound.length > 0) this.requests.push({ wanted: wantedOf(name), terms, binders: sideways.binders(terms) });
    return { ...call, name };
  }
}
