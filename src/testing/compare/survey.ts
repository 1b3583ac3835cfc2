import type { Layer } from "../../../runtime/layer.js";
import type { Params, QueryOptions } from "../../../runtime/query/options.js";
import type { Resource } from "../../../runtime/values.js";
import type { Program, Query } from "../../check/checked.js";
import { type Candidate, visitCandidates } from "../../interpret/candidates.js";
import { countOf } from "../../interpret/context.js";
import { engineOf } from "../../interpret/engine.js";
import { hold } from "../../interpret/limits.js";

/** All that the interpreter finds before it sorts and cuts: enough to tell every answer that the language allows. */
export interface Survey {
  readonly query: Query;
  readonly candidates: readonly Candidate[];
  readonly top: number;
  readonly offset: number;
  readonly limit: number;
  /** The IRIs of the `RETURN` classes. */
  readonly classes: readonly string[];
  readonly commits: readonly Resource[];
}

export function survey(program: Program, layer: Layer, params?: Params, options?: QueryOptions): Promise<Survey> {
  const { query } = program;
  return new Promise((resolve, reject) => {
    const engine = engineOf(program, undefined, function* (context) {
      const { run, linked } = context;
      const candidates: Candidate[] = [];
      yield* visitCandidates((candidate) => {
        hold(candidates.push(candidate), run);
        return true;
      }, context);
      const [top = Infinity, offset = 0, limit = Infinity] = [query.top, query.offset, query.limit].map((count) =>
        countOf(count, context),
      );
      resolve({ query, candidates, top, offset, limit, classes: linked.classes.result, commits: run.commits });
      return 0;
    });
    engine.async(layer, params, options).catch(reject);
  });
}
