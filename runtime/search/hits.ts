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

/** Galloping search: the first position of an ascending range whose number is at least `target`, or `end`. */
export function seek(numbers: Int32Array, target: number, start: number, end: number): number {
  let low = start;
  let high = start;
  for (let step = 1; high < end && numbers[high] < target; step *= 2) {
    low = high + 1;
    high = Math.min(high + step, end);
  }
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}
