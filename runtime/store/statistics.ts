/** The share of `ids` at which the mask has a 1. */
export function share(mask: Uint8Array, ids: Int32Array): number {
  let count = 0;
  for (let i = 0; i < ids.length; i++) if (ids[i] < mask.length) count += mask[ids[i]];
  return count / (ids.length || 1);
}

/** The position of the first of the lowest costs. */
export function cheapest(costs: readonly number[]): number {
  let best = 0;
  for (let i = 1; i < costs.length; i++) if (costs[i] < costs[best]) best = i;
  return best;
}

export const shortest = (lists: readonly Int32Array[]): Int32Array =>
  lists.reduce((best, list) => (list.length < best.length ? list : best));
