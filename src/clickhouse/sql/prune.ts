// Drops the columns that nothing reads, so that the translation can pass every column along.
//
//   SELECT a FROM (SELECT x AS a, y AS b FROM t)   ->   SELECT a FROM (SELECT x AS a FROM t)

import { memo } from "../../../runtime/memo.js";
import { type Column, column, Name, operandsOf, type Sql, TRUE } from "./expressions.js";
import { materialize } from "./functions.js";
import { expressionsOf, type Item, type Select, type Source, type Table } from "./statements.js";

/** A `SELECT` needs an item, even if only its rows are counted. */
const PLACEHOLDER: Item = { value: materialize(TRUE), as: column(new Name("unused"), "Bool") };

/** The columns that the expressions read, and their subqueries. */
export function leavesOf(roots: readonly Sql[]): { columns: Set<Column>; subqueries: Select[] } {
  const leaves = { columns: new Set<Column>(), subqueries: [] as Select[] };
  const nodes = new Set(roots);
  for (const node of nodes) {
    if (node.kind === "column") leaves.columns.add(node);
    else if (node.kind === "subquery") leaves.subqueries.push(node.select);
    else for (const operand of operandsOf(node)) nodes.add(operand);
  }
  return leaves;
}

/** Prune the queries that read a table before the one that writes it, which needs to know what they read. */
export class Pruner {
  private readonly reads = new Map<Table, Set<Column>>();

  /** The columns of the table that the pruned queries read. */
  readFrom(table: Table): Set<Column> {
    return memo(this.reads, table, () => new Set());
  }

  /** Keeps the `wanted` items; by default all. */
  prune(query: Select, wanted?: ReadonlySet<Column>): Select {
    const kept = query.items.filter(({ as }) => wanted?.has(as) ?? true);
    const narrowed = { ...query, items: kept.length > 0 ? kept : [PLACEHOLDER] };
    const { columns, subqueries } = leavesOf(expressionsOf(narrowed));
    // Subqueries are built narrow, so only their reads are noted.
    for (const subquery of subqueries) this.prune(subquery);
    return { ...narrowed, from: this.source(query.from, columns) };
  }

  private source(source: Source, wanted: Set<Column>): Source {
    switch (source.kind) {
      case "one":
        return source;
      case "select":
        return this.prune(source, wanted);
      case "table":
        for (const each of wanted) this.readFrom(source.table).add(each);
        return source;
      case "array join":
        return { ...source, left: this.prune(source.left, wanted.add(source.array)) };
      default:
        for (const key of source.using) wanted.add(key);
        return { ...source, left: this.prune(source.left, wanted), right: this.prune(source.right, wanted) };
    }
  }
}
