import type { Layer } from "../layer.js";
import type { Row } from "../values.js";
import type { Description, ParameterValues } from "./description.js";
import { type Instance, Instances, type Program } from "./instances.js";
import type { Params, QueryOptions } from "./options.js";
import { readParameters } from "./parameters.js";
import { type Outcome, QueryResult, type Result } from "./result.js";
import { Run } from "./run.js";

/** The parameters may be left out when none is required. */
type Arguments<P> =
  Record<never, never> extends P ? [params?: P, options?: QueryOptions] : [params: P, options?: QueryOptions];

/** A query, ready to run on any layer. */
export interface Query<P = Params, R = Row> {
  (layer: Layer, ...rest: Arguments<P>): Result<R>;
  /** The same, awaiting what institutions, components and embedders return. */
  async(layer: Layer, ...rest: Arguments<P>): Promise<Result<R>>;
  /** The first 16 hex digits of the SHA-256 of the query's text. */
  readonly fingerprint: string;
  /** The parameters' names, in order of first use. */
  readonly parameters: readonly string[];
}

type Call<T> = (layer: Layer, params?: Params, options?: QueryOptions) => T;

const NO_OPTIONS: QueryOptions = {};

/** The plain call of a query. */
export function plainCall<T>(
  description: Description,
  instances: Instances<T>,
  complete: (execute: Instance<T>["execute"], params: ParameterValues, run: Run) => Outcome,
): Call<Result> {
  return (layer, params, options) => {
    let run: Run | undefined;
    try {
      const instance = instances.take(layer);
      try {
        run = new Run(options ?? NO_OPTIONS);
        const values = readParameters(description.parameters, params);
        return new QueryResult(complete(instance.execute, values, run), description, instance.view, run, values);
      } finally {
        instance.busy = false;
      }
    } catch (error) {
      throw instances.explain(run ? run.explain(error) : error);
    }
  };
}

export function assemble(description: Description, plain: Call<Result>, awaiting: Call<Promise<Result>>): Query {
  Object.freeze(description.columns);
  return Object.assign(plain, {
    async: awaiting,
    fingerprint: description.fingerprint,
    parameters: Object.freeze(description.parameters.map(({ name }) => name)),
  });
}

function countingFirst(execute: Instance<Outcome>["execute"], params: ParameterValues, run: Run): Outcome {
  const outcome = execute(params, run);
  return run.mustRepeat(outcome) ? execute(params, run) : outcome;
}

/** A query that never calls out. */
export function defineQuery(description: Description, program: Program<Outcome>): Query {
  const plain = plainCall(description, new Instances(description, program), countingFirst);
  return assemble(description, plain, async (layer, params, options) => plain(layer, params, options));
}
