import type { Distance } from "../link/searches.js";
import type { Run } from "../query/run.js";

/** The documents' vectors. */
export interface Vectors {
  /** End to end, and padded with zeros to whole blocks. */
  readonly numbers: Float32Array;
  readonly squaredNorms: Float64Array;
}

/** The number of vectors that are compared at once. The processor can overlap four independent sums. */
const BLOCK = 4;

export const padded = (count: number): number => Math.ceil(count / BLOCK) * BLOCK;

/** Scores the block that starts at the document `first`, summing in doubles. */
type Kernel = (query: Float32Array, numbers: Float32Array, scores: Float64Array, first: number) => void;

const dotProducts: Kernel = (query, numbers, scores, first) => {
  const size = query.length;
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let i = 0, at = first * size; i < size; i++, at++) {
    const x = query[i];
    a += x * numbers[at];
    b += x * numbers[at + size];
    c += x * numbers[at + 2 * size];
    d += x * numbers[at + 3 * size];
  }
  scores[first] = a;
  scores[first + 1] = b;
  scores[first + 2] = c;
  scores[first + 3] = d;
};

const square = (x: number): number => x * x;

const negatedSquaredDistances: Kernel = (query, numbers, scores, first) => {
  const size = query.length;
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let i = 0, at = first * size; i < size; i++, at++) {
    const x = query[i];
    a -= square(x - numbers[at]);
    b -= square(x - numbers[at + size]);
    c -= square(x - numbers[at + 2 * size]);
    d -= square(x - numbers[at + 3 * size]);
  }
  scores[first] = a;
  scores[first + 1] = b;
  scores[first + 2] = c;
  scores[first + 3] = d;
};

export function squaredNorm(vector: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += square(vector[i]);
  return sum;
}

/** Turns dot products into scores that grow with the cosine. No square root is taken, so [1, 1] ties with [3, 3]. */
function normalise(scores: Float64Array, squaredNorms: Float64Array): void {
  for (let i = 0; i < squaredNorms.length; i++) {
    if (squaredNorms[i] > 0) scores[i] = (scores[i] * Math.abs(scores[i])) / squaredNorms[i];
  }
}

/** A score for each document, higher for those nearer to the query. */
export function nearness(vectors: Vectors, query: Float32Array, distance: Distance, run: Run): Float64Array {
  const { numbers, squaredNorms } = vectors;
  const kernel = distance === "l2" ? negatedSquaredDistances : dotProducts;
  const scores = new Float64Array(padded(squaredNorms.length));
  for (let first = 0, fuel = run.poll(); first < scores.length; first += BLOCK) {
    kernel(query, numbers, scores, first);
    if (--fuel === 0) fuel = run.poll();
  }
  if (distance === "cosine") normalise(scores, squaredNorms);
  return scores.subarray(0, squaredNorms.length);
}
