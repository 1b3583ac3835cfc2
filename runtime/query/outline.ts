import type { PropertyName, RuleOutline } from "./rule-outline.js";

export type { PropertyName };

/** A type that some formats have and JSON does not. */
export type ValueType = "float" | "date";

/** Where the values of an expression can come from, through any rules. */
export interface Source {
  /** Set if they can be a pattern's subject. */
  readonly subject?: true;
  readonly properties?: readonly PropertyName[];
  /** Set if they may be computed from those properties' values, or be other values in their place. */
  readonly computed?: true;
  /** Set if they may be a `SUM` of them. */
  readonly sum?: true;
  /** The types that some are computed with. */
  readonly types?: readonly ValueType[];
}

export interface AggregateOutline {
  /** In lower case. */
  readonly function: string;
  /** The variable that it counts, or whose property it reads. */
  readonly target?: string;
  /** The steps from the target to the values. */
  readonly path?: readonly PropertyName[];
}

/** What is known of an expression's values. At most one key is set. */
export interface ValueOutline {
  /** A position in `Outline.sources`. */
  readonly source?: number;
  /** For values that are all computed with this type. */
  readonly type?: ValueType;
  /** For an array literal. */
  readonly elements?: readonly ValueOutline[];
  /** For an object literal. */
  readonly members?: readonly (readonly [key: string, value: ValueOutline])[];
  /** For the array of a `COLLECT` or a subquery. */
  readonly each?: ValueOutline;
}

export interface ColumnOutline extends ValueOutline {
  /** Set if the column is one aggregate. */
  readonly aggregate?: AggregateOutline;
}

export interface EdgeOutline {
  readonly from: number;
  readonly to: number;
  readonly property: PropertyName;
  /** For `p+`, or if `reflexive` `p*`. `atom` is a position in `rules.body`. */
  readonly hops?: { readonly atom: number; readonly reflexive: boolean };
}

/**
 * What the result formats need to know of a query, beyond its rows. Emitted modules carry it, so it is plain data
 * that leaves out whatever is empty. It refers to columns by position.
 */
export interface Outline {
  readonly columns?: readonly ColumnOutline[];
  readonly sources?: readonly Source[];
  /** The properties that patterns and rules read. Those that hold references in a layer are the query's links there. */
  readonly follows?: readonly PropertyName[];
  /** The patterns' properties that lead from one returned variable to another. */
  readonly edges?: readonly EdgeOutline[];
  /** The relation patterns that have several returned variables. `atom` is a position in `rules.body`. */
  readonly relations?: readonly {
    readonly name: string;
    readonly columns: readonly number[];
    readonly atom?: number;
  }[];
  /** Left out if no two columns can be the ends of a path. Modules of `abi/1` never have it. */
  readonly rules?: RuleOutline;
  /** For a grouped query: its number of `GROUP BY` keys, and the column that returns the key if there is just one. */
  readonly grouping?: { readonly keys: number; readonly column?: number };
}
