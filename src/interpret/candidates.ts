import type { Task } from "../../runtime/calls/tasks.js";
import { memo } from "../../runtime/memo.js";
import type { Query } from "../check/checked.js";
import type { Aggregate, Similar } from "../syntax/ast.js";
import { nodesOf } from "../syntax/walk.js";
import { Accumulator } from "./aggregates.js";
import type { Binding } from "./binding.js";
import { type Context, NO_BINDING } from "./context.js";
import { evaluateAll, keeps, type Scope, scoreOf } from "./expressions.js";
import { Failure, valuesOf } from "./failure.js";
import { solveClauses } from "./fibers.js";
import { rankSearches } from "./rankings.js";
import { deriveRelations } from "./rules.js";
import { keyOf, type Maybe, sizeOf } from "./values.js";

/** A row before `TOP`, `DISTINCT`, `ORDER BY`, `OFFSET` and `LIMIT`. */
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

/** Returns whether it wants more. */
type Visitor = (candidate: Candidate) => boolean;

/** A binding or a group. */
interface Unit extends Scope {
  readonly identity: readonly Maybe[];
  readonly score: number;
  readonly rounding: number;
}

interface Group {
  readonly binding: Binding;
  readonly identity: readonly Maybe[];
  readonly accumulators: readonly Accumulator[];
  score: number;
}

function* candidateOf(unit: Unit, context: Context): Task<Candidate> {
  const { columns, orderBy, top } = context.program.query;
  const cells = yield* evaluateAll(
    columns.map(({ value }) => value),
    unit,
    context,
  );
  const keys = yield* evaluateAll(
    orderBy.map(({ expression }) => expression),
    unit,
    context,
  );
  const failedKey = keys.findIndex((key) => key instanceof Failure);
  return {
    cells: columns.length > 0 ? valuesOf(cells) : unit.identity,
    keys: top ? [unit.score] : valuesOf(failedKey < 0 ? keys : keys.slice(0, failedKey)),
    failure: Failure.among([...cells, ...keys]),
    rounding: unit.rounding,
  };
}

function aggregatesIn({ columns, orderBy }: Query): Aggregate[] {
  const roots = [...columns.map(({ value }) => value), ...orderBy.map(({ expression }) => expression)];
  return [...new Set(roots)].flatMap((root) => [...nodesOf(root)].filter((node) => node.kind === "aggregate"));
}

function scorer(context: Context): (binding: Binding) => number {
  const { top, body } = context.program.query;
  const nodes = top ? body.where.flatMap((condition) => [...nodesOf(condition)]) : [];
  const searches: Similar[] = nodes.filter((node) => node.kind === "similar");
  return (binding) => searches.reduce((total, search) => total + (scoreOf(search, binding, context) ?? 0), 0);
}

function* visitBindings(bindings: Iterable<Binding>, visit: Visitor, context: Context): Task<void> {
  const { body, columns, distinct } = context.program.query;
  const score = scorer(context);
  for (const binding of bindings) {
    if (!(yield* keeps(body.where, binding, context))) continue;
    const identity = distinct && columns.length === 0 ? binding.values() : [];
    if (!visit(yield* candidateOf({ binding, identity, score: score(binding), rounding: 0 }, context))) return;
  }
}

function* visitGroups(bindings: Iterable<Binding>, visit: Visitor, context: Context): Task<void> {
  const { query } = context.program;
  const aggregates = aggregatesIn(query);
  const score = scorer(context);
  const groups = new Map<string, Group>();
  const groupOf = (identity: readonly Maybe[], binding: Binding): Group =>
    memo(groups, keyOf(identity), () => {
      context.budget.hold(groups.size + 1, sizeOf(identity));
      return {
        binding,
        identity,
        accumulators: aggregates.map((node) => new Accumulator(node, context.budget)),
        score: 0,
      };
    });

  if (query.groupBy.length === 0) groupOf([], NO_BINDING);
  for (const binding of bindings) {
    if (!(yield* keeps(query.body.where, binding, context))) continue;
    const identity = yield* evaluateAll(query.groupBy, { binding }, context);
    const operands = yield* evaluateAll(
      aggregates.map(({ operand }) => operand),
      { binding },
      context,
    );
    if (Failure.among(identity)) {
      const failure = Failure.among([...identity, ...operands]);
      if (visit({ cells: [], keys: [], failure, isUngrouped: true, rounding: 0 })) continue;
      return;
    }
    const group = groupOf(valuesOf(identity), binding);
    group.score = Math.max(group.score, score(binding));
    for (const [i, accumulator] of group.accumulators.entries()) accumulator.add(operands[i]);
  }
  for (const { accumulators, ...group } of groups.values()) {
    const results = new Map(accumulators.map((each) => [each.node, each.result()]));
    const rounding = accumulators.reduce((most, each) => Math.max(most, each.rounding()), 0);
    if (!visit(yield* candidateOf({ ...group, aggregates: results, rounding }, context))) return;
  }
}

/** Runs the program up to `RETURN`. Rows are handed over one by one, so that none need be held. */
export function* visitCandidates(visit: Visitor, start: Context): Task<void> {
  yield* rankSearches(start);
  yield* deriveRelations(start);
  const { bindings, context } = yield* solveClauses(start);
  yield* (context.program.query.grouped ? visitGroups : visitBindings)(bindings, visit, context);
}
