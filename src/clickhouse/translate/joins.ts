// Each shard joins its own part of the two sides, after one or both have moved so that equal keys meet.

import { type Bool, type Column, call, not, or, type Text, TRUE } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { type Item, isRowOf, scalar, select } from "../sql/statements.js";
import {
  broadcast,
  extended,
  type Flow,
  filtered,
  indexed,
  isPartitionedBy,
  itemFor,
  keysOf,
  type Size,
  selectFrom,
  shuffled,
  stored,
  withBoundedDepth,
} from "./flows.js";
import { distinct } from "./groups.js";
import type { Script } from "./script.js";

/** One side of a join. */
export interface Side {
  readonly flow: Flow;
  readonly keys: readonly Text[];
}

/** The most rows that every shard gets a copy of. */
const BROADCAST_ROWS = 2_000_000;
/** A side that is this many times smaller looks its keys up in the other. */
const LOOKUP_RATIO = 16;

/** As if each row of the larger side had one match, before the conditions on the other. */
export const joinedSize = (a: Size, b: Size, isCross: boolean): Size => ({
  rows: Math.max(1, isCross ? a.rows * b.rows : Math.max(a.rows * b.share, b.rows * a.share)),
  share: a.share * b.share,
  isGuess: a.isGuess || b.isGuess,
});

/** The positions of the keys that already decide the shard of a side's rows. */
function partitionIn({ flow: { partition }, keys }: Side): number[] | undefined {
  const positions = partition?.map((key) => keys.indexOf(key));
  return positions?.length && !positions.includes(-1) ? positions : undefined;
}

const pick = (keys: readonly Text[], positions: readonly number[]): Text[] => positions.map((i) => keys[i]);

const isMuchSmaller = (a: Flow, b: Flow): boolean =>
  (a.varies && !b.varies) || a.size.rows * LOOKUP_RATIO <= b.size.rows;

/** Before a large side is shuffled, drops its rows that have no match in a relation, if that is small at run time. */
function semiJoined({ flow, keys }: Side, other: Side, script: Script): [Flow, Flow] {
  const small = stored(other.flow, other.keys, script);
  const all = { kind: "table", table: small.stored.table, isGlobal: true } as const;
  const count = scalar(select([{ value: call("count", "Int", []), as: script.column("Int") }], all));
  const some = { ...keysOf(small, other.keys, script), from: all, where: undefined, limit: BROADCAST_ROWS };
  return [filtered(flow, or(fn.greater(count, BROADCAST_ROWS), isRowOf(keys, some))), small];
}

/** Brings rows with equal keys to one shard. Only the second side may be copied to all. */
function colocated(first: Side, second: Side, script: Script): [Flow, Flow] {
  const [a, b] = [first.flow, second.flow];
  if (isPartitionedBy(a, []) && isPartitionedBy(b, [])) return [a, b];
  if (first.keys.length === 0) return [a, broadcast(b, script)];
  const [larger, smaller] = a.size.rows < b.size.rows ? [second, first] : [first, second];
  const positions = partitionIn(larger) ?? partitionIn(smaller) ?? first.keys.map((_, i) => i);
  const [aKeys, bKeys] = [pick(first.keys, positions), pick(second.keys, positions)];
  if (script.shards > 1 && !isPartitionedBy(a, aKeys) && !a.varies && !b.varies) {
    const { rows, isGuess } = b.size;
    if (!isGuess && rows <= Math.min(BROADCAST_ROWS, a.size.rows / script.shards)) return [a, broadcast(b, script)];
  }
  return [shuffled(a, aKeys, script), shuffled(b, bKeys, script)];
}

