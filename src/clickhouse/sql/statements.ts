// SQL queries and statements as trees.

import { type Bool, type Column, call, type Int, type Name, type Sql, type Text, type Type } from "./expressions.js";

/** A table that every shard has. */
export interface Table {
  readonly name: Name;
  /** Set if each shard's number is a part of its name. */
  readonly isNumbered?: boolean;
}

export interface ScratchTable extends Table {
  readonly columns: readonly Column[];
  /** The column to sort and index it by. Without one, it is a plain log. */
  readonly sortedBy?: Column;
}

export type Source =
  | Select
  /** The shard's own rows, or with `isGlobal` those of all shards. */
  | { readonly kind: "table"; readonly table: Table; readonly isGlobal?: boolean }
  /** One row. */
  | { readonly kind: "one" }
  /** The right side is held in memory. A left join takes at most one match, and fills in zeros and empty strings. */
  | {
      readonly kind: "inner join" | "left join";
      readonly left: Select;
      readonly right: Select;
      readonly using: readonly Column[];
    }
  | { readonly kind: "array join"; readonly left: Select; readonly array: Column; readonly element: Column };

export interface Item {
  readonly value: Sql;
  readonly as: Column;
}

export interface SortKey {
  readonly value: Sql;
  readonly descending?: boolean;
}

export interface Select {
  readonly kind: "select";
  readonly items: readonly Item[];
  readonly from: Source;
  readonly where?: Bool;
  readonly groupBy?: readonly Column[];
  readonly orderBy?: readonly SortKey[];
  readonly offset?: number;
  readonly limit?: number;
}

/** An `INSERT` matches the items with the columns by position. */
export type Statement =
  | { readonly kind: "create"; readonly table: ScratchTable }
  | { readonly kind: "truncate"; readonly table: ScratchTable }
  | { readonly kind: "insert"; readonly table: ScratchTable; readonly select: Select };

export const passed = (columns: readonly Column[]): Item[] => columns.map((each) => ({ value: each, as: each }));

export const select = (items: readonly Item[], from: Source, where?: Bool): Select => ({
  kind: "select",
  items,
  from,
  where,
});

/** The only cell of a query. */
export const scalar = (query: Select): Int => ({ kind: "subquery", type: "Int", select: query });

/** Whether the query has this row. */
export function isRowOf(row: readonly Text[], query: Select): Bool {
  const left = row.length === 1 ? row[0] : call("tuple", "String", row);
  return call("in", "Bool", [left, { kind: "subquery", type: "String", select: query }]);
}

/** An aggregate function with its arguments, which a grouping first computes as columns. */
export interface Aggregation<T extends Type = Type> {
  readonly name: string;
  readonly type: T;
  readonly operands: readonly Sql[];
}

const aggregation = <T extends Type>(name: string, type: T, ...operands: Sql[]): Aggregation<T> => ({
  name,
  type,
  operands,
});

export const aggregations = {
  countIf: (condition: Bool) => aggregation("countIf", "Int", condition),
  countDistinctIf: (value: Text, condition: Bool) => aggregation("uniqExactIf", "Int", value, condition),
  sum: <T extends "Int" | "Float">(value: Sql<T>) => aggregation("sum", value.type, value),
  minIf: (value: Text, condition: Bool) => aggregation("minIf", "String", value, condition),
  max: <T extends "Int" | "String">(value: Sql<T>) => aggregation("max", value.type, value),
  arrayIf: (value: Text, condition: Bool) => aggregation("groupArrayIf", "Strings", value, condition),
  setIf: (value: Text, condition: Bool) => aggregation("groupUniqArrayIf", "Strings", value, condition),
  concatenation: (arrays: Sql<"Strings">) => aggregation("groupArrayArray", "Strings", arrays),
};

export const expressionsOf = ({ items, where, groupBy = [], orderBy = [] }: Select): Sql[] => [
  ...items.map(({ value }) => value),
  ...(where ? [where] : []),
  ...groupBy,
  ...orderBy.map(({ value }) => value),
];
