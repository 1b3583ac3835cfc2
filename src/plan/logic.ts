import type { Column, Source, Term } from "../../codegen/ir/data.js";
import type { Expression } from "../../codegen/ir/expressions.js";
import { type Fiber, type Insert, isSelect, type Output, type Select, type Sink } from "../../codegen/ir/plan.js";
import type { Span } from "../../runtime/errors.js";

// The program that the passes rewrite: conjunctions of atoms, in no order yet.

export interface PropertyAtom {
  readonly kind: "property";
  readonly column: Column;
  readonly subject: Term;
  readonly target: Term;
}

/** Holds once for each equal element of the subject's array; with `once`, at most once. */
export interface ElementAtom extends Omit<PropertyAtom, "kind"> {
  readonly kind: "element";
  readonly once: boolean;
  /** Set for a hop of `p+`, which takes a value that is no array as its own only element. It has `once`. */
  readonly isHop?: boolean;
  /** The condition that this stands for, which fails where the value is no array. */
  readonly at?: Span;
}

export interface RelationAtom {
  readonly kind: "relation";
  readonly relation: string;
  readonly terms: readonly Term[];
}

export type Atom =
  | PropertyAtom
  | ElementAtom
  | RelationAtom
  | { readonly kind: "in"; readonly source: Source; readonly subject: Term }
  /** What a body is given: the bindings that a `FIBER` has answered, or the variables that a subquery shares. */
  | { readonly kind: "responses" | "arguments"; readonly terms: readonly Term[] }
  /** The definition `?v IN list`, which holds once for each equal element. */
  | { readonly kind: "each"; readonly element: Term; readonly list: Expression; readonly at: Span }
  /** A variable of its own has a name that occurs nowhere else in the clause. */
  | { readonly kind: "not"; readonly atoms: readonly Atom[] }
  /** An equality or an `IN` can also bind a variable, so the definition `?v = e` is one too. */
  | { readonly kind: "filter"; readonly condition: Expression };

export interface Clause<S extends Sink = Sink> {
  readonly atoms: readonly Atom[];
  readonly sink: S;
}

export type Rule = Clause<Insert>;

export const ruleFor = (relation: string, terms: readonly Term[], atoms: readonly Atom[]): Rule => ({
  atoms,
  sink: { kind: "insert", relation, terms },
});

export interface Logic {
  readonly rules: readonly Rule[];
  /** The query's body, cut at each `FIBER`. */
  readonly stages: readonly Clause<Fiber | Output>[];
  /** Each starts with its `arguments`, and has variables of its own. */
  readonly subqueries: readonly Clause<Select>[];
  /** Whether definitions or heads can make values that the layer lacks. If not, such a value matches nothing. */
  readonly computes: boolean;
}

/** Makes names that no user can write and that no other call returns. */
export class Fresh {
  private count = 0;

  name(hint: string): string {
    return `${hint.split("#")[0]}#${++this.count}`;
  }
}

/** A rewrite that keeps the query's answer. It returns the very same object if it finds nothing to do. */
export type Pass = (logic: Logic, fresh: Fresh) => Logic;

/** Like `map`, but returns the same array if every item stays. */
export function mapSame<T>(items: readonly T[], change: (item: T, index: number) => T): readonly T[] {
  const changed = items.map(change);
  return changed.every((item, i) => item === items[i]) ? items : changed;
}

export function mapClauses(logic: Logic, change: <S extends Sink>(clause: Clause<S>) => Clause<S>): Logic {
  const rules = mapSame(logic.rules, (rule) => change(rule));
  const stages = mapSame(logic.stages, (stage) => change(stage));
  const subqueries = mapSame(logic.subqueries, (subquery) => change(subquery));
  const isSame = rules === logic.rules && stages === logic.stages && subqueries === logic.subqueries;
  return isSame ? logic : { ...logic, rules, stages, subqueries };
}

/** Whether the clause reads the layer with a `FIBER`'s responses on top, which rules do not. */
export const isAfterFiber = ({ atoms, sink }: Clause): boolean =>
  isSelect(sink) ? sink.subquery.isAfterFiber : atoms.some(({ kind }) => kind === "responses");
