/** The position of the first of the lowest costs. */
export function cheapest(costs: readonly number[]): number {
  let best = 0;
  for (let i = 1; i < costs.length; i++) if (costs[i] < costs[best]) best = i;
  return best;
}

export const shortest = (lists: readonly Int32Array[]): Int32Array =>
  lists.reduce((best, list) => (list.length < best.length ? list : best));
