import type { Term } from "../../../codegen/ir/data.js";
import { callsOut, type Expression, isTerm, subqueriesIn, variablesOf } from "../../../codegen/ir/expressions.js";
import { generatorsOf } from "../generators.js";
import type { Atom } from "../logic.js";
import { partsOf, variablesOfAtoms } from "../terms.js";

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
  private readonly hasAtoms: boolean;

  /**
   * `atoms` are those that may bind, or narrow what is bound. In a recursion, set `computes` to false: a value that is
   * computed from what is wanted, and then wanted itself, might have no end.
   */
  constructor(
    atoms: readonly Atom[],
    private readonly computes: boolean,
  ) {
    const isUsable = (atom: Atom): boolean =>
      !["not", "responses", "arguments"].includes(atom.kind) &&
      !partsOf(atom).some((part) => callsOut(part) || subqueriesIn(part).length > 0);
    this.waiting = new Set(atoms.filter(isUsable));
    this.hasAtoms = atoms.length > 0;
  }

  /** Goes on into the atoms of a `NOT`. If no atom out here may bind, none in there may either. */
  within(atoms: readonly Atom[]): Sideways {
    const inner = new Sideways(this.hasAtoms ? atoms : [], this.computes);
    for (const [name, atom] of this.boundBy) inner.boundBy.set(name, atom);
    for (const [atom, given] of this.taken) inner.taken.set(atom, given);
    return inner;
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

  /** Lacking constants, an atom to scan, of whose matches a condition or a class keeps only some. */
  filteredScan(): Atom | undefined {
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
    const isKnown = (expression: Expression): boolean => {
      const names = variablesOf([expression]);
      const hasEnd = this.computes || names.length === 0 || isTerm(expression) || expression.kind === "path";
      return hasEnd && names.every((name) => this.boundBy.has(name));
    };
    if (atom.kind === "each") return isKnown(atom.list) ? RANKS.few : undefined;
    if (atom.kind === "filter") {
      const generator = generatorsOf(atom.condition).find((each) => each.kind !== "bind" || isKnown(each.value));
      return generator && (generator.kind === "bind" ? RANKS.single : RANKS.few);
    }
    if (atom.kind !== "property" && atom.kind !== "element") return undefined;
    if (this.isBound(atom.subject)) return atom.kind === "property" ? RANKS.single : RANKS.few;
    return this.isBound(atom.target) ? RANKS.many : undefined;
  }
}
