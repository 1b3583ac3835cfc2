import type { Span } from "../../runtime/errors.js";
import type { Column, Direction, Invariant, Links, Source, Term, Variable } from "./data.js";
import type { AggregateName, Expression, SubqueryForm } from "./expressions.js";

/** A column of a tuple: it binds a variable, or must equal a term. */
export interface Field {
  readonly term: Term;
  readonly binds: boolean;
}

/**
 * How a variable takes a computed value: as the layer's id, if the layer must have it anyway; as an id of the run's
 * dictionary; or, if it joins nothing, as it is.
 */
export type Holding = "stored" | "computed" | "value";

/** Runs the steps after it for each of its matches: once, several times, or not at all. */
export type Step =
  /** Scans the smallest of the sources. */
  | { readonly kind: "scan"; readonly sources: readonly Source[]; readonly into: Variable }
  /** With `nodesOnly`, a value that is no resource counts as absent. */
  | {
      readonly kind: "read";
      readonly column: Column;
      readonly from: Term;
      readonly into: Variable;
      readonly nodesOnly: boolean;
    }
  | {
      readonly kind: "follow";
      readonly links: Links;
      readonly direction: Direction;
      readonly from: Term;
      readonly into: Variable;
    }
  /** Spreads the partners of `from` over an array, for a later `linked` step. */
  | {
      readonly kind: "mark";
      readonly links: Links;
      readonly direction: Direction;
      readonly from: Term;
      readonly marks: number;
    }
  /** Matches once for each such pair: by binary search, or by looking `marked.end` up in marks. */
  | {
      readonly kind: "linked";
      readonly links: Links;
      readonly subject: Term;
      readonly target: Term;
      readonly marked?: { readonly marks: number; readonly end: Term };
    }
  /** All of a relation, or the tuples that the routine has not seen yet. */
  | { readonly kind: "tuples"; readonly relation: string; readonly fields: readonly Field[]; readonly onlyNew: boolean }
  /** The tuples with given values in the `key` columns, up to three; with `seenBy`, those that this routine has seen suffice. */
  | {
      readonly kind: "lookup";
      readonly relation: string;
      readonly fields: readonly Field[];
      readonly key: readonly number[];
      readonly seenBy?: number;
    }
  /** The key that a recursion through `MIN` or `MAX` is visiting, and its value. */
  | { readonly kind: "improved"; readonly relation: string; readonly fields: readonly Field[]; readonly into: Variable }
  /** The bindings that the `FIBER` before has answered. */
  | { readonly kind: "responses"; readonly fields: readonly Field[] }
  /** The binding that a subquery is called with. */
  | { readonly kind: "arguments"; readonly fields: readonly Field[] }
  /** The different elements of a list. `at` is the condition that this stands for. */
  | { readonly kind: "members"; readonly list: Invariant; readonly into: Variable; readonly at: Span }
  | { readonly kind: "ranking"; readonly search: number; readonly bestFirst: boolean; readonly into: Variable }
  | {
      readonly kind: "bind";
      readonly value: Expression;
      readonly into: Variable;
      readonly holding: Holding;
      readonly at: Span;
    }
  /** Each element of a computed array. With no `holding`, each that equals `element`, which is bound. */
  | {
      readonly kind: "elements";
      readonly list: Expression;
      readonly element: Term;
      readonly holding?: Holding;
      readonly at: Span;
    }
  /** A hash join: the ids among `candidates` whose `key`, an expression of `into` alone, equals `value`. */
  | {
      readonly kind: "probe";
      readonly candidates: Sample;
      readonly key: Expression;
      readonly value: Expression;
      readonly into: Variable;
      readonly at: Span;
    }
  | { readonly kind: "filter"; readonly condition: Expression }
  /** A semi-join, or if `negated` an anti-join. Both stop at the first match. */
  | { readonly kind: "exists"; readonly negated: boolean; readonly steps: readonly Step[] };

/** The ids that a variable runs through, repeats included, as far as the layer's statistics tell. */
export type Sample =
  | { readonly kind: "smallest"; readonly sources: readonly Source[] }
  | { readonly kind: "links"; readonly links: Links; readonly side: "subjects" | "targets" };

/** How many matches a step has for each binding before it. */
export type Factor =
  | { readonly kind: "guess"; readonly value: number }
  | { readonly kind: "size"; readonly sources: readonly Source[] }
  | { readonly kind: "share"; readonly source: Source; readonly sample: Sample }
  | { readonly kind: "fanout"; readonly links: Links; readonly direction: Direction; readonly sample?: Sample }
  /** The number of subjects linked to a constant, or with `asShare` their share of all links. */
  | { readonly kind: "frequency"; readonly links: Links; readonly value: Invariant; readonly asShare: boolean }
  // Only a run can measure these two: a relation's size, and how many of its tuples share a key.
  | { readonly kind: "tuples"; readonly relation: string }
  | { readonly kind: "matches"; readonly relation: string; readonly key: readonly number[] };

