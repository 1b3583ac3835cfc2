// The graph responses that have edges: traversal, neighbors and path finding.

import { memo } from "../../memo.js";
import { type Cell, cellsOf } from "../grid.js";
import { keysNamed, type Nodes } from "../nodes/nodes.js";
import { type NodeGrid, nodesOfRows, relationshipsAt } from "../nodes/views.js";
import { depthsOf } from "../paths/depths.js";
import type { Path } from "../paths/path.js";
import { flatEdge, flatNodes } from "./flat.js";
import type { Content, GraphEdge } from "./types.js";

/** Edges, each once. Those of one type and start stay together. */
class EdgeSet {
  private readonly byType = new Map<string, Map<number, Map<number, number | undefined>>>();

  add(from: number, to: number, type: string, depth?: number): void {
    const byStart = memo(this.byType, type, () => new Map());
    const ends = memo(byStart, from, () => new Map());
    ends.set(to, ends.get(to) ?? depth);
  }

  *flat(nodes: Nodes): Generator<GraphEdge> {
    for (const [type, byStart] of this.byType) {
      for (const [from, ends] of byStart) {
        for (const [to, depth] of ends) {
          const edge = flatEdge(from, to, type, nodes);
          if (depth !== undefined) edge.depth = depth;
          yield edge;
        }
      }
    }
  }
}

/** The rows' nodes, and the patterns between them. */
export function traversal(grid: NodeGrid): Content {
  const { nodes, outline } = grid;
  const rows = outline.edges || outline.relations ? cellsOf(grid) : [];
  const isNode = (cell: Cell): boolean => nodes.find(cell) !== undefined;
  const nodeOf = (cell: Cell): number => nodes.find(cell) ?? -1;
  const edges = new EdgeSet();
  for (const { from, to, property, hops } of outline.edges ?? []) {
    const keys = keysNamed(property, nodes.store.schema);
    const linked = rows.filter(
      (cells) => isNode(cells[from]) && isNode(cells[to]) && !(hops?.reflexive && cells[from] === cells[to]),
    );
    const depths = hops ? depthsOf(grid, linked, from, to, hops.atom) : [];
    for (const [i, cells] of linked.entries()) {
      const start = nodeOf(cells[from]);
      const key = keys.find((one) => Object.hasOwn(nodes.resource(start), one));
      if (key !== undefined) edges.add(start, nodeOf(cells[to]), nodes.shortName(key), depths[i]);
    }
  }
  for (const { name, columns, atom } of outline.relations ?? []) {
    // A row's edges start at the first of these columns that holds a node.
    let rest = rows;
    for (const [position, from] of columns.entries()) {
      for (const to of columns.slice(position + 1)) {
        const linked = rest.filter((cells) => isNode(cells[from]) && isNode(cells[to]));
        const depths = linked.length > 0 ? depthsOf(grid, linked, from, to, atom) : [];
        for (const [i, cells] of linked.entries()) edges.add(nodeOf(cells[from]), nodeOf(cells[to]), name, depths[i]);
      }
      rest = rest.filter((cells) => !isNode(cells[from]));
    }
  }
  return { query_type: "traversal", nodes: flatNodes(nodesOfRows(grid), nodes), edges: edges.flat(nodes) };
}

export function neighbors(grid: NodeGrid): Content {
  const shown = nodesOfRows(grid);
  const edges = new EdgeSet();
  for (const node of [...shown]) {
    for (const { from, to, type } of relationshipsAt(node, grid.nodes)) {
      shown.add(from).add(to);
      edges.add(from, to, type);
    }
  }
  return { query_type: "neighbors", nodes: flatNodes(shown, grid.nodes), edges: edges.flat(grid.nodes) };
}

export function pathFinding(paths: Iterable<Path>, { nodes }: NodeGrid): Content {
  const shown = new Set<number>();
  for (const { start, relationships } of paths) {
    shown.add(start);
    for (const { from, to } of relationships) shown.add(from).add(to);
  }
  function* steps(): Generator<GraphEdge> {
    let path_id = 0;
    for (const { relationships } of paths) {
      for (const [step, { from, to, type }] of relationships.entries()) {
        yield Object.assign(flatEdge(from, to, type, nodes), { path_id, step });
      }
      path_id++;
    }
  }
  return { query_type: "path_finding", nodes: flatNodes(shown, nodes), edges: steps() };
}
