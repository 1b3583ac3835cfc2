// From the planner's logic to the statements that the shards run.

import type { Output } from "../../../codegen/ir/plan.js";
import type { Fault } from "../../../runtime/operators/operand.js";
import { originOf } from "../../blueprint.js";
import type { Program } from "../../check/checked.js";
import { Dependencies } from "../../plan/dependencies.js";
import { logicOf, type PlanOptions } from "../../plan/index.js";
import type { Clause } from "../../plan/logic.js";
import { notSupported } from "../errors.js";
import type { ScratchTable } from "../sql/statements.js";
import type { Context } from "./body.js";
import { Faults } from "./outcomes.js";
import { type OutputPlan, translateOutput } from "./output.js";
import { Relations } from "./relations.js";
import { Script, type Step } from "./script.js";
import { translateSubquery } from "./subqueries.js";

export interface SqlPlan extends OutputPlan {
  readonly tables: readonly ScratchTable[];
  readonly steps: readonly Step[];
  /** The failures, by their number less one. */
  readonly faults: readonly Fault[];
}

export interface Target extends Pick<Context, "directory" | "view" | "run" | "parameters"> {
  /** The id that the scratch tables are named after. */
  readonly job: string;
  readonly shards: number;
}

/** Refuses `FIBER`, institutions' calls and `~`, which can run only in memory. It needs no layer. */
export function refuseCalls({ query, institutions, searches }: Program): void {
  const fiber = query.body.stages[0].fiber;
  if (fiber) throw notSupported("`FIBER`", "The servers cannot call your code.", fiber.at);
  const [call] = institutions.calls;
  if (call) throw notSupported("An institution's call", "The servers cannot call your code.", call.at);
  const [search] = searches;
  if (search) throw notSupported("`~`", "Its indexes exist only in memory.", search.at);
}

export function translateProgram(program: Program, target: Target, options?: PlanOptions): SqlPlan {
  const logic = logicOf(program, options);
  const query = logic.stages.find((stage): stage is Clause<Output> => stage.sink.kind === "output");
  if (query === undefined) throw new Error("The plan has no output.");
  const dependencies = new Dependencies(logic, [query]);
  const script = new Script(target.job, target.shards);
  const context: Context = {
    ...target,
    script,
    faults: new Faults(),
    relation: (name, isDelta) => relations.read(name, isDelta),
    subquery: (call, outer) => translateSubquery(call, dependencies.subquery(call.name), outer),
  };
  const relations: Relations = new Relations(dependencies, context, (name) => originOf(program, name));
  relations.translate();
  script.at = originOf(program, undefined);
  const output = translateOutput(query, context);
  const { tables, steps, last } = script.finish(output.summary);
  return { ...output, summary: last, tables, steps, faults: context.faults.list };
}
