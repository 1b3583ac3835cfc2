import { mix, type Tuples } from "./log.js";

/**
 * Estimates how many tuples agree with a given one in some columns, from how often two drawn at random agree.
 * The draws are the same each time, so that a query picks the same joins and gives its rows in the same order.
 */
export function sampledFanout({ log, width, size }: Tuples, columns: readonly number[]): number {
  const draws = Math.ceil(4 * Math.sqrt(size));
  const counts = new Map<number, number>();
  let agreeing = 0;
  for (let draw = 0; draw < draws; draw++) {
    const start = ((mix(mix(0, draw), size) >>> 0) % size) * width;
    const key = columns.reduce((hash, column) => mix(hash, log[start + column]), 0);
    const count = counts.get(key) ?? 0;
    agreeing += count;
    counts.set(key, count + 1);
  }
  return Math.max(1, (size * agreeing) / ((draws * (draws - 1)) / 2));
}
