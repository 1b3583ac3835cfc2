import type { Description, ParameterValues } from "../query/description.js";
import { type Instance, Instances, type Program } from "../query/instances.js";
import { readParameters } from "../query/parameters.js";
import { assemble, plainCall, type Query } from "../query/query.js";
import { type Outcome, QueryResult } from "../query/result.js";
import { Run } from "../query/run.js";
import { drive, driveAsync, type Task } from "./tasks.js";

/** A very large result is only counted by the first run, and built by a second. */
function* countingFirst(execute: Instance<Task<Outcome>>["execute"], params: ParameterValues, run: Run): Task<Outcome> {
  const outcome = yield* execute(params, run);
  return run.mustRepeat(outcome) ? yield* execute(params, run) : outcome;
}

/** A query that may call institutions or embedders. */
export function defineCallingQuery(description: Description, program: Program<Task<Outcome>>): Query {
  const instances = new Instances(description, program);
  const plain = plainCall(description, instances, (execute, params, run) =>
    drive(countingFirst(execute, params, run), run),
  );
  return assemble(description, plain, async (layer, params, options) => {
    let run: Run | undefined;
    try {
      const instance = instances.take(layer);
      try {
        run = new Run(options ?? {});
        const values = readParameters(description.parameters, params);
        const task = countingFirst(instance.execute, values, run);
        return new QueryResult(await driveAsync(task, run), description, instance.view, run, values);
      } finally {
        instance.busy = false;
      }
    } catch (error) {
      throw instances.explain(run ? run.explain(error) : error);
    }
  });
}
