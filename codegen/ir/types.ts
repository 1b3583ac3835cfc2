export type ValueKind = "string" | "number" | "boolean" | "embedded";

/** A set of values: all of them, `null` included, or those of some kinds and perhaps the arrays of `elements`. */
export type ValueType = "any" | { readonly kinds: readonly ValueKind[]; readonly elements?: ValueType };

export interface Field {
  readonly name: string;
  readonly type: ValueType;
  readonly optional: boolean;
}

/** What a query takes and gives. */
export interface QueryTypes {
  readonly parameters: readonly Field[];
  readonly columns: readonly Field[];
}
