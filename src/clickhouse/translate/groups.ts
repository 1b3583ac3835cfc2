// Grouping in two steps: each shard reduces its own rows, and the partial groups meet on the shard of their key.

import { memo } from "../../../runtime/memo.js";
import { type Column, call, type Sql, type Text, TRUE, type Type } from "../sql/expressions.js";
import { type Aggregation, type Item, select } from "../sql/statements.js";
import { type Flow, isColocated, itemFor, selectFrom, shuffled, withBoundedDepth } from "./flows.js";
import type { Script } from "./script.js";

/** One aggregate function's accumulator. */
export interface State {
  readonly partial: Aggregation;
  /** Combines the partial values in `parts`. */
  readonly merge: Aggregation;
  readonly parts: Column;
  readonly result: Column;
}

export function stateOf<T extends Type>(
  partial: Aggregation<T>,
  merge: (parts: Sql<T>) => Aggregation<T>,
  script: Script,
): State & { readonly result: Column<T> } {
  const parts = script.column(partial.type);
  return { partial, merge: merge(parts), parts, result: script.column(partial.type) };
}

export interface Groups {
  readonly flow: Flow;
  readonly keys: readonly Text[];
}

/** Groups the rows of each shard. Without keys, a shard that has no rows gives no group. */
function reduced(
  flow: Flow,
  keys: readonly Text[],
  aggregations: readonly (readonly [Aggregation, Column])[],
  script: Script,
): Groups {
  const inputs = new Map<Sql, Column>();
  const input = (value: Sql): Column => memo(inputs, value, () => script.column(value.type));
  const unique = [...new Set(keys)];
  const groupBy = (keys.length > 0 ? unique : [TRUE]).map(input);
  const outputs = unique.map(() => script.column("String"));
  const items: Item[] = [
    ...outputs.map((as, i) => ({ value: groupBy[i], as })),
    ...aggregations.map(([{ name, type, operands }, as]) => ({ value: call(name, type, operands.map(input)), as })),
  ];
  const rows = selectFrom(
    flow,
    [...inputs].map(([value, as]) => itemFor(value, as)),
  );
  const outputOf = (key: Text): Text => outputs[unique.indexOf(key)];
  const groups = {
    from: { ...select(items, rows), groupBy },
    columns: items.map(({ as }) => as),
    partition: flow.partition?.every((key) => keys.includes(key)) ? flow.partition.map(outputOf) : undefined,
    size: keys.length > 0 ? flow.size : { rows: 1, share: 1 },
    varies: flow.varies,
  };
  return { flow: withBoundedDepth(groups, script), keys: keys.map(outputOf) };
}

/** Drops the repeats within each shard. */
export const distinct = (flow: Flow, keys: readonly Text[], script: Script): Groups => reduced(flow, keys, [], script);

/** One row for each different key, with the `result` of each state. */
export function grouped(flow: Flow, keys: readonly Text[], states: readonly State[], script: Script): Groups {
  if (isColocated(flow, keys, script)) {
    const whole = states.map(({ partial, result }) => [partial, result] as const);
    return reduced(flow, keys, whole, script);
  }
  const partials = states.map(({ partial, parts }) => [partial, parts] as const);
  const merges = states.map(({ merge, result }) => [merge, result] as const);
  const local = reduced(flow, keys, partials, script);
  return reduced(shuffled(local.flow, local.keys, script), local.keys, merges, script);
}
