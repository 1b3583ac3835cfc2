import type { Span } from "../../runtime/errors.js";
import type { Comparison } from "../../runtime/indexes/sorted.js";
import type { Value } from "../../runtime/values.js";
import type { Column, Direction, Invariant, Links, Source, Term, Variable } from "./data.js";
import type { AggregateName, Expression, Path, SubqueryForm } from "./expressions.js";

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

/** What a column's value is compared with. */
export interface Bound {
  readonly comparison: Comparison;
  readonly value: Expression;
  readonly at: Span;
}

export interface Range {
  readonly column: Column;
  readonly bounds: readonly Bound[];
}

/** A `LIKE` on a scanned subject's property, which most strings fail by their signatures alone. */
export interface LikeTest {
  readonly path: Path;
  readonly pattern: Invariant;
  readonly isNegated: boolean;
}

/** Runs the steps after it for each of its matches: once, several times, or not at all. */
export type Step =
  /**
   * Scans the smallest of the sources. A sorted index may leave out the subjects that are outside `ranges`, which later
   * steps test anyway. With `order`, it may also give them in that order of the first range's column.
   */
  | {
      readonly kind: "scan";
      readonly sources: readonly Source[];
      readonly into: Variable;
      readonly ranges?: readonly Range[];
      readonly order?: "ascending" | "descending";
    }
  /** The subjects whose values lie within bounds, by binary search. */
  | ({ readonly kind: "range"; readonly into: Variable } & Range)
  /** The subjects that have both values, by an index on both columns. */
  | {
      readonly kind: "pair";
      readonly columns: readonly [Column, Column];
      readonly from: readonly [Term, Term];
      readonly into: Variable;
    }
  /** The subjects that have any of the values, each once. */
  | {
      readonly kind: "union";
      readonly branches: readonly { readonly links: Links; readonly key: Term | Path }[];
      readonly into: Variable;
    }
  | { readonly kind: "read"; readonly column: Column; readonly from: Term; readonly into: Variable }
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
      readonly candidates: Extract<Sample, { kind: "smallest" | "links" }>;
      readonly key: Expression;
      readonly value: Expression;
      readonly into: Variable;
      readonly at: Span;
    }
  /**
   * With `byValue`, the condition depends on that path alone, and its verdict may be kept for each value. With
   * `bounds` it is just those.
   */
  | {
      readonly kind: "filter";
      readonly condition: Expression;
      readonly byValue?: { readonly path: Path; readonly bounds?: readonly Bound[] };
      readonly bySignature?: LikeTest;
    }
  | Branch;

/**
 * A part of a join whose variables nothing else reads. A semi-join (`exists`) and an anti-join (`not`) stop at its first
 * match. With `count`, the binding goes on once, and stands for as many as the part has matches.
 */
export interface Branch {
  readonly kind: "branch";
  readonly mode: "exists" | "not" | "count";
  readonly steps: readonly Step[];
  /** If set, the outcome depends only on this variable, or on none, and is kept for the run. */
  readonly cachedBy?: readonly Variable[];
}

/** Some of the ids that a variable runs through. Each kind but the first two follows one step from another sample. */
export type Sample =
  | { readonly kind: "smallest"; readonly sources: readonly Source[] }
  | { readonly kind: "links"; readonly links: Links; readonly side: "subjects" | "targets" }
  | { readonly kind: "constants"; readonly values: readonly Value[] }
  | { readonly kind: "follow"; readonly links: Links; readonly direction: Direction; readonly from: Sample }
  | { readonly kind: "read"; readonly column: Column; readonly from: Sample }
  /** `share` is a guess, for when there is no layer to ask. */
  | {
      readonly kind: "filter";
      readonly variable: Variable;
      readonly condition: Expression;
      readonly share: number;
      readonly from: Sample;
    };

/** How many matches a step has for each binding before it. */
export type Factor =
  | { readonly kind: "guess"; readonly value: number }
  /** What the last step of the sample has. */
  | { readonly kind: "sampled"; readonly sample: Sample }
  /** Not a number of matches, but by how much cache misses slow down the turns of that step. */
  | { readonly kind: "slowdown"; readonly sample: Sample }
  /** The mean number of partners. */
  | { readonly kind: "fanout"; readonly links: Links; readonly direction: Direction }
  /** The chance that two of the links have the same target. */
  | { readonly kind: "collision"; readonly links: Links }
  | { readonly kind: "sum"; readonly factors: readonly Factor[] }
  // Only a run can measure these two: a relation's size, and how many of its tuples share a key.
  | { readonly kind: "tuples"; readonly relation: string }
  | { readonly kind: "matches"; readonly relation: string; readonly key: readonly number[] };

/** A step's price: `entry` for each binding before it, and `turn` for each of its matches. */
export type Cost =
  | {
      readonly entry: number;
      readonly factor: Factor;
      readonly turn: number;
      readonly slowdown?: Factor;
      /** For a look-up in a relation, what indexing each of its tuples costs. */
      readonly indexing?: number;
    }
  /** A branch's. `share` of its searches are not answered by its cache. */
  | { readonly mode: Branch["mode"]; readonly share: number; readonly steps: readonly Cost[] };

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
  /** Set if no tuple is derived twice, so that none need be looked for before it is inserted. */
  readonly neverRepeats: boolean;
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
  /** The columns whose elements are joined in place of a condition, which would have failed on any other value. */
  readonly arrays: readonly { readonly column: Column; readonly at: Span }[];
}

export const routinesOf = ({
  strata,
  stages,
  subqueries,
}: Pick<Plan, "strata" | "stages" | "subqueries">): Routine[] => [
  ...strata.flatMap(({ base, variants }) => [...base, ...variants]),
  ...stages,
  ...subqueries,
];

const LOOPS = "scan range pair union follow tuples lookup responses members ranking probe elements".split(" ");

export const isLoop = (step: Step): boolean =>
  LOOPS.includes(step.kind) || (step.kind === "linked" && (step.links.of === "elements" || step.links.of === "edges"));

/** Such a step's index knows its number of matches. */
export const isLookUp = ({ kind }: Step): boolean => kind === "follow" || kind === "pair" || kind === "range";

/** The steps, and those inside them. */
export const allSteps = (steps: readonly Step[]): Step[] =>
  steps.flatMap((step) => (step.kind === "branch" ? [step, ...allSteps(step.steps)] : step));

export const factorsOf = (costs: readonly Cost[]): Factor[] =>
  costs.flatMap((cost) => ("mode" in cost ? factorsOf(cost.steps) : cost.factor));

export const readsRelations = ({ costs }: Join): boolean =>
  factorsOf(costs).some(({ kind }) => kind === "tuples" || kind === "matches");

export const isSelect = (sink: Sink): sink is Select => "subquery" in sink;

export const arityOf = ({ terms, aggregates }: Insert): number => terms.length + (aggregates?.length ?? 0);

/** What is computed of each binding, or after grouping of each group. */
export const shownBy = ({ grouping, columns, distinct, order }: Output): Expression[] => [
  ...(grouping?.having ?? []),
  ...columns.map(({ value }) => value),
  ...(distinct ?? []),
  ...order.map(({ value }) => value),
];
