// A flow is a bag of rows that is spread over the shards. It moves between them by being stored in a scratch table on
// each, of which every shard then reads the rows that hash to it.

import {
  all,
  type Bool,
  type Column,
  type Int,
  SHARD,
  type Sql,
  type Text,
  type Texts,
  TRUE,
} from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { leavesOf } from "../sql/prune.js";
import { nestingOf } from "../sql/share.js";
import { type Item, isRowOf, passed, type Select, type Source, select, type Table } from "../sql/statements.js";
import type { Script } from "./script.js";

/** Estimates, which choose between plans that give the same answer. */
export interface Size {
  readonly rows: number;
  /** The selectivity of the conditions so far. */
  readonly share: number;
  /** Set if it comes from a relation, for which there are no statistics. */
  readonly isGuess?: boolean;
}

/** How a flow reads a scratch table. */
interface Stored {
  readonly table: Table;
  readonly items: readonly Item[];
  /** The table's column for each expression that it holds. */
  readonly columns: ReadonlyMap<Sql, Column>;
  readonly isGlobal?: boolean;
  readonly where?: Bool;
}

/** Every operation but grouping passes all columns on under their names, so expressions over them stay valid. */
export interface Flow {
  readonly from: Source;
  readonly columns: readonly Column[];
  /** The conditions that are not applied to `from` yet. */
  readonly where: readonly Bool[];
  /** What is hashed to pick a row's shard, if that is known. With nothing to hash, all rows are on the first. */
  readonly partition?: readonly Text[];
  readonly size: Size;
  /** Whether it changes from one round of a fixpoint to the next. */
  readonly varies: boolean;
  readonly stored?: Stored;
  /** Set if `key` is a primary key. `find` gives a replacement for `from` that reads only the rows with those keys. */
  readonly index?: { readonly key: Text; readonly find: (keys: Select) => Source };
}

interface StoredFlow extends Flow {
  readonly stored: Stored;
}

/** Deeper joins are cut into several statements. */
const DEEPEST_JOIN = 12;

const ON_FIRST_SHARD = fn.equals(SHARD, 0);

/** One row without columns. */
export const UNIT: Flow = {
  from: { kind: "one" },
  columns: [],
  where: [ON_FIRST_SHARD],
  partition: [],
  size: { rows: 1, share: 1 },
  varies: false,
};

export function filtered(flow: Flow, condition: Bool, selectivity = 1): Flow {
  if (condition === TRUE) return flow;
  const { rows, share } = flow.size;
  const size = { ...flow.size, rows: Math.max(1, rows * selectivity), share: share * selectivity };
  return { ...flow, where: [...flow.where, condition], size };
}

/** An item of a `SELECT`. A constant is materialised. */
export function itemFor<C extends Column>(value: Sql, as: C): Item & { readonly as: C } {
  return { value: leavesOf([value]).columns.size > 0 ? value : fn.materialize(value), as };
}

/** The flow as a query of these items. */
export const selectFrom = ({ from, where }: Flow, items: readonly Item[]): Select =>
  select(items, from, where.length > 0 ? all(where) : undefined);

/** The flow as a query of its columns and some more. */
export const extended = (flow: Flow, items: readonly Item[]): Select =>
  selectFrom(flow, [...passed(flow.columns), ...items]);

const sourceOf = ({ table, isGlobal }: Stored): Source => ({ kind: "table", table, isGlobal });

function reading(flow: Omit<Flow, "from" | "columns">, stored: Stored): StoredFlow {
  const from = select(stored.items, sourceOf(stored), stored.where);
  return { ...flow, from, columns: stored.items.map(({ as }) => as), stored, index: undefined };
}

/** Reads a table into new columns. */
export function fromTable(
  table: Table,
  items: readonly Item[],
  flow: Pick<Flow, "partition" | "size" | "varies">,
): StoredFlow {
  const columns = new Map(items.flatMap(({ value, as }) => (value.kind === "column" ? [[as, value]] : [])));
  return reading({ ...flow, where: [] }, { table, items, columns });
}

/** Writes the rows to a scratch table, with a column for each key. */
function written(flow: Flow, keys: readonly Text[], script: Script, isSorted = false): StoredFlow {
  const columns = new Map<Sql, Column>(flow.columns.map((each) => [each, each]));
  const computed = [...new Set(keys)]
    .filter((key) => !columns.has(key))
    .map((key) => {
      const as = script.column("String");
      columns.set(key, as);
      return itemFor(key, as);
    });
  const table = script.buffer(extended(flow, computed), flow.varies, isSorted ? columns.get(keys[0]) : undefined);
  return reading({ ...flow, where: [] }, { table, items: passed(flow.columns), columns });
}

