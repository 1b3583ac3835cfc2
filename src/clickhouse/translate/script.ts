import type { Span } from "../../../runtime/errors.js";
import { notSupported } from "../errors.js";
import { tableOf } from "../layout/tables.js";
import { type Column, column, Name, type Type } from "../sql/expressions.js";
import { Pruner } from "../sql/prune.js";
import { nestingOf, share } from "../sql/share.js";
import type { ScratchTable, Select, Statement, Table } from "../sql/statements.js";

/** Runs `merge`, and then `derive` and `merge` again until the `deltas` are empty. */
export interface Fixpoint {
  readonly kind: "fixpoint";
  readonly relation: string;
  readonly merge: readonly Statement[];
  readonly deltas: readonly Table[];
  readonly derive: readonly Statement[];
}

/** A statement runs on all shards at once, and has ended on all before the next step starts. */
export type Step =
  | Statement
  | Fixpoint
  /** Counts a relation's tuples against `maxFacts`. */
  | { readonly kind: "count"; readonly relation: string; readonly table: Table };

/** A server recurses over subqueries, and ClickHouse 18.16 crashes on a stack overflow. */
const DEEPEST_NESTING = 80;

/** Collects a query's steps and scratch tables. */
export class Script {
  /** The place of the clause that is being translated. */
  at: Span | undefined;
  private readonly steps: Step[] = [];
  private readonly tables: ScratchTable[] = [];
  /** The tables that pass rows from one statement to another, and so need only the columns that are read. */
  private readonly buffers = new Set<Table>();
  private readonly places = new Map<Step, Span | undefined>();
  private loop: Statement[] | undefined;
  private columns = 0;

  constructor(
    private readonly job: string,
    readonly shards: number,
  ) {}

  readonly column = <T extends Type>(type: T): Column<T> => column(new Name(`c${++this.columns}`), type);

  table(columns: readonly Column[], sortedBy?: Column): ScratchTable {
    const table = { ...tableOf(this.job, `t${this.tables.length + 1}`), columns, sortedBy };
    this.tables.push(table);
    return table;
  }

  add(step: Step): void {
    this.places.set(step, this.at);
    if (this.loop && step.kind !== "fixpoint" && step.kind !== "count") this.loop.push(step);
    else this.steps.push(step);
  }

  /** Stores the query's rows: in every round if they vary, and otherwise once, before the loop. */
  buffer(select: Select, varies: boolean, sortedBy?: Column): ScratchTable {
    const table = this.table(
      select.items.map(({ as }) => as),
      sortedBy,
    );
    const insert: Statement = { kind: "insert", table, select };
    this.buffers.add(table);
    this.places.set(insert, this.at);
    if (varies && this.loop) this.loop.push({ kind: "truncate", table }, insert);
    else this.steps.push(insert);
    return table;
  }

  /** The statements that `build` adds, to be run in every round. */
  repeated(build: () => void): Statement[] {
    const statements: Statement[] = [];
    this.loop = statements;
    build();
    this.loop = undefined;
    return statements;
  }

  /** Makes the steps, and the query that the client reads after them, ready to print. */
  finish(last: Select): { tables: ScratchTable[]; steps: Step[]; last: Select } {
    const pruner = new Pruner();
    const narrowed = new Map<Table, ScratchTable>();
    const statement = (step: Statement): Statement => {
      if (step.kind !== "insert") return step;
      const wanted = this.buffers.has(step.table) ? pruner.readFrom(step.table) : undefined;
      if (step.table.sortedBy) wanted?.add(step.table.sortedBy);
      const select = this.shared(pruner.prune(step.select, wanted), this.places.get(step));
      if (wanted) narrowed.set(step.table, { ...step.table, columns: select.items.map(({ as }) => as) });
      return { ...step, select };
    };
    // The pruner must see the readers of a table before its writer.
    const backwards = <T, R>(items: readonly T[], change: (item: T) => R): R[] =>
      items.toReversed().map(change).reverse();

    const lastPruned = this.shared(pruner.prune(last), this.at);
    const steps = backwards(this.steps, (step): Step => {
      if (step.kind === "count") return step;
      if (step.kind !== "fixpoint") return statement(step);
      return { ...step, derive: backwards(step.derive, statement), merge: backwards(step.merge, statement) };
    });
    return { tables: this.tables.map((table) => narrowed.get(table) ?? table), steps, last: lastPruned };
  }

  private shared(query: Select, at: Span | undefined): Select {
    const result = share(query, this.column);
    if (nestingOf(result) <= DEEPEST_NESTING) return result;
    throw notSupported("This body", "Its expressions are nested too deep for one SQL statement.", at);
  }
}
