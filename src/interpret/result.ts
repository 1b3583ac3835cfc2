import type { Task } from "../../runtime/calls/tasks.js";
import type { Outcome } from "../../runtime/query/result.js";
import type { Row } from "../../runtime/values.js";
import type { Query } from "../check/checked.js";
import type { Budget } from "./budget.js";
import { type Candidate, visitCandidates } from "./candidates.js";
import { type Context, countOf } from "./context.js";
import { clone, compare, keyOf, type Maybe, sizeOf } from "./values.js";

/** The order of `ORDER BY` or `TOP`. */
export function compareKeys(a: readonly Maybe[], b: readonly Maybe[], { orderBy, top }: Query): number {
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    const [x, y] = [a[i], b[i]];
    const sign = top || orderBy[i].descending ? -1 : 1;
    const order =
      x === undefined || y === undefined ? Number(x === undefined) - Number(y === undefined) : sign * compare(x, y);
    if (order !== 0) return order;
  }
  return 0;
}

export const rowOf = ({ cells }: Candidate, { columns }: Query): Row =>
  Object.fromEntries(columns.flatMap(({ name }, i) => (cells[i] === undefined ? [] : [[name.text, clone(cells[i])]])));

/** A filter that passes the first of each set of equal rows, or without `DISTINCT` every row. */
export function firstOfItsKind({ distinct }: Query, budget?: Budget): (candidate: Candidate) => boolean {
  const seen = new Set<string>();
  return ({ cells }) => {
    if (!distinct) return true;
    const key = keyOf(cells);
    if (seen.has(key)) return false;
    seen.add(key);
    budget?.hold(seen.size, key.length);
    return true;
  };
}

/** The query's rows, or a guard's count. */
export function* resultOf(context: Context): Task<Outcome> {
  const { budget } = context;
  const { query } = context.program;
  const isGuard = query.columns.length === 0;
  const offset = countOf(query.offset, context) ?? 0;
  const end = offset + (countOf(query.limit, context) ?? Infinity);
  const isFirst = firstOfItsKind(query, budget);

  const rows: Row[] = [];
  let position = 0;
  const take = (candidate: Candidate): void => {
    if (position >= end || ++position <= offset || isGuard) return;
    budget.hold(rows.length + 1, sizeOf(candidate.cells));
    rows.push(rowOf(candidate, query));
  };

  // `TOP` cuts before `DISTINCT`, and `ORDER BY` sorts after it. A guard's count does not depend on its order.
  const isSorted = query.top !== undefined || (query.orderBy.length > 0 && !isGuard);
  const held: Candidate[] = [];
  yield* visitCandidates((candidate) => {
    if (candidate.failure) throw candidate.failure.toError();
    if (!query.top && !isFirst(candidate)) return true;
    if (isSorted) budget.hold(held.push(candidate), sizeOf(candidate.cells) + sizeOf(candidate.keys));
    else take(candidate);
    return position < end;
  }, context);
  held.sort((a, b) => {
    budget.step();
    return compareKeys(a.keys, b.keys, query);
  });
  for (const candidate of query.top ? held.slice(0, countOf(query.top, context)).filter(isFirst) : held) {
    budget.step();
    take(candidate);
  }
  return isGuard ? Math.max(position - offset, 0) : rows;
}
