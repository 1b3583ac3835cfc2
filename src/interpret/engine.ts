import { defineCallingQuery } from "../../runtime/calls/query.js";
import type { Task } from "../../runtime/calls/tasks.js";
import type { Layer } from "../../runtime/layer.js";
import { memo } from "../../runtime/memo.js";
import type { Query } from "../../runtime/query/query.js";
import type { Outcome } from "../../runtime/query/result.js";
import type { Program } from "../check/checked.js";
import { describe, namesOf } from "../check/describe.js";
import { Budget } from "./budget.js";
import type { Context } from "./context.js";
import { shaperOf } from "./document.js";
import { Graph } from "./graph.js";
import { Hops } from "./hops.js";
import { subqueryEvaluator } from "./subqueries.js";

const graphs = new WeakMap<Layer, Graph>();

/**
 * Makes a query of `answer`.
 * The runtime's wrapper links names, reads parameters and drives calls to the caller's code.
 */
export function engineOf(
  program: Program,
  file: string | undefined,
  answer: (context: Context) => Task<Outcome>,
  maxSteps?: number,
): Query {
  const description = { ...describe(program, file), ...namesOf(program), shaper: shaperOf(program) };
  return defineCallingQuery(description, ({ layer, linked }) => (values, run) => {
    const graph = memo(graphs, layer, () => new Graph([...layer.resources()]));
    const parameters = new Map(program.parameters.map(({ name }, i) => [name, values[i] ?? undefined]));
    const budget = new Budget(run, maxSteps);
    return answer({
      program,
      layer,
      linked,
      run,
      budget,
      uncertainty: { rounding: 0 },
      parameters,
      graph,
      hops: new Hops(graph, budget),
      relations: new Map(),
      scores: [],
      subquery: subqueryEvaluator(),
    });
  });
}
