// Runs a translated query. The client only starts statements and reads counts, until it fetches the result.

import { failure } from "../../runtime/errors.js";
import { keep, reserve } from "../../runtime/memory.js";
import { must } from "../../runtime/operators/operand.js";
import type { Outcome } from "../../runtime/query/result.js";
import { type Run, tooManyRows } from "../../runtime/query/run.js";
import { put, type Row } from "../../runtime/values.js";
import type { Job } from "./cluster/job.js";
import { type Printable, print, type Site, sql } from "./sql/print.js";
import type { Table } from "./sql/statements.js";
import type { SqlPlan } from "./translate/index.js";
import type { Fixpoint, Step } from "./translate/script.js";

/** What an empty row is taken to cost, for the memory meter. */
const ROW_BYTES = 64;

const countOf = (table: Table): Printable => sql`SELECT toString(count()) FROM ${table}`;

/** The planner names its own relations after the user's, with a suffix after `.` or `#`. */
const nameOf = (relation: string): string => relation.split(/[.#]/)[0];

export class Driver {
  private facts = 0;

  constructor(
    private readonly job: Job,
    private readonly run: Run,
    private readonly maxRounds: number,
  ) {}

  async execute(plan: SqlPlan): Promise<Outcome> {
    const { job, run } = this;
    for (const table of plan.tables) {
      job.own(table);
      await job.everywhere({ kind: "create", table });
    }
    await this.steps(plan.steps);
    run.deriving = undefined;

    const summaries = await job.gather(plan.summary, 2);
    for (const [, fault] of summaries) must(plan.faults[Number(fault) - 1]);
    const found = summaries.reduce((sum, [count]) => sum + Number(count), 0);
    const count = Math.min(plan.limit, Math.max(0, found - plan.offset));
    if (plan.rows === undefined) return count;
    if (count > run.maxRows) throw tooManyRows(run.maxRows);

    const rows: Row[] = [];
    const onRows = (some: string[][]): void => {
      for (const cells of some) rows.push(rowOf(cells, plan));
    };
    if (count > 0) await job.send(job.shards[0], plan.rows, { width: plan.rows.items.length, onRows });
    if (rows.length !== count) throw job.shards[0].fault("server_error", `sent ${rows.length} of the ${count} rows.`);
    return rows;
  }

  private async steps(steps: readonly Step[]): Promise<void> {
    for (const step of steps) {
      if (step.kind === "fixpoint") await this.fixpoint(step);
      else if (step.kind === "count") await this.countFacts([step.table], step.relation);
      else await this.job.everywhere(step);
    }
  }

  private async fixpoint({ relation, merge, deltas, derive }: Fixpoint): Promise<void> {
    for (let round = 0; ; round++) {
      await this.steps(merge);
      if ((await this.countFacts(deltas, relation)) === 0) break;
      if (round >= this.maxRounds) {
        const message = `The recursion takes more than ${this.maxRounds} rounds, the limit \`maxRounds\`.`;
        throw failure("evaluation", "limit_exceeded", message);
      }
      await this.steps(derive);
    }
    this.run.deriving = undefined;
  }

  private async countFacts(tables: readonly Table[], relation: string): Promise<number> {
    let count = 0;
    for (const table of tables) count += await this.job.total(countOf(table));
    this.facts += count;
    this.run.deriving = nameOf(relation);
    this.run.derive(this.facts);
    return count;
  }
}

function rowOf(cells: readonly string[], { columns }: SqlPlan): Row {
  reserve(ROW_BYTES);
  const row: Row = {};
  for (const { name, read } of columns) {
    const value = keep(must(read(cells)));
    if (value !== undefined) put(row, name, value);
  }
  return row;
}

/** The statements that `execute` would send, as an SQL script. */
export function printPlan(plan: SqlPlan, site: Site): string {
  const text = (statement: Printable): string => `${print(statement, site)};`;
  const step = (each: Step): string[] => {
    if (each.kind === "count") return [text(countOf(each.table))];
    if (each.kind !== "fixpoint") return [text(each)];
    return [
      `-- A round of the recursion ${JSON.stringify(nameOf(each.relation))} starts here.`,
      ...each.merge.map(text),
      "-- The recursion ends if these are 0 on every shard.",
      ...each.deltas.map(countOf).map(text),
      ...each.derive.map(text),
      "-- The round ends here.",
    ];
  };
  const sections = [
    "-- Every shard runs each statement, with its number for {shard}.",
    plan.tables.map((table) => text({ kind: "create", table })).join("\n"),
    ...plan.steps.flatMap(step),
    "-- The number of rows, and of a failure among them.",
    text(plan.summary),
    ...(plan.rows ? ["-- The first shard merges the rows.", text(plan.rows)] : []),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}
