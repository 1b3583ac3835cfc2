export type ValueKind = "string" | "number" | "boolean" | "embedded";

/** A set of values: all of them, `null` included, or those of some kinds and perhaps the arrays of `elements`. */
export type ValueType =
  | "any"
  | {
      readonly kinds: readonly ValueKind[];
      readonly elements?: ValueType;
      /** If its embedded resources are all built by the query: the only keys that they can have. */
      readonly fields?: readonly Field[];
    };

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
