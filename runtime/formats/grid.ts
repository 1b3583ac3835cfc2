// A result as columns and rows, which is how most formats read it.

import type { Result } from "../query/result.js";
import { type Embedded, own, type Row, type Value } from "../values.js";

export interface Grid {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

/** A row's value for one column, if it is not absent. */
export type Cell = Value | undefined;

/** A guard is a query without `RETURN`. */
export const isGuard = ({ columns }: Result): boolean => columns.length === 0;

/** The columns and rows to show. A guard has one row that sums it up. */
export function gridOf(result: Result): Grid {
  if (!isGuard(result)) return { columns: result.columns, rows: result.rows };
  return { columns: ["matched", "row_count"], rows: [{ matched: result.rowCount > 0, row_count: result.rowCount }] };
}

/** Each row's cells, in the order of the columns. */
export const cellsOf = ({ columns, rows }: Grid): Cell[][] => rows.map((row) => columns.map((name) => own(row, name)));

/** Some of the rows, as the result document holds them. */
export function documentRows(result: Result, start: number, end: number): Embedded[] {
  const shaped: Embedded[] = [];
  for (let index = start; index < end; index++) shaped.push(result.documentRow(index));
  return shaped;
}
