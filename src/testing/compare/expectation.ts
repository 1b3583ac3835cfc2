import type { Layer } from "../../../runtime/layer.js";
import type { Params, QueryOptions } from "../../../runtime/query/options.js";
import type { Resource } from "../../../runtime/values.js";
import type { Program, Query } from "../../check/checked.js";
import { exceeded } from "../../interpret/budget.js";
import type { Candidate, Selector } from "../../interpret/candidates.js";
import { countOf, type Uncertainty } from "../../interpret/context.js";
import { engineOf } from "../../interpret/engine.js";
import { selectorOf, visitCandidates } from "../../interpret/result.js";
import { sizeOf } from "../../interpret/values.js";

/** The interpreter's rows before it sorts and cuts them, from which every answer that the language allows follows. */
export interface Expectation {
  readonly query: Query;
  readonly selector: Selector;
  readonly uncertainty: Uncertainty;
  readonly candidates: readonly Candidate[];
  readonly top: number;
  readonly offset: number;
  readonly limit: number;
  /** The IRIs of the `RETURN` classes. */
  readonly classes: readonly string[];
  readonly commits: readonly Resource[];
}

/**
 * Comparing makes several copies of each row.
 * `maxRows` limits their number, and this the bytes beyond `SMALL_ROW_BYTES` in each.
 */
const MAX_COMPARED_BYTES = 2 ** 27;
const SMALL_ROW_BYTES = 512;

export interface ExpectationOptions extends QueryOptions {
  /** The most steps that the interpreter may take. Unlike a time-out, it gives the same verdict on any machine. */
  readonly maxSteps?: number;
}

export function expectationOf(
  program: Program,
  layer: Layer,
  params?: Params,
  options: ExpectationOptions = {},
): Promise<Expectation> {
  const { query } = program;
  const selector = selectorOf(query);
  const { maxSteps, ...given } = options;
  return new Promise((resolve, reject) => {
    const engine = engineOf(
      program,
      undefined,
      function* (context) {
        const { run, budget, linked, uncertainty } = context;
        const candidates: Candidate[] = [];
        let bytes = 0;
        yield* visitCandidates(
          selector,
          (candidate) => {
            const size = sizeOf(candidate.cells);
            bytes += Math.max(size - SMALL_ROW_BYTES, 0);
            if (bytes > MAX_COMPARED_BYTES) throw exceeded("The rows are too large to compare.");
            budget.hold(candidates.push(candidate), size + sizeOf(candidate.keys));
            return true;
          },
          context,
        );
        const [top = Infinity, offset = 0, limit = Infinity] = [query.top, query.offset, query.limit].map((count) =>
          countOf(count, context),
        );
        resolve({
          query,
          selector,
          uncertainty,
          candidates,
          top,
          offset,
          limit,
          classes: linked.classes.result,
          commits: run.commits,
        });
        return 0;
      },
      maxSteps,
    );
    engine.async(layer, params, given).catch(reject);
  });
}
