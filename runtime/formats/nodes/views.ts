// What the graph formats share: finding the nodes in a result's rows, and the relationships around them.

import type { Outline } from "../../query/outline.js";
import type { Result } from "../../query/result.js";
import { own, type Row } from "../../values.js";
import { IS_A } from "../../vocabulary.js";
import { type Grid, gridOf } from "../grid.js";
import { notApplicable, wrongArgument } from "../writer.js";
import { keysNamed, Nodes } from "./nodes.js";
import { type Relationship, referencesOf, relationshipOf } from "./references.js";

export interface ViewOptions {
  /** What to show around the rows, instead of the rows. */
  readonly view?: "neighbors" | "paths";
}

export function checkView({ view }: ViewOptions): void {
  if (view === undefined || view === "neighbors" || view === "paths") return;
  throw wrongArgument('The option `view` must be "neighbors" or "paths".');
}

/** A result's rows, or a page of them, with the layer's nodes and the query's outline. */
export interface NodeGrid extends Grid {
  readonly nodes: Nodes;
  readonly outline: Outline;
  /** @internal */
  readonly inputs: Result["inputs"];
}

export const nodeGridOf = (result: Result): NodeGrid => ({
  ...gridOf(result),
  nodes: new Nodes(result.layer.store),
  outline: result.outline,
  inputs: result.inputs,
});

/**
 * Throws unless at least so many columns can hold a node. An empty result must not be refused, so a column also counts
 * if it reads a property that holds a reference somewhere in the layer.
 */
export function requireNodes(least: 1 | 2, { columns, rows, nodes, outline }: NodeGrid): void {
  const sources = columns.map((_, index) => outline.sources?.[outline.columns?.[index].source ?? -1]);
  if (sources.filter((source) => source?.subject).length >= least) return;
  const canHoldNode = (name: string, index: number): boolean | undefined =>
    sources[index]?.subject ||
    rows.some((row) => nodes.find(own(row, name)) !== undefined) ||
    sources[index]?.properties
      ?.flatMap((property) => keysNamed(property, nodes.store.schema))
      .some((key) => referencesOf(nodes).keys.has(key));
  if (columns.filter(canHoldNode).length >= least) return;
  const message =
    least === 1
      ? "The query can return no node: return a subject variable."
      : "The query cannot return the two ends of a path: return a subject variable for each.";
  throw notApplicable(message, "In `MATCH Dog(?d) { name: ?n }`, that is `?d`.");
}

const nodesIn = (row: Row, { columns, nodes }: NodeGrid): number[] =>
  columns.map((name) => nodes.find(own(row, name))).filter((node) => node !== undefined);

/** The rows' nodes, in the order in which they first appear. */
export function nodesOfRows(grid: NodeGrid): Set<number> {
  const found = new Set<number>();
  for (const row of grid.rows) for (const node of nodesIn(row, grid)) found.add(node);
  return found;
}

/** The relationships from a node, then those to it. One to itself comes once. */
export function relationshipsAt(node: number, nodes: Nodes): Relationship[] {
  const references = referencesOf(nodes);
  return [...references.leaving(node), ...references.entering(node).filter((id) => references.from[id] !== node)]
    .filter((id) => references.key[id] !== IS_A)
    .map((id) => relationshipOf(id, nodes));
}
