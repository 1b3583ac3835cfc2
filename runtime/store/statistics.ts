import type { Column } from "./column.js";

const MOST_SAMPLES = 4096;

/** The share of `ids` that are the column's subjects. Of many ids it tests an even sample. */
export function share({ has, slots }: Column, ids: Int32Array): number {
  const samples = Math.min(ids.length, MOST_SAMPLES);
  let count = 0;
  for (let i = 0; i < samples; i++) count += has[slots.of(ids[Math.floor((i * ids.length) / samples)])];
  return count / (samples || 1);
}

/** The position of the first of the lowest costs. */
export function cheapest(costs: readonly number[]): number {
  let best = 0;
  for (let i = 1; i < costs.length; i++) if (costs[i] < costs[best]) best = i;
  return best;
}

export const shortest = (lists: readonly Int32Array[]): Int32Array =>
  lists.reduce((best, list) => (list.length < best.length ? list : best));
