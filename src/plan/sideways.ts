import type { Term } from "../../codegen/ir/data.js";
import { callsOut, variablesOf } from "../../codegen/ir/expressions.js";
import { generatorsOf } from "./generators.js";
import type { Atom } from "./logic.js";
import { variablesOfAtoms } from "./terms.js";

/** How eagerly an atom is used to bind more variables: lowest first. */
const RANKS = { single: 0, relation: 1, few: 2, many: 3 };

/**
 * Passes bindings sideways through a conjunction, from its constants to the arguments of its relations, and
 * remembers which atoms it took to bind each variable.
 */
export class Sideways {
  private readonly boundBy = new Map<string, Atom>();
  /** For each atom taken, the variables that it was given. */
  private readonly taken = new Map<Atom, readonly string[]>();
  private readonly waiting: Set<Atom>;

  /** `atoms` are those that may bind, or narrow what is bound. */
  constructor(atoms: readonly Atom[], outer?: Sideways) {
    const isUsable = (atom: Atom): boolean =>
      atom.kind === "filter" ? !callsOut(atom.condition) : atom.kind !== "not" && atom.kind !== "responses";
    this.waiting = new Set(atoms.filter(isUsable));
    for (const [name, atom] of outer?.boundBy ?? []) this.boundBy.set(name, atom);
    for (const [atom, given] of outer?.taken ?? []) this.taken.set(atom, given);
  }

  isBound(term: Term): boolean {
    return term.kind !== "variable" || this.boundBy.has(term.name);
  }

  /** Binds all variables of `atom`. `form` is what it has been rewritten to. */
  take(atom: Atom, form: Atom = atom): void {
    this.waiting.delete(atom);
    const names = variablesOfAtoms([form]);
    this.taken.set(
      form,
      names.filter((name) => this.boundBy.has(name)),
    );
    for (const name of names) if (!this.boundBy.has(name)) this.boundBy.set(name, form);
  }

  /** The best atom that what is bound so far leads to. */
  next(): Atom | undefined {
    let best: Atom | undefined;
    let bestRank = Infinity;
    for (const atom of this.waiting) {
      const rank = this.rank(atom) ?? Infinity;
      if (rank < bestRank) [best, bestRank] = [atom, rank];
    }
    return best;
  }

  /** Lacking constants, an atom to scan whose matches a condition or a class will thin out. */
  weakStart(): Atom | undefined {
    const waiting = [...this.waiting];
    const tested = waiting.flatMap((atom) => {
      const names = atom.kind === "filter" ? variablesOf([atom.condition]) : [];
      return names.length === 1 && !this.boundBy.has(names[0]) ? names : [];
    });
    const isTested = (atom: Atom): boolean =>
      "subject" in atom && variablesOfAtoms([atom]).some((name) => tested.includes(name));
    return (
      waiting.find(isTested) ??
      waiting.find((atom) => atom.kind === "in" && atom.source.kind === "table" && atom.source.class)
    );
  }

  /** Atoms whose bindings of `terms` include all that the conjunction has. */
  binders(terms: readonly Term[]): Atom[] {
    const needed = new Set(variablesOf(terms));
    const atoms = new Set<Atom>();
    for (const name of needed) {
      const atom = this.boundBy.get(name);
      if (atom === undefined) continue;
      atoms.add(atom);
      for (const given of this.taken.get(atom) ?? []) needed.add(given);
    }
    const known = new Set(variablesOfAtoms([...atoms]));
    const narrows = (atom: Atom): boolean => {
      const names = variablesOfAtoms([atom]);
      return names.length > 0 && names.every((name) => known.has(name));
    };
    for (const atom of this.taken.keys()) if (narrows(atom)) atoms.add(atom);
    return [...atoms];
  }

  private rank(atom: Atom): number | undefined {
    if (atom.kind === "relation") return atom.terms.some((term) => this.isBound(term)) ? RANKS.relation : undefined;
    if (variablesOfAtoms([atom]).every((name) => this.boundBy.has(name))) return RANKS.single;
    if (atom.kind === "filter") {
      const generator = generatorsOf(atom.condition).find(({ needs }) => needs.every((name) => this.boundBy.has(name)));
      return generator && (generator.kind === "bind" ? RANKS.single : RANKS.few);
    }
    if (atom.kind !== "property" && atom.kind !== "element") return undefined;
    if (this.isBound(atom.subject)) return atom.kind === "property" ? RANKS.single : RANKS.few;
    return this.isBound(atom.target) ? RANKS.many : undefined;
  }
}
