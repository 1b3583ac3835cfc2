import type { Task } from "../../runtime/calls/tasks.js";
import { memo } from "../../runtime/memo.js";
import type { Selection } from "../check/checked.js";
import type { Aggregate, Expression, Similar } from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import { Accumulator, roundingOf } from "./aggregates.js";
import type { Binding } from "./binding.js";
import { type Context, dropFailure } from "./context.js";
import { evaluateCalling, type Scope, scoreOf } from "./expressions.js";
import { Failure, valuesOf } from "./failure.js";
import { compare, keyOf, type Maybe, sizeOf } from "./values.js";

/** A row of the query or of a subquery, before `TOP`, `DISTINCT`, `ORDER BY`, `OFFSET` and `LIMIT`. */
export interface Candidate {
  /** The columns' values. For a guard, what `DISTINCT` compares. */
  readonly cells: readonly Maybe[];
  /** The `ORDER BY` keys, up to the first that fails, or under `TOP` the score. */
  readonly keys: readonly Maybe[];
  /** Set if a column, a sort key or a group key fails. */
  readonly failure?: Failure;
  /** Set if a group key fails. Such bindings may make one row or several. */
  readonly isUngrouped?: boolean;
  /** The most that the order of additions could move one of its sums, relative to that sum. */
  readonly rounding: number;
}

/** Returns false to stop. */
export type Visitor = (candidate: Candidate) => boolean;

interface Group {
  readonly binding: Binding;
  readonly identity: readonly Maybe[];
  readonly accumulators: readonly Accumulator[];
  score: number;
}

const nodesIn = (roots: readonly Expression[]): Expression[] => [
  ...new Set([...new Set(roots)].flatMap((root) => [...nodesOf(root)])),
];

/** Whether a `WHERE` keeps the binding, or a `HAVING` the group. */
function* keeps(conditions: readonly Expression[], scope: Scope, context: Context): Task<boolean> {
  for (const condition of conditions) {
    const [outcome] = yield* evaluateCalling([condition], scope, context);
    if (dropFailure(outcome, condition, context) !== true) return false;
  }
  return true;
}

/** The stages from `WHERE` to `RETURN`, which make candidates of bindings. */
export class Selector {
  private readonly sortKeys: readonly Expression[];
  private readonly aggregates: readonly Aggregate[];
  /** The searches that `TOP` ranks by. */
  private readonly searches: readonly Similar[];

  constructor(
    private readonly selection: Selection,
    private readonly columns: readonly Expression[],
    private readonly isRanked = false,
  ) {
    const { body, having, orderBy, grouped } = selection;
    this.sortKeys = orderBy.map(({ expression }) => expression);
    const outputs = grouped ? nodesIn([...having, ...columns, ...this.sortKeys]) : [];
    this.aggregates = outputs.filter((node) => node.kind === "aggregate");
    this.searches = nodesIn(isRanked ? body.where : []).filter((node) => node.kind === "similar");
  }

  /** The order of `ORDER BY` or `TOP`. */
  compareKeys(a: readonly Maybe[], b: readonly Maybe[]): number {
    for (let i = 0; i < Math.max(a.length, b.length); i++) {
      const [x, y] = [a[i], b[i]];
      const sign = this.isRanked || this.selection.orderBy[i].descending ? -1 : 1;
      // An absent key sorts last in either direction.
      const order =
        x === undefined || y === undefined ? Number(x === undefined) - Number(y === undefined) : sign * compare(x, y);
      if (order !== 0) return order;
    }
    return 0;
  }

  /** Visits the candidates one by one, so that none need be held. `start` is what all the bindings extend. */
  *visit(bindings: Iterable<Binding>, start: Binding, visit: Visitor, context: Context): Task<void> {
    if (this.selection.grouped) return yield* this.visitGroups(bindings, start, visit, context);
    const { body, distinct } = this.selection;
    for (const binding of bindings) {
      if (!(yield* keeps(body.where, { binding }, context))) continue;
      const identity = distinct && this.columns.length === 0 ? binding.values() : [];
      if (!visit(yield* this.candidateOf({ binding }, identity, this.score(binding, context), context))) return;
    }
  }

  private *visitGroups(bindings: Iterable<Binding>, start: Binding, visit: Visitor, context: Context): Task<void> {
    const { body, groupBy, having } = this.selection;
    const { budget, uncertainty } = context;
    const operands = this.aggregates.map(({ operand }) => operand);
    const groups = new Map<string, Group>();
    const groupOf = (identity: readonly Maybe[], binding: Binding): Group =>
      memo(groups, keyOf(identity), () => {
        budget.hold(groups.size + 1, sizeOf(identity));
        const accumulators = this.aggregates.map((node) => new Accumulator(node, budget));
        return { binding, identity, accumulators, score: 0 };
      });

    if (groupBy.length === 0) groupOf([], start);
    for (const binding of bindings) {
      if (!(yield* keeps(body.where, { binding }, context))) continue;
      const identity = yield* evaluateCalling(groupBy, { binding }, context);
      const values = yield* evaluateCalling(operands, { binding }, context);
      if (Failure.among(identity)) {
        const failure = Failure.among([...identity, ...values]);
        if (visit({ cells: [], keys: [], failure, isUngrouped: true, rounding: 0 })) continue;
        return;
      }
      const group = groupOf(valuesOf(identity), binding);
      group.score = Math.max(group.score, this.score(binding, context));
      for (const [i, accumulator] of group.accumulators.entries()) accumulator.add(values[i]);
    }

    const tested = new Set(nodesIn(having));
    for (const { binding, identity, accumulators, score } of groups.values()) {
      const scope = { binding, aggregates: new Map(accumulators.map((each) => [each.node, each.result()])) };
      uncertainty.rounding = Math.max(
        uncertainty.rounding,
        roundingOf(accumulators.filter(({ node }) => tested.has(node))),
      );
      if (!(yield* keeps(having, scope, context))) continue;
      const candidate = yield* this.candidateOf(scope, identity, score, context);
      if (!visit({ ...candidate, rounding: roundingOf(accumulators) })) return;
    }
  }

  private score(binding: Binding, context: Context): number {
    return this.searches.reduce((total, search) => total + (scoreOf(search, binding, context) ?? 0), 0);
  }

  private *candidateOf(scope: Scope, identity: readonly Maybe[], score: number, context: Context): Task<Candidate> {
    const cells = yield* evaluateCalling(this.columns, scope, context);
    const keys = yield* evaluateCalling(this.sortKeys, scope, context);
    const failedKey = keys.findIndex((key) => key instanceof Failure);
    return {
      cells: this.columns.length > 0 ? valuesOf(cells) : identity,
      keys: this.isRanked ? [score] : valuesOf(failedKey < 0 ? keys : keys.slice(0, failedKey)),
      failure: Failure.among([...cells, ...keys]),
      rounding: 0,
    };
  }
}

/** A filter that passes the first of each set of equal rows, or without `DISTINCT` every row. */
export function distinctFilter({ distinct }: Selection, context?: Context): (candidate: Candidate) => boolean {
  const seen = new Set<string>();
  return ({ cells }) => {
    if (!distinct) return true;
    const key = keyOf(cells);
    if (seen.has(key)) return false;
    seen.add(key);
    context?.budget.hold(seen.size, key.length);
    return true;
  };
}