/** The flow as a read of a scratch table that holds the keys. */
export function stored(flow: Flow, keys: readonly Text[], script: Script): StoredFlow {
  const { stored: read } = flow;
  const holdsKeys = read !== undefined && keys.every((key) => read.columns.has(key));
  // Writing again pays if it drops rows, but not in every round.
  return holdsKeys && (flow.where.length === 0 || flow.varies)
    ? { ...flow, stored: read }
    : written(flow, keys, script);
}

/** Stores the rows where they are, sorted by the key, for the rounds of a fixpoint to look up. */
export function indexed(flow: Flow, key: Text, script: Script): Flow {
  const result = written(flow, [key], script, true);
  const read = result.stored;
  const find = (keys: Select): Source => select(read.items, sourceOf(read), isRowOf([columnIn(read, key)], keys));
  return { ...result, stored: undefined, index: { key, find } };
}

/** A query of some keys of a stored flow, ignoring its pending `where`. */
export function keysOf({ stored: read }: StoredFlow, keys: readonly Text[], script: Script): Select {
  const items = keys.map((key) => ({ value: columnIn(read, key), as: script.column("String") }));
  return select(items, sourceOf(read), read.where);
}

function columnIn({ columns }: Stored, key: Text): Text {
  const column = columns.get(key);
  if (column === undefined || !isText(column)) throw new Error("The table does not hold the key.");
  return column;
}

const isText = (sql: Sql): sql is Text => sql.type === "String";

/** The shard of a row. `push` computes the same for a resource's id. */
const shardOf = (keys: readonly Text[], shards: number): Int => fn.modulo(fn.murmurHash(fn.concat(keys)), shards);

/** Stores the flow, and has each shard read from all shards: its own part of `partition`, or without one every row. */
function readingAll(flow: Flow, partition: readonly Text[] | undefined, script: Script): Flow {
  const source = stored(flow, partition ?? [], script);
  const { stored: read } = source;
  const columns = partition?.map((key) => columnIn(read, key));
  const where = columns && (columns.length > 0 ? fn.equals(shardOf(columns, script.shards), SHARD) : ON_FIRST_SHARD);
  return reading({ ...source, partition }, { ...read, isGlobal: true, where });
}

export const isPartitionedBy = ({ partition }: Flow, keys: readonly Text[]): boolean =>
  partition?.length === keys.length && partition.every((key, i) => key === keys[i]);

/** Whether rows that agree in the keys are on one shard. */
export const isColocated = ({ partition }: Flow, keys: readonly Sql[], script: Script): boolean =>
  script.shards === 1 || (partition?.every((key) => keys.includes(key)) ?? false);

/** Moves each row to the shard that its keys hash to. */
export function shuffled(flow: Flow, keys: readonly Text[], script: Script): Flow {
  if (script.shards === 1 || isPartitionedBy(flow, keys)) return { ...flow, partition: keys };
  return readingAll(flow, keys, script);
}

/** Gives every shard all rows. The result can only be the right side of a join. */
export const broadcast = (flow: Flow, script: Script): Flow =>
  script.shards === 1 ? flow : readingAll(flow, undefined, script);

/** Finishes a flow whose `from` was just wrapped. If that is nested too deep, it is written to a scratch table. */
export function withBoundedDepth(flow: Omit<Flow, "where" | "stored">, script: Script): Flow {
  const result = { ...flow, where: [], stored: undefined };
  return nestingOf(flow.from) > DEEPEST_JOIN ? written(result, [], script) : result;
}

/** An estimate. */
const ELEMENTS_PER_ARRAY = 2;

/** One row for each element of the array. */
export function unnested(flow: Flow, elements: Texts, script: Script): { flow: Flow; element: Text } {
  const [array, element] = [script.column("Strings"), script.column("String")];
  const over = (from: Source): Source => ({
    kind: "array join",
    left: extended({ ...flow, from }, [itemFor(elements, array)]),
    array,
    element,
  });
  const { index } = flow;
  const result = {
    ...flow,
    from: over(flow.from),
    columns: [...flow.columns, element],
    size: { ...flow.size, rows: flow.size.rows * ELEMENTS_PER_ARRAY },
    index: index && { key: index.key, find: (keys: Select) => over(index.find(keys)) },
  };
  return { flow: withBoundedDepth(result, script), element };
}
