import type { Layer } from "../../../runtime/layer.js";
import type { Params, QueryOptions } from "../../../runtime/query/options.js";
import type { Resource } from "../../../runtime/values.js";
import type { Program, Query } from "../../check/checked.js";
import { exceeded } from "../../interpret/budget.js";
import type { Candidate, Selector } from "../../interpret/candidates.js";
import { countOf, type Leeway } from "../../interpret/context.js";
import { engineOf } from "../../interpret/engine.js";
import { selectorOf, visitCandidates } from "../../interpret/result.js";
import { sizeOf } from "../../interpret/values.js";

/** All that the interpreter finds before it sorts and cuts: enough to tell every answer that the language allows. */
export interface Survey {
  readonly query: Query;
  readonly selector: Selector;
  readonly leeway: Leeway;
  readonly candidates: readonly Candidate[];
  readonly top: number;
  readonly offset: number;
  readonly limit: number;
  /** The IRIs of the `RETURN` classes. */
  readonly classes: readonly string[];
  readonly commits: readonly Resource[];
}

/** Comparing makes several copies of each row. `maxRows` bounds those of small rows, and this what larger ones add. */
const MAX_COMPARED_BYTES = 2 ** 27;
const SMALL_ROW_BYTES = 512;

export interface SurveyOptions extends QueryOptions {
  /** The most steps that the interpreter may take. Unlike a time-out, it gives the same verdict on any machine. */
  readonly maxSteps?: number;
}

export function survey(program: Program, layer: Layer, params?: Params, options: SurveyOptions = {}): Promise<Survey> {
  const { query } = program;
  const selector = selectorOf(query);
  const { maxSteps, ...given } = options;
  return new Promise((resolve, reject) => {
    const engine = engineOf(
      program,
      undefined,
      function* (context) {
        const { run, budget, linked, leeway } = context;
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
          leeway,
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
