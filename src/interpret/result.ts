import type { Task } from "../../runtime/calls/tasks.js";
import type { Outcome } from "../../runtime/query/result.js";
import type { Row } from "../../runtime/values.js";
import type { Query } from "../check/checked.js";
import { Binding } from "./binding.js";
import { type Candidate, distinctFilter, Selector, type Visitor } from "./candidates.js";
import { type Context, countOf } from "./context.js";
import { solveClauses } from "./fibers.js";
import { rankSearches } from "./rankings.js";
import { deriveRelations } from "./rules.js";
import { clone, sizeOf } from "./values.js";

export const selectorOf = (query: Query): Selector =>
  new Selector(
    query,
    query.columns.map(({ value }) => value),
    query.top !== undefined,
  );

/** Runs the program up to `RETURN`. */
export function* visitCandidates(selector: Selector, visit: Visitor, start: Context): Task<void> {
  yield* rankSearches(start);
  deriveRelations(start);
  const { bindings, context } = yield* solveClauses(start);
  yield* selector.visit(bindings, Binding.EMPTY, visit, context);
}

export const rowOf = ({ cells }: Candidate, { columns }: Query): Row =>
  Object.fromEntries(columns.flatMap(({ name }, i) => (cells[i] === undefined ? [] : [[name.text, clone(cells[i])]])));

/** The query's rows, or a guard's count. */
export function* resultOf(context: Context): Task<Outcome> {
  const { budget } = context;
  const { query } = context.program;
  const isGuard = query.columns.length === 0;
  const offset = countOf(query.offset, context) ?? 0;
  const end = offset + (countOf(query.limit, context) ?? Infinity);
  const isFirst = distinctFilter(query, context);
  const selector = selectorOf(query);

  const rows: Row[] = [];
  let position = 0;
  const take = (candidate: Candidate): void => {
    if (position >= end) return;
    position++;
    if (position <= offset || isGuard) return;
    budget.hold(rows.length + 1, sizeOf(candidate.cells));
    rows.push(rowOf(candidate, query));
  };

  // `TOP` cuts before `DISTINCT`, and `ORDER BY` sorts after it. A guard's count does not depend on its order.
  const isSorted = query.top !== undefined || (query.orderBy.length > 0 && !isGuard);
  const held: Candidate[] = [];
  yield* visitCandidates(
    selector,
    (candidate) => {
      if (candidate.failure) throw candidate.failure.toError();
      if (!query.top && !isFirst(candidate)) return true;
      if (isSorted) budget.hold(held.push(candidate), sizeOf(candidate.cells) + sizeOf(candidate.keys));
      else take(candidate);
      // A later row of a guard may sort first, and fail.
      return position < end || query.orderBy.length > 0;
    },
    context,
  );
  held.sort((a, b) => {
    budget.step();
    return selector.compareKeys(a.keys, b.keys);
  });
  for (const candidate of query.top ? held.slice(0, countOf(query.top, context)).filter(isFirst) : held) {
    budget.step();
    take(candidate);
  }
  return isGuard ? Math.max(position - offset, 0) : rows;
}
