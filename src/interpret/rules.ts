import { memo } from "../../runtime/memo.js";
import type { Program, Relation } from "../check/checked.js";
import { Accumulator, roundingOf } from "./aggregates.js";
import { type Context, dropFailure } from "./context.js";
import { Fixpoint } from "./fixpoint.js";
import { bindingsOf, countDerived, headsOf, isComplete } from "./heads.js";
import { Tuples } from "./tuples.js";
import { keyOf, type Maybe, sizeOf } from "./values.js";

/** The relations that the query depends on, by component, each after those that it reads. */
function neededComponents({ query, relations, components }: Program): Relation[][] {
  const needed = new Set(query.reads);
  for (const name of needed) for (const read of relations.get(name)?.reads ?? []) needed.add(read);
  return components
    .filter(([name]) => needed.has(name))
    .map((names) => names.flatMap((name) => relations.get(name) ?? []));
}

/** A relation with aggregates that is not recursive: the bindings of all its rules, grouped by the other columns. */
function deriveGroups({ name, rules, aggregates, arity }: Relation, context: Context): void {
  const { budget, uncertainty } = context;
  context.run.deriving = name;
  const nodes = rules[0].head.filter((node) => node.kind === "aggregate");
  const isKey = (_: Maybe, column: number): boolean => aggregates.every((each) => each.column !== column);
  const groups = new Map<string, { values: Maybe[]; accumulators: Accumulator[] }>();
  const groupOf = (values: Maybe[]): Accumulator[] =>
    memo(groups, keyOf(values.filter(isKey)), () => {
      budget.store(groups.size + 1, sizeOf(values));
      return { values, accumulators: nodes.map((node) => new Accumulator(node, budget)) };
    }).accumulators;

  if (aggregates.length === arity) groupOf([]);
  for (const rule of rules) {
    for (const values of headsOf(rule, bindingsOf(rule, context), context)) {
      if (!isComplete(values.filter(isKey))) continue;
      for (const [i, accumulator] of groupOf(values).entries()) accumulator.add(values[aggregates[i].column]);
    }
  }

  const tuples = memo(context.relations, name, () => new Tuples());
  for (const { values, accumulators } of groups.values()) {
    for (const [i, each] of accumulators.entries())
      values[aggregates[i].column] = dropFailure(each.result(), each.node, context);
    uncertainty.rounding = Math.max(uncertainty.rounding, roundingOf(accumulators));
    if (isComplete(values)) countDerived(tuples.add(values), context);
  }
}

/** Fills `context.relations`. */
export function deriveRelations(context: Context): void {
  for (const component of neededComponents(context.program)) {
    const [first] = component;
    if (first.aggregates.length > 0 && !first.extremum) deriveGroups(first, context);
    else new Fixpoint(component, context).close();
  }
  context.run.deriving = undefined;
}
