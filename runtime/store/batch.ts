import type { Value } from "../values.js";

/** What a cell's value is taken from: a column, given a node, or a dictionary, given an id. */
export interface CellSource {
  take(id: number): Value | undefined;
}

/** What a batch needs of its run. */
interface Limits {
  readonly maxRows: number;
  poll(): number;
  hold(count: number): void;
  rowsUntilCheck(width: number): number;
  checkRows(rows: unknown[]): number;
}

/** A row has a cell for each of `sources`. The query computes those whose source is missing. */
export type BatchRequest = readonly [
  sources: readonly (CellSource | undefined)[],
  rows: object[],
  makeRow: (position: number, ...cells: (Value | undefined)[]) => Record<string, Value | undefined>,
  run: Limits,
];

/** Takes rows cell by cell, and builds them later, so that a snapshot's values are decoded together. */
export interface RowBatch {
  /** A cell that has a source. */
  add(id: number): this;
  /** A computed cell. */
  put(value: Value | undefined): this;
  /** Builds the rows that are left. */
  flush(): void;
}
