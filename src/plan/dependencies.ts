import { subqueriesIn } from "../../codegen/ir/expressions.js";
import type { Select } from "../../codegen/ir/plan.js";
import { memo } from "../../runtime/memo.js";
import { components } from "../check/components.js";
import type { Atom, Clause, Logic, RelationAtom, Rule } from "./logic.js";
import { partsOfClause } from "./terms.js";

/** The relation atoms among some atoms, those under `NOT` included. */
export const relationAtoms = (atoms: readonly Atom[]): RelationAtom[] =>
  atoms.flatMap((atom) => (atom.kind === "relation" ? [atom] : atom.kind === "not" ? relationAtoms(atom.atoms) : []));

const namesIn = (atoms: readonly Atom[]): string[] => relationAtoms(atoms).map(({ relation }) => relation);

/** Which relations read which. */
export class Dependencies {
  /** The groups of mutually recursive relations, each after those that it reads. */
  readonly components: readonly (readonly string[])[];
  private readonly rules = new Map<string, Rule[]>();
  private readonly subqueries: ReadonlyMap<string, Clause<Select>>;
  private readonly componentOf = new Map<string, readonly string[]>();

  /** Covers the relations that `roots` lead to; by default all. */
  constructor({ rules, subqueries }: Pick<Logic, "rules" | "subqueries">, roots?: readonly Clause[]) {
    for (const rule of rules) memo(this.rules, rule.sink.relation, () => []).push(rule);
    this.subqueries = new Map(subqueries.map((subquery) => [subquery.sink.subquery.name, subquery]));
    const starts = roots?.flatMap((clause) => this.readBy(clause)) ?? this.rules.keys();
    this.components = components(starts, (name) => this.reads(name));
    for (const component of this.components) for (const name of component) this.componentOf.set(name, component);
  }

  rulesOf(name: string): readonly Rule[] {
    return this.rules.get(name) ?? [];
  }

  subquery(name: string): Clause<Select> {
    const subquery = this.subqueries.get(name);
    if (subquery === undefined) throw new Error(`The plan has lost ${name}.`);
    return subquery;
  }

  /** The subqueries in a clause, at any depth. */
  subqueriesOf(clause: Clause): Clause<Select>[] {
    if (this.subqueries.size === 0) return [];
    const found = new Set<Clause<Select>>();
    const add = (from: Clause): void => {
      for (const { name } of partsOfClause(from).flatMap(subqueriesIn)) found.add(this.subquery(name));
    };
    add(clause);
    for (const subquery of found) add(subquery);
    return [...found];
  }

  /** The relations that a clause reads, in its subqueries too. */
  readBy(clause: Clause): string[] {
    return [clause, ...this.subqueriesOf(clause)].flatMap(({ atoms }) => namesIn(atoms));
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

  /** The relations of each cycle that goes through a `NOT`, a subquery, or an aggregate that allows none. */
  get unstratified(): Set<string> {
    const isBroken = (component: readonly string[]): boolean => {
      const rules = component.flatMap((name) => this.rulesOf(name));
      const isInside = (name: string): boolean => this.together(name, component[0]);
      const mustBeComplete = (rule: Rule): string[] => [
        ...namesIn(rule.atoms.filter(({ kind }) => kind === "not")),
        ...this.subqueriesOf(rule).flatMap(({ atoms }) => namesIn(atoms)),
      ];
      const mixesAggregates = rules.some(({ sink }) => sink.aggregates) && rules.some(({ sink }) => !sink.extremum);
      return (mixesAggregates && this.isRecursive(component[0])) || rules.flatMap(mustBeComplete).some(isInside);
    };
    return new Set(this.components.filter(isBroken).flat());
  }

  private reads(name: string): string[] {
    return this.rulesOf(name).flatMap((rule) => this.readBy(rule));
  }
}
