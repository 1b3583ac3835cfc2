// A query's patterns and rules as plain data, from which the formats tell the paths that they allow. Emitted modules
// carry these forms, so they may only grow. They are arrays, which print on one line.

import type { Value } from "../values.js";

/** A property as a query names it: a short name, or an exact key. */
export type PropertyName = string | { readonly key: string };

/** A variable's name, a constant, or a parameter's position. */
export type Term = string | readonly ["value", Value] | readonly ["parameter", number];

export type Formula =
  | Term
  | readonly ["step", from: Formula, property: PropertyName]
  | readonly ["object", keys: readonly string[], values: readonly Formula[]]
  /** An operator or a function, as the language spells it. `[]` indexes, and `array` is an array's literal. */
  | readonly ["apply", name: string, operands: readonly Formula[]];

/** Part of a property's value: each element; the value, or each element if it is an array; the element at a position. */
export type Part = "element" | "hop" | number;

/** A body is true when all its atoms are. */
export type Atom =
  | readonly ["resource", subject: Term, admits: "top-level" | "any", classIndex?: number]
  | readonly ["property", subject: Term, property: PropertyName, value: Term, part?: Part]
  /** The relation is a position in `RuleOutline.relations`. */
  | readonly ["relation", relation: number, ...terms: Term[]]
  | readonly ["equals" | "in", term: Term, value: Formula]
  | readonly ["test", condition: Formula]
  | readonly ["not", atoms: readonly Atom[]]
  /** Something that only the engines can evaluate. */
  | readonly ["unknown", ...variables: string[]];

export type Rule = readonly [head: readonly Term[], ...body: Atom[]];

export interface RelationOutline {
  readonly rules: readonly Rule[];
  /** Mutually recursive relations have the same. */
  readonly component: number;
  /** Set if the relation keeps, for each key, only the least or greatest value of one column. */
  readonly best?: readonly [column: number, keeps: "MIN" | "MAX", numbersOnly: boolean];
}

export interface RuleOutline {
  readonly body: readonly Atom[];
  /** Each column as a term, with the atoms that bind it if it is a dot-path. Empty for any other expression. */
  readonly columns: readonly (readonly [term: Term, ...atoms: Atom[]] | readonly [])[];
  readonly relations?: readonly RelationOutline[];
}
