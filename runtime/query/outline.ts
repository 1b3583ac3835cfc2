/** A property as a query names it: a short name, or an exact key. */
export type PropertyName = string | { readonly key: string };

/** Where the values of a variable or a dot-path can come from, through any rules. */
export interface Source {
  /** Set if they can be a pattern's subject. */
  readonly subject?: true;
  readonly properties?: readonly PropertyName[];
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
  /** For values that are passed on as they were read: a position in `Outline.sources`. */
  readonly source?: number;
  /** For computed values of a type that JSON does not have. */
  readonly type?: "float" | "date";
  /** For a `SUM`: the positions in `Outline.sources` of what its addends are computed from. */
  readonly sum?: readonly number[];
  /** For an array literal. */
  readonly elements?: readonly ValueOutline[];
}

export interface ColumnOutline extends ValueOutline {
  /** Set if the column is one aggregate. */
  readonly aggregate?: AggregateOutline;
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
  readonly edges?: readonly { readonly from: number; readonly to: number; readonly property: PropertyName }[];
  /** The relation patterns that have several returned variables. */
  readonly relations?: readonly { readonly name: string; readonly columns: readonly number[] }[];
  /** For a grouped query: its number of `GROUP BY` keys, and the column that returns the key if there is just one. */
  readonly grouping?: { readonly keys: number; readonly column?: number };
}
