import type { Expression } from "../../syntax/ast.js";
import { nodesOf } from "../../syntax/walk.js";
import type { Expectation } from "./expectation.js";
import { textOf } from "./text.js";

/** Scores are sums too, of a few small positive terms. */
const SCORE_TOLERANCE = 1e-12;
/** Past this, a sum has lost too many digits to be compared. */
const WIDEST_TOLERANCE = 1e-6;

/** How far the order of additions, which the language leaves open, can move an answer. */
export interface Rounding {
  /** The columns that may have a rounding error. */
  readonly columns: ReadonlySet<string>;
  /** The position of the first sort key that may have one, or Infinity. */
  readonly firstKey: number;
  /**
   * Whether a rounding error can change the answer by more than itself, as in `SUM(?x) > 1`.
   * Then a mismatch proves nothing.
   */
  readonly isAmplified: boolean;
  /** Whether two values are equal but for the rounding of the numbers in them. */
  areClose(a: unknown, b: unknown): boolean;
}

const isSum = (node: Expression): boolean => node.kind === "aggregate" && (node.name === "SUM" || node.name === "AVG");

function areClose(a: unknown, b: unknown, tolerance: number): boolean {
  if (typeof a === "number" && typeof b === "number" && a !== b) return Math.abs(a - b) <= tolerance * Math.abs(a);
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  const haveOneShape = textOf(a, () => 0) === textOf(b, () => 0);
  return haveOneShape && Object.entries(a).every(([key, member]) => areClose(member, Reflect.get(b, key), tolerance));
}

export function roundingOf({ query, candidates, uncertainty }: Expectation): Rounding {
  const bound = candidates.reduce((most, { rounding }) => Math.max(most, rounding), 0);
  const isInexact = (root: Expression): boolean => bound > 0 && [...nodesOf(root)].some(isSum);
  // A sum in a rule, a subquery or a `HAVING` may have gone into any column, or decided which rows there are.
  const mayBeAnywhere = uncertainty.rounding > 0;
  const columns = query.columns.filter(({ value }) => mayBeAnywhere || isInexact(value));
  const keys = query.orderBy.map(({ expression }) => expression);
  const inexact = [...columns.map(({ value }) => value), ...keys.filter(isInexact)];
  const firstInexactKey = keys.some(isInexact) ? keys.findIndex(isInexact) : Infinity;
  const tolerance = Math.min(Math.max(4 * bound, 4 * uncertainty.rounding, SCORE_TOLERANCE), WIDEST_TOLERANCE);
  return {
    columns: new Set(columns.map(({ name }) => name.text)),
    firstKey: query.top ? 0 : firstInexactKey,
    isAmplified:
      mayBeAnywhere ||
      (inexact.length > 0 && (tolerance === WIDEST_TOLERANCE || query.distinct || !inexact.every(isSum))),
    areClose: (a, b) => areClose(a, b, tolerance),
  };
}
