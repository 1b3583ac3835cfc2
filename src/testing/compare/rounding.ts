import type { Expression } from "../../syntax/ast.js";
import { nodesOf } from "../../syntax/walk.js";
import type { Survey } from "./survey.js";

/** Scores are sums too, of a few small positive terms. */
const SCORE_TOLERANCE = 1e-12;
/** Past this, a sum has lost too many digits to be compared. */
const WIDEST_TOLERANCE = 1e-6;

/** How far the order of additions, which the language leaves open, can move an answer. */
export interface Rounding {
  /** The columns that may be off by a little. */
  readonly columns: ReadonlySet<string>;
  /** The position of the first sort key that may be, or Infinity. */
  readonly firstKey: number;
  /** Whether a little can become a lot, as in `SUM(?x) > 1`. Then a mismatch proves nothing. */
  readonly isAmplified: boolean;
  areClose(a: unknown, b: unknown): boolean;
}

const isSum = (node: Expression): boolean => node.kind === "aggregate" && (node.name === "SUM" || node.name === "AVG");

export function roundingOf({ query, candidates }: Survey): Rounding {
  const bound = candidates.reduce((most, { rounding }) => Math.max(most, rounding), 0);
  const isInexact = (root: Expression): boolean => bound > 0 && [...nodesOf(root)].some(isSum);
  const columns = query.columns.filter(({ value }) => isInexact(value));
  const keys = query.orderBy.map(({ expression }) => expression);
  const inexact = [...columns.map(({ value }) => value), ...keys.filter(isInexact)];
  const tolerance = Math.min(Math.max(4 * bound, SCORE_TOLERANCE), WIDEST_TOLERANCE);
  return {
    columns: new Set(columns.map(({ name }) => name.text)),
    firstKey: query.top ? 0 : keys.some(isInexact) ? keys.findIndex(isInexact) : Infinity,
    isAmplified: inexact.length > 0 && (tolerance === WIDEST_TOLERANCE || query.distinct || !inexact.every(isSum)),
    areClose: (a, b) => typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= tolerance * Math.abs(a),
  };
}
