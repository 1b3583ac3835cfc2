import { memo } from "../../memo.js";
import { own } from "../../values.js";
import { keysNamed, type Nodes } from "../nodes/nodes.js";
import { nodesOfRows, relationshipsAt, type Scene } from "../nodes/views.js";
import { type Depth, Depths } from "../paths/depths.js";
import type { Path } from "../paths/path.js";
import { flatEdge, flatNodes } from "./flat.js";
import type { Content, GraphEdge } from "./types.js";

/** Edges, each once. Those of one type and start stay together, so that one search finds all their depths. */
class EdgeSet {
  private readonly byType = new Map<string, Map<number, Map<number, Depth | undefined>>>();

  add(from: number, to: number, type: string, depth?: Depth): void {
    const byStart = memo(this.byType, type, () => new Map());
    const ends = memo(byStart, from, () => new Map());
    ends.set(to, ends.get(to) ?? depth);
  }

  *flat(nodes: Nodes): Generator<GraphEdge> {
    for (const [type, byStart] of this.byType) {
      for (const [from, ends] of byStart) {
        for (const [to, depthOf] of ends) {
          const edge = flatEdge(from, to, type, nodes);
          const depth = depthOf?.(from, to);
          if (depth !== undefined) edge.depth = depth;
          yield edge;
        }
      }
    }
  }
}

/** The rows' nodes, and the patterns between them. */
export function traversal(scene: Scene): Content {
  const { columns, rows, nodes, outline } = scene;
  const edges = new EdgeSet();
  const depths = new Depths(scene);
  for (const { from, to, property, hops } of outline.edges ?? []) {
    const keys = keysNamed(property, nodes.store.schema);
    const depth = hops && depths.between(from, to, hops.atom);
    for (const row of rows) {
      const [start, end] = [nodes.find(own(row, columns[from])), nodes.find(own(row, columns[to]))];
      if (start === undefined || end === undefined || (hops?.reflexive && start === end)) continue;
      const key = keys.find((one) => Object.hasOwn(nodes.resource(start), one));
      if (key !== undefined) edges.add(start, end, nodes.shortName(key), depth);
    }
  }
  for (const { name, columns: returned, atom } of outline.relations ?? []) {
    for (const row of rows) {
      const [start, ...ends] = returned.flatMap((column) => {
        const node = nodes.find(own(row, columns[column]));
        return node === undefined ? [] : [{ column, node }];
      });
      for (const end of ends) edges.add(start.node, end.node, name, depths.between(start.column, end.column, atom));
    }
  }
  return { query_type: "traversal", nodes: flatNodes(nodesOfRows(scene), nodes), edges: edges.flat(nodes) };
}

export function neighbors(scene: Scene): Content {
  const shown = nodesOfRows(scene);
  const edges = new EdgeSet();
  for (const node of [...shown]) {
    for (const { from, to, type } of relationshipsAt(node, scene.nodes)) {
      shown.add(from).add(to);
      edges.add(from, to, type);
    }
  }
  return { query_type: "neighbors", nodes: flatNodes(shown, scene.nodes), edges: edges.flat(scene.nodes) };
}

export function pathFinding(paths: Iterable<Path>, { nodes }: Scene): Content {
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
