import type { Task } from "../calls/tasks.js";
import type { Run } from "../query/run.js";
import type { View } from "../query/view.js";
import type { Value } from "../values.js";
import { searchText } from "./bm25.js";
import { nearness } from "./distances.js";
import { documentsOf } from "./documents.js";
import { FusedRanking } from "./fusion.js";
import { best } from "./hits.js";
import { Model } from "./model.js";
import { IndexRanking, type Ranking } from "./ranking.js";
import { textIndexOf } from "./text-index.js";
import { vectorsOf } from "./vector-index.js";

export type { Ranking };

const DEFAULT_K = 60;
const DEFAULT_VECTOR_LIMIT = 200;

/** Answers the query's n-th `~` for one run. `text` is a string, and `top` is the count after `TOP`, or 0. */
export function* rank(layer: View, searchIndex: number, text: Value, top: number, run: Run): Task<Ranking> {
  const search = layer.linked.searches[searchIndex];
  const { k = DEFAULT_K, limit } = search;
  const query = String(text);
  const { lineage } = layer.layer.version;
  const rankings: IndexRanking[] = [];

  if (search.text) {
    const documents = documentsOf(layer.store, search.text.key);
    const hits = searchText(textIndexOf(documents, search.text, lineage, run), query, run);
    rankings.push(new IndexRanking(documents, best(limit ?? Infinity, hits.scores, hits.documents), k));
  }

  if (search.vector) {
    const model = new Model(search.vector, search.at, run);
    // The query is embedded first, so that an embedder of the wrong size fails before the index is allocated.
    const vector = yield* model.vectors(1, () => model.embedder([query]));
    const documents = documentsOf(layer.store, search.vector.key);
    const scores = nearness(yield* vectorsOf(documents, model, lineage), vector, search.vector.distance, run);
    rankings.push(new IndexRanking(documents, best(limit ?? Math.max(DEFAULT_VECTOR_LIMIT, top), scores), k));
  }

  return rankings.length === 1 ? rankings[0] : new FusedRanking(rankings[0], rankings[1], layer.store.dictionary);
}
