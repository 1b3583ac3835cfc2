// The graph response's nodes and edges, which are flat objects of scalars.

import { put, type Value } from "../../values.js";
import { IS_A, irisAt } from "../../vocabulary.js";
import type { Cell } from "../grid.js";
import type { Nodes } from "../nodes/nodes.js";
import type { GraphEdge, GraphNode, Scalar } from "./types.js";

/** A value to put on a node: under `name` if that is free, else under `key`. */
export interface Field {
  readonly name: string;
  readonly key: string;
  readonly value: Cell;
}

export const scalarOf = (value: Value): Scalar =>
  typeof value === "object" && value !== null ? JSON.stringify(value) : value;

/** Earlier fields get their names first. An absent field still reserves its name, so that no other is taken for it. */
export function flatten(type: string, id: string, fields: readonly Field[]): GraphNode {
  const node: GraphNode = { type, id };
  const taken = new Set(["type", "id"]);
  const place = (name: string, value: Cell): void => {
    taken.add(name);
    if (value !== undefined) put(node, name, scalarOf(value));
  };
  const displaced: Field[] = [];
  for (const field of fields) {
    if (taken.has(field.name)) displaced.push(field);
    else place(field.name, field.value);
  }
  for (const { key, value } of displaced) {
    let name = key;
    while (taken.has(name)) name = `_${name}`;
    place(name, value);
  }
  return node;
}

export function typeOf(node: number, nodes: Nodes): string {
  const [first] = irisAt(nodes.resource(node), IS_A);
  return first === undefined ? "Resource" : nodes.shortName(first);
}

/** A node's properties, except arrays of references, which are shown as edges. */
export const fieldsOf = (node: number, nodes: Nodes): Field[] =>
  nodes
    .properties(node)
    .filter(
      ({ value }) => !Array.isArray(value) || value.length === 0 || value.some((one) => nodes.find(one) === undefined),
    );

export function* flatNodes(shown: Iterable<number>, nodes: Nodes): Generator<GraphNode> {
  for (const node of shown) yield flatten(typeOf(node, nodes), nodes.iri(node), fieldsOf(node, nodes));
}

export const flatEdge = (from: number, to: number, type: string, nodes: Nodes): GraphEdge => ({
  from: typeOf(from, nodes),
  from_id: nodes.iri(from),
  to: typeOf(to, nodes),
  to_id: nodes.iri(to),
  type,
});
