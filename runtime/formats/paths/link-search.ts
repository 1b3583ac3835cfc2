import type { Outline } from "../../query/outline.js";
import { IS_A } from "../../vocabulary.js";
import type { Cell } from "../grid.js";
import { keysNamed, type Nodes } from "../nodes/nodes.js";
import { type References, referencesOf } from "../nodes/references.js";
import type { NodeGrid } from "../nodes/views.js";
import type { Finder, Found } from "./finder.js";
import { concatenate, type Steps, stepOf } from "./path.js";

/**
 * The query's links: the keys that it follows from node to node. Each maps to one list for each name that can mean it,
 * of the keys that would shadow it under that name.
 */
export function linksOf({ follows = [] }: Outline, nodes: Nodes): Map<string, (readonly string[])[]> {
  const links = new Map<string, (readonly string[])[]>();
  for (const name of follows) {
    keysNamed(name, nodes.store.schema).forEach((key, index, all) => {
      if (referencesOf(nodes).keys.has(key)) links.set(key, [...(links.get(key) ?? []), all.slice(0, index)]);
    });
  }
  return links;
}

/**
 * A breadth-first search over a query's links, or over every property but `is_a` if it has none. It knows nothing of
 * the query's rules. A path has at least one step.
 */
export class LinkSearch implements Finder {
  private readonly nodes: Nodes;
  private readonly references: References;
  private readonly links: ReturnType<typeof linksOf>;
  private readonly reached = new Map<number, Steps>();
  /** A Map's iterator also visits what is added later, which makes it the queue. */
  private frontier: Iterator<number> = this.reached.keys();
  private start: number | undefined;

  constructor(
    { outline, nodes }: NodeGrid,
    private readonly startColumn: number,
    private readonly endColumn: number,
  ) {
    this.nodes = nodes;
    this.references = referencesOf(nodes);
    this.links = linksOf(outline, nodes);
  }

  keyOf(cells: readonly Cell[]): string {
    return String(cells[this.startColumn]);
  }

  find(cells: readonly Cell[]): Found {
    const [start, end] = [this.nodes.find(cells[this.startColumn]), this.nodes.find(cells[this.endColumn])];
    if (start === undefined || end === undefined) return undefined;
    if (start !== this.start) {
      this.start = start;
      this.reached.clear();
      this.expand(start, undefined);
      this.frontier = this.reached.keys();
    }
    while (!this.reached.has(end)) {
      const { done, value: node } = this.frontier.next();
      if (done) return undefined;
      this.expand(node, this.reached.get(node));
    }
    return { steps: this.reached.get(end) };
  }

  private expand(subject: number, steps: Steps): void {
    for (const id of this.linksFrom(subject)) {
      const [key, value] = [this.references.key[id], this.references.to[id]];
      if (!this.reached.has(value)) this.reached.set(value, concatenate(steps, stepOf(subject, key, value)));
    }
  }

  private linksFrom(node: number): Int32Array {
    const { references, links, nodes } = this;
    const isUnshadowed = (earlier: readonly string[]): boolean =>
      !earlier.some((key) => Object.hasOwn(nodes.resource(node), key));
    const isLink = (key: string): boolean =>
      links.size === 0 ? key !== IS_A : links.get(key)?.some(isUnshadowed) === true;
    return references.leaving(node).filter((id) => isLink(references.key[id]));
  }
}