/** An index look-up of the other side's keys, if they are few. A side that every round reads is first indexed. */
function lookedUp({ flow, keys }: Side, other: Side, script: Script): [Flow, Flow] | undefined {
  if (keys.length === 0 || !isMuchSmaller(other.flow, flow)) return undefined;
  const hasIndex = flow.index !== undefined && keys.includes(flow.index.key);
  const sorted = !hasIndex && other.flow.varies && !flow.varies ? indexed(flow, keys[0], script) : flow;
  const { index } = sorted;
  if (index === undefined || !keys.includes(index.key)) return undefined;
  const key = other.keys[keys.indexOf(index.key)];
  const small = stored(other.flow, [key], script);
  return [{ ...sorted, from: index.find(keysOf(small, [key], script)), stored: undefined }, small];
}

/** The rows of a side whose keys the other has too. They must be on the same shard. */
export function matching({ flow, keys }: Side, other: Side, script: Script): [Flow, Flow] {
  const small = stored(other.flow, other.keys, script);
  return [keys.length > 0 ? filtered(flow, isRowOf(keys, keysOf(small, other.keys, script))) : flow, small];
}

function keyItems({ keys }: Side, using: readonly Column[]): Item[] {
  return using.map((as, i) => itemFor(keys[i] ?? TRUE, as));
}

/** A join without keys is made on a constant. */
const usingFor = ({ keys }: Side, script: Script): Column[] =>
  keys.length > 0 ? keys.map(() => script.column("String")) : [script.column("Bool")];

/** The shards hold `small` in memory, and stream `large` past it. */
export function innerJoin(large: Side, small: Side, script: Script): Flow {
  const mustMove = script.shards > 1 && large.keys.length > 0 && !partitionIn(large) && !large.flow.stored;
  const maySemiJoin = mustMove && small.flow.size.isGuess && !small.flow.varies && !large.flow.varies;
  const [x, y] = maySemiJoin ? semiJoined(large, small, script) : [large.flow, small.flow];
  const [a, b] = colocated({ ...large, flow: x }, { ...small, flow: y }, script);
  const [left, right] = lookedUp({ ...large, flow: a }, { ...small, flow: b }, script) ?? [a, b];
  const using = usingFor(large, script);
  return withBoundedDepth(
    {
      from: {
        kind: "inner join",
        left: extended(left, keyItems(large, using)),
        right: extended(right, keyItems(small, using)),
        using,
      },
      columns: [...left.columns, ...right.columns],
      partition: left.partition,
      size: joinedSize(large.flow.size, small.flow.size, large.keys.length === 0),
      varies: left.varies || right.varies,
    },
    script,
  );
}

/** Adds the `wanted` items of the one row of `optional` that matches: empty, or 0, if there is none. */
export function leftJoin(kept: Side, optional: Side, wanted: readonly Item[], script: Script): Flow {
  const [a, b] = colocated(kept, optional, script);
  const [own, other] = [
    { ...kept, flow: a },
    { ...optional, flow: b },
  ];
  const [right, left] = lookedUp(other, own, script) ?? (isMuchSmaller(a, b) ? matching(other, own, script) : [b, a]);
  const using = usingFor(kept, script);
  const items = [...wanted.map(({ value, as }) => itemFor(value, as)), ...keyItems(optional, using)];
  return withBoundedDepth(
    {
      from: { kind: "left join", left: extended(left, keyItems(kept, using)), right: selectFrom(right, items), using },
      columns: [...left.columns, ...wanted.map(({ as }) => as)],
      partition: left.partition,
      size: left.size,
      varies: left.varies || right.varies,
    },
    script,
  );
}

/** Adds whether each row has a match in `other`. */
export function markJoin(kept: Side, other: Side, script: Script): { flow: Flow; isMatched: Bool } {
  const isMatched = script.column("Bool");
  // Dropping repeats first sends fewer rows between shards.
  const reduced = partitionIn(other) || other.flow.stored ? other : distinct(other.flow, other.keys, script);
  return { flow: leftJoin(kept, reduced, [{ value: TRUE, as: isMatched }], script), isMatched };
}

/** The rows that have no match in `other`. */
export function antiJoin(kept: Side, other: Side, script: Script): Flow {
  const { flow, isMatched } = markJoin(kept, other, script);
  return filtered(flow, not(isMatched), 0.5);
}
