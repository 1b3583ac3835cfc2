import type { Span } from "../errors.js";
import type { Names } from "../link/link.js";
import type { Embedded, Resource, Row, Value } from "../values.js";
import type { Outline } from "./outline.js";

/** A parameter's use: as any value, after `LIMIT` or `OFFSET`, after `TOP`, or after `~`. */
export type ParameterRole = "value" | "count" | "top" | "text";

export interface Parameter {
  readonly name: string;
  /** What its value must be fit for, apart from being a value. */
  readonly roles?: readonly Exclude<ParameterRole, "value">[];
  /** Set if the caller may leave it out. It is then absent. */
  readonly optional?: true;
  readonly at: Span;
}

/** A run's parameters, in the order of `Description.parameters`. An optional one that is not given is `undefined`. */
export type ParameterValues = (Value | undefined)[];

/** Makes the result document. It comes in two parts, so that a writer can stream the rows. */
export interface Shaper {
  /** A row as the document holds it. */
  row(row: Row): Embedded;
  /** The document, whose last resource holds `shapedRows`. A guard is given no `rows`, only their count. */
  document(rows: readonly Row[], rowCount: number, classes: string[], shapedRows: Embedded[]): Resource[];
}

/** All of a query but its loops. */
export interface Description extends Names {
  readonly fingerprint: string;
  /** The query's file, for error messages. */
  readonly file?: string;
  /** A run gets their values in this order. */
  readonly parameters: readonly Parameter[];
  /** None for a guard. */
  readonly columns: readonly string[];
  readonly outline: Outline;
  readonly shaper: Shaper;
}
