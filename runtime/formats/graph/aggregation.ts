// The graph response of a grouped query.

import { equal } from "../../order.js";
import type { AggregateOutline } from "../../query/outline.js";
import { own, type Row } from "../../values.js";
import { QUERY } from "../../vocabulary.js";
import type { Nodes } from "../nodes/nodes.js";
import type { NodeGrid } from "../nodes/views.js";
import { type Field, fieldsOf, flatten, scalarOf, typeOf } from "./flat.js";
import { COLUMN_FUNCTIONS } from "./schema.js";
import type { Content, GraphColumn, GraphNode } from "./types.js";

function describe(name: string, { path, ...rest }: AggregateOutline, nodes: Nodes): GraphColumn {
  const steps = path?.map((step) => (typeof step === "string" ? step : nodes.shortName(step.key)));
  return { name, ...rest, ...(steps && { property: steps.join(".") }) };
}

/** The row's cells on its key's node, or on a new `Group` node if the key is not a node. */
function groupNode(row: Row, position: number, { columns, nodes, outline }: NodeGrid): GraphNode {
  const cells = columns.map((name): Field => ({ name, key: name, value: own(row, name) }));
  const key = cells[outline.grouping?.column ?? -1];
  const node = nodes.find(key?.value);
  if (node === undefined) return flatten("Group", `${QUERY}group:${position}`, cells);
  const computed = cells.filter((cell) => cell !== key);
  // A column such as `name: ?owner.name` repeats a property of the node.
  const isRepeated = ({ name, value = null }: Field): boolean =>
    name !== key.name && Object.hasOwn(row, name) && equal(row[name], value);
  const properties = fieldsOf(node, nodes).filter((property) => !isRepeated(property));
  return flatten(typeOf(node, nodes), nodes.iri(node), [...computed, ...properties]);
}

function* groupNodes(grid: NodeGrid, offset: number): Generator<GraphNode> {
  for (const [index, row] of grid.rows.entries()) yield groupNode(row, offset + index, grid);
}

/** `offset` is the position of the grid's first row, so that groups have the same id on any page. */
export function aggregation(grid: NodeGrid, offset: number): Content {
  const { columns, rows, nodes, outline } = grid;
  const listed = columns.flatMap((name, index) => {
    const aggregate = outline.columns?.[index].aggregate;
    return aggregate && COLUMN_FUNCTIONS.includes(aggregate.function) ? [describe(name, aggregate, nodes)] : [];
  });
  if (outline.grouping?.keys !== 0) {
    return { query_type: "aggregation", nodes: groupNodes(grid, offset), edges: [], columns: listed };
  }
  const valued = listed.map((column) => ({
    ...column,
    ...(rows.length > 0 && { value: scalarOf(own(rows[0], column.name) ?? null) }),
  }));
  const listedNames = new Set(listed.map(({ name }) => name));
  const others = columns.filter((name) => !listedNames.has(name));
  const group = others.length > 0 ? groupNodes({ ...grid, columns: others }, offset) : [];
  return { query_type: "aggregation", nodes: group, edges: [], columns: valued };
}
