// The query's rows. Each shard stores its own, cut to what the result can need, and the first one merges them.

import type { Output } from "../../../codegen/ir/plan.js";
import type { Operand } from "../../../runtime/operators/operand.js";
import type { Clause } from "../../plan/logic.js";
import { decode } from "../layout/encoding.js";
import { type Column, call, type Int, not, type Text, ZERO } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { passed, type Select, type SortKey, type Source, select } from "../sql/statements.js";
import { Aggregator } from "./aggregates.js";
import type { Context } from "./body.js";
import { isDeferred, type Translated, translate, translateOrDefer } from "./expressions.js";
import { itemFor, selectFrom } from "./flows.js";
import { anyFault, type Outcome } from "./outcomes.js";
import { selection } from "./selection.js";
import { countOf } from "./subqueries.js";

/** Computes a column's value from a row's cells, which are encoded values. */
export type Reader = (cells: readonly string[]) => Operand;

export interface OutputPlan {
  /** Gives each shard's number of rows, and the number of a failure in them, or 0. */
  readonly summary: Select;
  /** Run on one shard. A guard has none. */
  readonly rows?: Select;
  readonly offset: number;
  readonly limit: number;
  readonly columns: readonly { readonly name: string; readonly read: Reader }[];
}

/** Stands for no limit. No layer has more rows, and an offset plus a limit is still a safe integer. */
const MOST_ROWS = 2 ** 50;

/** Collects the cells that the client needs for each column. */
class Cells {
  readonly values: Text[] = [];

  constructor(private readonly context: Context) {}

  /** A column's failure fails the query. That of a deferred operation's operand is fetched, as it may be overruled. */
  reader(translated: Translated, isOperand: boolean): Reader {
    if (isDeferred(translated)) {
      const operands = translated.operands.map((operand) => this.reader(operand, true));
      return (cells) => translated.evaluate(operands.map((read) => read(cells)));
    }
    const { known, bytes, fault } = translated;
    if (isOperand && known) return () => known.operand;
    const value = this.values.push(bytes) - 1;
    const read: Reader = (cells) => (cells[value] === "" ? undefined : decode(cells[value]));
    if (!isOperand || fault === ZERO) return read;
    const failure = this.values.push(fn.decimal(fault)) - 1;
    return (cells) => this.context.faults.list[Number(cells[failure]) - 1] ?? read(cells);
  }
}

function summaryOf(from: Source, fault: Int, { script }: Context): Select {
  const numbers = [call("count", "Int", []), call("max", "Int", [fault])];
  return select(
    numbers.map((number) => ({ value: fn.decimal(number), as: script.column("String") })),
    from,
  );
}

export function translateOutput(clause: Clause<Output>, context: Context): OutputPlan {
  const { script, run } = context;
  const { sink } = clause;
  const { body, fault: keyFault } = selection(clause, context);
  const translated = sink.columns.map(({ value }) => (sink.distinct ? translate : translateOrDefer)(value, body));
  const keys = sink.order.map(({ value }) => translate(value, body));
  const isGuard = sink.columns.length === 0;
  const identity = isGuard ? (sink.distinct ?? []).map((value) => translate(value, body)) : [];
  const exact = translated.filter((each): each is Outcome => !isDeferred(each));
  const cells = new Cells(context);
  const columns = sink.columns.map(({ name }, i) => ({ name, read: cells.reader(translated[i], false) }));

  let { flow } = body;
  let fault = anyFault([keyFault, ...[...exact, ...keys].map((outcome) => outcome.fault)]);
  let values = isGuard ? identity.map(({ bytes }) => bytes) : [...cells.values, ...keys.map(({ bytes }) => bytes)];
  if (sink.distinct) {
    const aggregator = new Aggregator(context);
    fault = aggregator.anyFault(fault);
    const groups = aggregator.group(flow, values);
    flow = groups.flow;
    values = [...groups.keys];
  }

  const offset = Math.min(MOST_ROWS, countOf(sink.offset, context) ?? 0);
  const limit = Math.min(MOST_ROWS, countOf(sink.limit, context) ?? MOST_ROWS);
  const faultColumn = script.column("Int");
  const items = (isGuard ? [] : values).map((value) => itemFor(value, script.column("String")));
  const rows = selectFrom(flow, [...items, itemFor(fault, faultColumn)]);
  // One row past `maxRows` shows that there are too many. ClickHouse 18.16 takes `LIMIT 0` for no limit.
  const most = offset + Math.min(limit, isGuard ? MOST_ROWS : Math.floor(run.maxRows) + 1);
  const cut = most < MOST_ROWS ? Math.max(1, most) : undefined;
  if (isGuard) return { summary: summaryOf({ ...rows, limit: cut }, faultColumn, context), offset, limit, columns };

  const stored = items.map(({ as }) => as);
  const shown = stored.slice(0, cells.values.length);
  const byKey = (key: Text, i: number): SortKey[] => [
    { value: not(fn.notEmpty(key)) },
    { value: key, descending: sink.order[i].descending },
  ];
  // Sorting by every cell gives the same order each time.
  const orderBy = [...stored.slice(shown.length).flatMap(byKey), ...shown.map((value) => ({ value }))];
  const all: Column[] = [...stored, faultColumn];
  const best =
    limit <= run.maxRows && cut
      ? { ...select(passed(all), rows), orderBy: [{ value: faultColumn, descending: true }, ...orderBy] }
      : rows;
  const page = offset > 0 || limit < MOST_ROWS ? { offset, limit } : {};
  const table = script.table(all);
  script.add({ kind: "insert", table, select: { ...best, limit: cut } });
  return {
    summary: summaryOf({ kind: "table", table }, faultColumn, context),
    rows: { ...select(passed(shown), { kind: "table", table, isGlobal: true }), orderBy, ...page },
    offset,
    limit,
    columns,
  };
}
