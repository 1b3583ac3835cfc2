import type { Outline } from "../../query/outline.js";
import { IS_A } from "../../vocabulary.js";
import { keysNamed, type Nodes } from "./nodes.js";
import { type References, referencesOf } from "./references.js";

/** Tells which references are the query's links. */
function linkTest({ follows = [] }: Outline, nodes: Nodes, { from, key, keys }: References): (at: number) => boolean {
  // For each key, the keys that a resource would take instead, under each name that can mean it.
  const rivals = new Map<string, (readonly string[])[]>();
  for (const name of follows) {
    keysNamed(name, nodes.store.schema).forEach((one, index, all) => {
      if (keys.has(one)) rivals.set(one, [...(rivals.get(one) ?? []), all.slice(0, index)]);
    });
  }
  if (rivals.size === 0) return (at) => key[at] !== IS_A;
  return (at) =>
    rivals.get(key[at])?.some((earlier) => !earlier.some((one) => Object.hasOwn(nodes.resource(from[at]), one))) ??
    false;
}

/**
 * Shortest paths over a query's links, of at least one step, so that a node's path to itself is a cycle.
 * The search is breadth first and goes only as far as it is asked to. Ask about one start after another: a new start
 * begins it anew.
 */
export class PathFinder {
  private readonly references: References;
  private readonly isLink: (reference: number) => boolean;
  /** For each node that is reached, the length of its path and that path's last reference. */
  private readonly reached = new Map<number, { readonly depth: number; readonly via: number }>();
  private frontier: Iterator<number> = this.reached.keys();
  private start: number | undefined;

  constructor(outline: Outline, nodes: Nodes) {
    this.references = referencesOf(nodes);
    this.isLink = linkTest(outline, nodes, this.references);
  }

  depth(start: number, end: number): number | undefined {
    if (start !== this.start) {
      this.start = start;
      this.reached.clear();
      this.expand(start, 0);
      // A Map's iterator also visits what is added later, which makes it the queue.
      this.frontier = this.reached.keys();
    }
    while (!this.reached.has(end)) {
      const { done, value: node } = this.frontier.next();
      if (done) return undefined;
      this.expand(node, this.reached.get(node)?.depth ?? 0);
    }
    return this.reached.get(end)?.depth;
  }

  /** The references along the path, or none if there is no path. */
  path(start: number, end: number): number[] {
    if (this.depth(start, end) === undefined) return [];
    const path: number[] = [];
    for (let step = this.reached.get(end); step; ) {
      path.push(step.via);
      step = step.depth > 1 ? this.reached.get(this.references.from[step.via]) : undefined;
    }
    return path.reverse();
  }

  private expand(node: number, depth: number): void {
    for (const via of this.references.leaving(node)) {
      const next = this.references.to[via];
      if (!this.reached.has(next) && this.isLink(via)) this.reached.set(next, { depth: depth + 1, via });
    }
  }
}
