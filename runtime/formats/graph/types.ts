import type { ViewOptions } from "../nodes/views.js";

export interface GraphOptions extends ViewOptions {
  /** How many rows to skip. */
  readonly offset?: number;
  /** The most rows to show. */
  readonly pageSize?: number;
}

export type Scalar = string | number | boolean | null;

export interface GraphNode {
  type: string;
  id: string;
  [property: string]: Scalar;
}

export interface GraphEdge {
  /** The type of the node `from_id`. */
  from: string;
  from_id: string;
  /** The type of the node `to_id`. */
  to: string;
  to_id: string;
  type: string;
  depth?: number;
  path_id?: number;
  step?: number;
}

export interface GraphColumn {
  name: string;
  function: string;
  target?: string;
  property?: string;
  value?: Scalar;
}

export interface GraphResponse {
  format_version: string;
  query_type: "traversal" | "aggregation" | "neighbors" | "path_finding";
  nodes: GraphNode[];
  edges: GraphEdge[];
  columns?: GraphColumn[];
  pagination?: { has_more: boolean; total_rows: number };
}

/** A response whose nodes and edges are made as they are read. */
export interface LazyResponse extends Omit<GraphResponse, "nodes" | "edges"> {
  nodes: Iterable<GraphNode>;
  edges: Iterable<GraphEdge>;
}

/** The part of a response that depends on the type of query. */
export type Content = Omit<LazyResponse, "format_version" | "pagination">;
