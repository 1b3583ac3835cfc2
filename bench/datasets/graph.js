// Synthetic directed graphs without self-loops or repeated edges. `edge` is omitted when empty.
import { declareClass, declareProperty, IS_A } from "./declare.js";
import { random as rng } from "./random.js";

const NS = "urn:graph:";

/** `drawer(n, r)(k)` proposes the k-th edge; proposals go on until there are `edgeCount(n)` distinct ones. */
const graph = (seed, nodes, edgeCount, drawer) => (scale) => {
  const n = Math.max(32, Math.ceil(nodes * scale));
  const draw = drawer(n, rng(seed));
  const out = Array.from({ length: n }, () => new Set());
  for (let k = 0; k < edgeCount(n); ) {
    const [a, b] = draw(k);
    if (a === b || out[a].has(b)) continue;
    out[a].add(b);
    k++;
  }
  return [
    declareClass(NS, "Node", "A node of a directed graph."),
    declareProperty(NS, "edge", "resource_array", "The nodes this one points to."),
    ...out.map((targets, i) => ({
      "@id": `${NS}n${i}`,
      [IS_A]: [`${NS}Node`],
      ...(targets.size > 0 && { [`${NS}edge`]: [...targets].map((j) => `${NS}n${j}`) }),
    })),
  ];
};

export const random = graph(
  2,
  1000,
  (n) => 5 * n,
  (n, r) => () => [r.int(n), r.int(n)],
);
export const chain = graph(
  3,
  1500,
  (n) => n - 1,
  () => (k) => [k, k + 1],
);
export const tree = graph(
  4,
  2500,
  (n) => n - 1,
  (_n, r) => (k) => [r.int(k + 1), k + 1],
); // parent -> child
export const social = graph(
  5,
  20000,
  (n) => 10 * n,
  (n, r) => {
    const rank = r.permutation(n);
    return () => [rank[r.skewed(n, 2)], rank[r.skewed(n, 3)]];
  },
);
