import { memo } from "../../runtime/memo.js";
import { components } from "../check/components.js";
import type { Atom, RelationAtom, Rule } from "./logic.js";

/** The relation atoms among some atoms, those under `NOT` included. */
export const relationAtoms = (atoms: readonly Atom[]): RelationAtom[] =>
  atoms.flatMap((atom) => (atom.kind === "relation" ? [atom] : atom.kind === "not" ? relationAtoms(atom.atoms) : []));

/** Which relations read which. */
export class Dependencies {
  /** The groups of mutually recursive relations, each after those that it reads. */
  readonly components: readonly (readonly string[])[];
  private readonly rules = new Map<string, Rule[]>();
  private readonly componentOf = new Map<string, readonly string[]>();

  /** Covers the relations that `roots` lead to; by default all. */
  constructor(rules: readonly Rule[], roots?: readonly string[]) {
    for (const rule of rules) memo(this.rules, rule.sink.relation, () => []).push(rule);
    this.components = components(roots ?? this.rules.keys(), (name) => this.reads(name));
    for (const component of this.components) for (const name of component) this.componentOf.set(name, component);
  }

  rulesOf(name: string): readonly Rule[] {
    return this.rules.get(name) ?? [];
  }

  covers(name: string): boolean {
    return this.componentOf.has(name);
  }

  together(a: string, b: string | undefined): boolean {
    return b !== undefined && this.componentOf.get(a) === this.componentOf.get(b);
  }

  isRecursive(name: string): boolean {
    return this.reads(name).some((read) => this.together(name, read));
  }

  /** Whether the relation is recursive through itself alone. */
  isSelfRecursive(name: string): boolean {
    return this.componentOf.get(name)?.length === 1 && this.isRecursive(name);
  }

  /** Whether no cycle goes through a `NOT`. */
  get isStratified(): boolean {
    return [...this.rules].every(([name, rules]) => {
      const negated = relationAtoms(rules.flatMap(({ atoms }) => atoms.filter(({ kind }) => kind === "not")));
      return !negated.some(({ relation }) => this.together(name, relation));
    });
  }

  private reads(name: string): string[] {
    return this.rulesOf(name).flatMap(({ atoms }) => relationAtoms(atoms).map(({ relation }) => relation));
  }
}
