import type { Distance } from "../link/searches.js";
import type { Run } from "../query/run.js";

/** The documents' vectors. */
export interface Vectors {
  /** End to end. */
  readonly numbers: Float32Array;
  readonly squaredNorms: Float64Array;
}

/** The dot product of `query` and the vector at `offset`, summed in doubles. */
export function dot(query: Float32Array, numbers: Float32Array, offset: number): number {
  let sum = 0;
  for (let i = 0; i < query.length; i++) sum += query[i] * numbers[offset + i];
  return sum;
}

function squaredDistance(query: Float32Array, numbers: Float32Array, offset: number): number {
  let sum = 0;
  for (let i = 0; i < query.length; i++) {
    const difference = query[i] - numbers[offset + i];
    sum += difference * difference;
  }
  return sum;
}

/** Grows with the cosine. It takes no square root, whose rounding would tell [1, 1] from [3, 3]. */
const alignment = (product: number, squaredNorm: number): number =>
  squaredNorm === 0 ? 0 : (product * Math.abs(product)) / squaredNorm;

/** A score for each document, which is the higher the nearer the document is to the query. */
export function nearness(
  { numbers, squaredNorms }: Vectors,
  query: Float32Array,
  distance: Distance,
  run: Run,
): Float64Array {
  const scores = new Float64Array(squaredNorms.length);
  let fuel = run.poll();
  for (let document = 0; document < scores.length; document++) {
    const offset = document * query.length;
    if (distance === "l2") scores[document] = -squaredDistance(query, numbers, offset);
    else if (distance === "dot") scores[document] = dot(query, numbers, offset);
    else scores[document] = alignment(dot(query, numbers, offset), squaredNorms[document]);
    if (--fuel === 0) fuel = run.poll();
  }
  return scores;
}