/** A step's price: `entry` for each binding before it, and `turn` for each of its matches. */
export interface Cost {
  readonly entry: number;
  readonly factor: Factor;
  readonly turn: number;
  /** For a look-up in a relation, what indexing each of its tuples costs. */
  readonly indexing?: number;
}

export interface Join {
  readonly steps: readonly Step[];
  readonly costs: readonly Cost[];
}

export interface Aggregate {
  readonly name: AggregateName;
  readonly distinct: boolean;
  readonly operand: Expression;
  readonly at: Span;
}

export interface Grouping {
  readonly keys: readonly Expression[];
  readonly aggregates: readonly Aggregate[];
  readonly having: readonly Expression[];
}

export interface Output {
  readonly kind: "output";
  readonly grouping?: Grouping;
  /** None for a guard. */
  readonly columns: readonly { readonly name: string; readonly value: Expression }[];
  /** What tells rows apart, if repeats are dropped. */
  readonly distinct?: readonly Expression[];
  readonly order: readonly { readonly value: Expression; readonly descending: boolean }[];
  /** Whether `order` must be met by keeping only the rows that make the cut. */
  readonly bounded: boolean;
  /** Cuts before `distinct` and `offset`. */
  readonly top?: Invariant;
  readonly offset?: Invariant;
  readonly limit?: Invariant;
}

/** A subquery's output. It has one column, or for `EXISTS` none, and that column is its last sort key. */
export interface Select extends Output {
  readonly subquery: {
    readonly name: string;
    readonly form: SubqueryForm;
    /** Whether it sees a `FIBER`'s responses. */
    readonly isAfterFiber: boolean;
    readonly at: Span;
  };
}

/** A recursion through `MIN` or `MAX`. */
export interface Extremum {
  readonly name: "MIN" | "MAX";
  readonly numbersOnly: boolean;
}

export interface Insert {
  readonly kind: "insert";
  readonly relation: string;
  readonly terms: readonly Term[];
  /** If set, `terms` are the key, and these are the relation's last columns. Its rules all have the same. */
  readonly aggregates?: readonly Aggregate[];
  readonly extremum?: Extremum;
}

/** Calls the query's n-th `FIBER` for each binding of `variables`, which are in order of name. */
export interface Fiber {
  readonly kind: "fiber";
  readonly index: number;
  readonly variables: readonly Term[];
  readonly parameters: readonly Expression[];
}

/** Where a body's bindings go. */
export type Sink = Insert | Fiber | Output;

/** One function of the module. Of several joins it picks the cheapest: for each layer, or if they read relations, each call. */
export interface Routine<S extends Sink = Sink> {
  readonly joins: readonly Join[];
  readonly sink: S;
}

/** A rule, run for the tuples that are new in one of the relations that it reads. */
export interface Variant extends Routine<Insert> {
  readonly id: number;
  readonly trigger: string;
}

/** Relations that are computed together: the `base` routines run once, the `variants` until none has new tuples. */
export interface Stratum {
  readonly relations: readonly { readonly name: string; readonly arity: number }[];
  readonly base: readonly Routine<Insert>[];
  readonly variants: readonly Variant[];
}

export interface Plan {
  /** Whether a variable can hold a value that the layer lacks. */
  readonly computes: boolean;
  /** The text that each `~` ranks by, and `TOP`'s count. */
  readonly searches: readonly { readonly text: Invariant; readonly top?: Invariant }[];
  readonly strata: readonly Stratum[];
  /** The query's body, cut at each `FIBER`. Only the last has an `Output`. */
  readonly stages: readonly Routine<Fiber | Output>[];
  readonly subqueries: readonly Routine<Select>[];
}

export const isLoop = (step: Step): boolean =>
  ["scan", "follow", "tuples", "lookup", "responses", "members", "ranking", "probe", "elements"].includes(step.kind) ||
  (step.kind === "linked" && step.links.of === "elements");

export const readsRelations = ({ costs }: Join): boolean =>
  costs.some(({ factor }) => factor.kind === "tuples" || factor.kind === "matches");

export const isSelect = (sink: Sink): sink is Select => "subquery" in sink;

export const arityOf = ({ terms, aggregates }: Insert): number => terms.length + (aggregates?.length ?? 0);

/** What is computed of each binding, or after grouping of each group. */
export const shownBy = ({ grouping, columns, distinct, order }: Output): Expression[] => [
  ...(grouping?.having ?? []),
  ...columns.map(({ value }) => value),
  ...(distinct ?? []),
  ...order.map(({ value }) => value),
];
