import { drive } from "../../runtime/calls/tasks.js";
import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import { patternsIn, type Subquery, subqueryOf } from "../check/checked.js";
import type * as ast from "../syntax/ast.js";
import { Binding } from "./binding.js";
import { Cache } from "./cache.js";
import { type Candidate, distinctFilter, Selector, type Visitor } from "./candidates.js";
import { type Context, countOf } from "./context.js";
import { Failure, type Outcome } from "./failure.js";
import { solve } from "./patterns.js";
import { compare, keyOf, type Maybe, sizeOf } from "./values.js";

function outcomeOf(node: ast.Subquery, selector: Selector, start: Binding, context: Context): Outcome {
  const { budget, uncertainty } = context;
  const subquery = subqueryOf(node, context.program);
  const visit = (visitor: Visitor): void =>
    drive(selector.visit(solve(patternsIn(subquery.body), start, context), start, visitor, context), context.run);

  if (subquery.form === "exists") {
    let isFound = false;
    visit(() => {
      isFound = true;
      return false;
    });
    return isFound;
  }

  const isFirst = distinctFilter(subquery, context);
  const rows: { value: Value; keys: readonly Maybe[] }[] = [];
  let failure: Failure | undefined;
  let failingRows = 0;
  visit((candidate: Candidate) => {
    const [value] = candidate.cells;
    uncertainty.rounding = Math.max(uncertainty.rounding, candidate.rounding);
    if (candidate.failure) {
      failure = Failure.among([failure, candidate.failure]);
      failingRows++;
    } else if (value !== undefined && isFirst(candidate)) budget.hold(rows.push({ value, keys: candidate.keys }));
    return true;
  });

  const offset = countOf(subquery.offset, context) ?? 0;
  const limit = countOf(subquery.limit, context) ?? Infinity;
  if (subquery.form === "single" && Math.min(rows.length + failingRows - offset, limit) > 1) {
    const several = Failure.of("several_values", "This subquery gives more than one value.", undefined, node.at);
    return Failure.among([failure, several]);
  }
  if (failure) return failure;
  rows.sort((a, b) => {
    budget.step();
    return selector.compareKeys(a.keys, b.keys) || compare(a.value, b.value);
  });
  const values = rows.slice(offset, offset + limit).map(({ value }) => value);
  return subquery.form === "single" ? values[0] : budget.admit(values);
}

/** The variables that a subquery shares, and no others: one of its own may have the name of a later one outside. */
function sharedPart({ shared }: Subquery, binding: Binding): Binding {
  return shared.reduce((part, name) => {
    const value = binding.get(name);
    return value === undefined ? part : part.with(name, value);
  }, Binding.EMPTY);
}

/** Makes one run's `Context.subquery`, which remembers each outcome for the values that the subquery shares. */
export function subqueryEvaluator(): Context["subquery"] {
  const selectors = new Map<ast.Subquery, { id: number; selector: Selector }>();
  const outcomes = new Cache<Outcome>((outcome) => (outcome instanceof Failure ? 0 : sizeOf(outcome)));
  return (node, binding, context) => {
    const subquery = subqueryOf(node, context.program);
    const { id, selector } = memo(selectors, node, () => ({
      id: selectors.size,
      selector: new Selector(subquery, subquery.value ? [subquery.value] : []),
    }));
    const key = keyOf([id, ...subquery.shared.map((name) => binding.get(name))]);
    return outcomes.get(key, () => outcomeOf(node, selector, sharedPart(subquery, binding), context));
  };
}
