import { LazyOrder } from "./lazy-order.js";

/** The documents that an index found, ascending, and their scores. Higher is better. */
export interface Hits {
  readonly documents: Int32Array;
  readonly scores: Float64Array;
}

/** The `limit` best of one score for each document. `documents` is left out when all were scored. */
export function best(limit: number, scores: Float64Array, documents?: Int32Array): Hits {
  if (documents && scores.length <= limit) return { documents, scores };
  const kept = new LazyOrder(scores).first(Math.min(limit, scores.length));
  const hits = { documents: new Int32Array(kept.length), scores: new Float64Array(kept.length) };
  for (let i = 0; i < kept.length; i++) {
    hits.documents[i] = documents ? documents[kept[i]] : kept[i];
    hits.scores[i] = scores[kept[i]];
  }
  return hits;
}
