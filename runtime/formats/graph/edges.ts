import { memo } from "../../memo.js";
import { own } from "../../values.js";
import { keysNamed } from "../nodes/nodes.js";
import { PathFinder } from "../nodes/paths.js";
import { nodesOfRows, pathsOfRows, relationshipsAt, type Scene } from "../nodes/views.js";
import { flatEdge, flatNodes } from "./flat.js";
import type { Content, GraphEdge } from "./types.js";

/** Edges, each once. Those of one type and start stay together, so that one search finds all their depths. */
class EdgeSet {
  private readonly byType = new Map<string, Map<number, Set<number>>>();

  add(from: number, to: number, type: string): void {
    const byStart = memo(this.byType, type, () => new Map());
    memo(byStart, from, () => new Set()).add(to);
  }

  /** The edges named after one of the query's relations get a depth, if `finder` finds one. */
  *flat({ nodes, outline }: Scene, finder?: PathFinder): Generator<GraphEdge> {
    for (const [type, byStart] of this.byType) {
      const isRelation = outline.relations?.some(({ name }) => name === type);
      for (const [from, ends] of byStart) {
        for (const to of ends) {
          const edge = flatEdge(from, to, type, nodes);
          const depth = isRelation ? finder?.depth(from, to) : undefined;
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
  for (const { from, to, property } of outline.edges ?? []) {
    const keys = keysNamed(property, nodes.store.schema);
    for (const row of rows) {
      const [start, end] = [nodes.find(own(row, columns[from])), nodes.find(own(row, columns[to]))];
      if (start === undefined || end === undefined) continue;
      const key = keys.find((one) => Object.hasOwn(nodes.resource(start), one));
      if (key !== undefined) edges.add(start, end, nodes.shortName(key));
    }
  }
  for (const relation of outline.relations ?? []) {
    for (const row of rows) {
      const cells = relation.columns.map((column) => nodes.find(own(row, columns[column])));
      const [start, ...ends] = cells.filter((node) => node !== undefined);
      for (const end of ends) edges.add(start, end, relation.name);
    }
  }
  const finder = outline.relations && new PathFinder(outline, nodes);
  return { query_type: "traversal", nodes: flatNodes(nodesOfRows(scene), nodes), edges: edges.flat(scene, finder) };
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
  return { query_type: "neighbors", nodes: flatNodes(shown, scene.nodes), edges: edges.flat(scene) };
}

export function pathFinding(scene: Scene): Content {
  const { nodes } = scene;
  const paths = pathsOfRows(scene);
  const shown = new Set<number>();
  for (const path of paths) for (const { from, to } of path) shown.add(from).add(to);
  function* steps(): Generator<GraphEdge> {
    let path_id = 0;
    for (const path of paths) {
      yield* path.map(({ from, to, type }, step) => Object.assign(flatEdge(from, to, type, nodes), { path_id, step }));
      path_id++;
    }
  }
  return { query_type: "path_finding", nodes: flatNodes(shown, nodes), edges: steps() };
}
