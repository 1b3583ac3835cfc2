// Computes a large expression that is used twice in a subquery of its own. Written out at each use, the text would
// grow exponentially with the nesting, and ClickHouse 18.16 expands aliases in the same way.
//
//   SELECT f(big, big) FROM t   ->   SELECT f(s1, s1) FROM (SELECT big AS s1 FROM t)

import { memo } from "../../../runtime/memo.js";
import { type Column, call, depthOf, type Name, operandsOf, type Sql, type Type } from "./expressions.js";
import { leavesOf } from "./prune.js";
import { expressionsOf, type Item, passed, type Select, type Source, select } from "./statements.js";

const LARGEST_REPEATED = 60;
const DEEPEST_INLINE = 60;

interface Rewritten {
  readonly sql: Sql;
  /** The number of nodes in its text. */
  readonly size: number;
  /** The number of subqueries that must come before it. */
  readonly level: number;
  /** Its free variables: the parameters of enclosing lambdas that it reads. */
  readonly free: readonly Name[];
  readonly isConstant: boolean;
}

type NewColumn = <T extends Type>(type: T) => Column<T>;

function countUses(roots: readonly Sql[]): Map<Sql, number> {
  const uses = new Map<Sql, number>();
  const use = (node: Sql): unknown => uses.set(node, (uses.get(node) ?? 0) + 1);
  roots.forEach(use);
  // The iterator also visits the nodes that are added on the way, each once.
  for (const node of uses.keys()) operandsOf(node).forEach(use);
  return uses;
}

function withOperands(node: Sql, operands: readonly Sql[]): Sql {
  if (node.kind === "call") return call(node.name, node.type, operands);
  return node.kind === "lambda" ? { ...node, operands } : node;
}

class Sharing {
  /** The items of each subquery, innermost first. */
  readonly levels: Item[][] = [];
  private readonly done = new Map<Sql, Rewritten>();

  constructor(
    private readonly uses: ReadonlyMap<Sql, number>,
    private readonly newColumn: NewColumn,
  ) {}

  rewrite(node: Sql): Rewritten {
    return memo(this.done, node, () => {
      const inline = this.inline(node);
      const isRepeated = inline.size > LARGEST_REPEATED && (this.uses.get(node) ?? 0) > 1;
      const canMove = node.kind === "call" && inline.free.length === 0 && !inline.isConstant;
      if (!canMove || !(isRepeated || depthOf(inline.sql) > DEEPEST_INLINE)) return inline;
      const as = this.newColumn(node.type);
      this.levels[inline.level] ??= [];
      this.levels[inline.level].push({ value: inline.sql, as });
      return { ...inline, sql: as, size: 1, level: inline.level + 1 };
    });
  }

  private inline(node: Sql): Rewritten {
    const parts = operandsOf(node).map((operand) => this.rewrite(operand));
    const operands = parts.map(({ sql }) => sql);
    const free = node.kind === "parameter" ? [node.name] : [...new Set(parts.flatMap((part) => part.free))];
    return {
      sql: withOperands(node, operands),
      size: parts.reduce((size, part) => size + part.size, 1),
      level: parts.reduce((level, part) => Math.max(level, part.level), 0),
      free: node.kind === "lambda" ? free.filter((name) => !node.parameters.includes(name)) : free,
      isConstant: node.kind !== "column" && parts.every((part) => part.isConstant),
    };
  }
}

function shareInSource(source: Source, newColumn: NewColumn): Source {
  if (source.kind === "select") return share(source, newColumn);
  if (source.kind === "table" || source.kind === "one") return source;
  const left = share(source.left, newColumn);
  return source.kind === "array join"
    ? { ...source, left }
    : { ...source, left, right: share(source.right, newColumn) };
}

/** Leaves a grouping, a sort and a read of a table as they are: their expressions are small. */
export function share(query: Select, newColumn: NewColumn): Select {
  const from = shareInSource(query.from, newColumn);
  if (query.groupBy || query.orderBy || from.kind === "table") return { ...query, from };
  const sharing = new Sharing(countUses(expressionsOf(query)), newColumn);
  const items = query.items.map(({ value, as }) => ({ value: sharing.rewrite(value).sql, as }));
  const condition = query.where && sharing.rewrite(query.where).sql;
  const outer = { ...query, items, where: condition && isBool(condition) ? condition : undefined };

  const nest = (above: Select, level: number): Select => {
    if (level < 0) return { ...above, from };
    const own = sharing.levels[level];
    const { columns } = leavesOf(expressionsOf(above));
    for (const { as } of own) columns.delete(as);
    return { ...above, from: nest(select([...passed([...columns]), ...own], from), level - 1) };
  };
  return nest(outer, sharing.levels.length - 1);
}

const isBool = (sql: Sql): sql is Sql<"Bool"> => sql.type === "Bool";

/** How deep its `SELECT`s are nested. */
export function nestingOf(source: Source): number {
  if (source.kind === "select") return 1 + nestingOf(source.from);
  if (source.kind === "table" || source.kind === "one") return 0;
  return Math.max(nestingOf(source.left), source.kind === "array join" ? 0 : nestingOf(source.right));
}
