import { equal } from "../../order.js";
import type { AggregateOutline } from "../../query/outline.js";
import { own, type Row } from "../../values.js";
import { QUERY } from "../../vocabulary.js";
import type { Nodes } from "../nodes/nodes.js";
import type { Scene } from "../nodes/views.js";
import { type Field, fieldsOf, flatten, scalarOf, typeOf } from "./flat.js";
import { COLUMN_FUNCTIONS } from "./schema.js";
import type { Content, GraphColumn, GraphNode } from "./types.js";

function describe(name: string, { path, ...rest }: AggregateOutline, nodes: Nodes): GraphColumn {
  const steps = path?.map((step) => (typeof step === "string" ? step : nodes.shortName(step.key)));
  return { name, ...rest, ...(steps && { property: steps.join(".") }) };
}

/** The row's cells on its key's node, or on a node of their own if the key is none. */
function groupNode(row: Row, position: number, { columns, nodes, outline }: Scene): GraphNode {
  const cells = columns.map((name): Field => ({ name, key: name, value: own(row, name) }));
  const key = cells[outline.grouping?.column ?? -1];
  const node = nodes.find(key?.value);
  if (node === undefined) return flatten("Group", `${QUERY}group:${position}`, cells);
  const computed = cells.filter((cell) => cell !== key);
  // A column such as `name: ?owner.name` says what the node says already.
  const isRepeated = ({ name, value = null }: Field): boolean =>
    name !== key.name && Object.hasOwn(row, name) && equal(row[name], value);
  const properties = fieldsOf(node, nodes).filter((property) => !isRepeated(property));
  return flatten(typeOf(node, nodes), nodes.iri(node), [...computed, ...properties]);
}

function* groupNodes(scene: Scene, offset: number): Generator<GraphNode> {
  for (const [index, row] of scene.rows.entries()) yield groupNode(row, offset + index, scene);
}

/** `offset` is the position of the scene's first row, so that groups have the same id on any page. */
export function aggregation(scene: Scene, offset: number): Content {
  const { columns, rows, nodes, outline } = scene;
  const listed = columns.flatMap((name, index) => {
    const aggregate = outline.columns?.[index].aggregate;
    return aggregate && COLUMN_FUNCTIONS.includes(aggregate.function) ? [describe(name, aggregate, nodes)] : [];
  });
  if (outline.grouping?.keys !== 0) {
    return { query_type: "aggregation", nodes: groupNodes(scene, offset), edges: [], columns: listed };
  }
  const valued = listed.map((column) => ({
    ...column,
    ...(rows.length > 0 && { value: scalarOf(own(rows[0], column.name) ?? null) }),
  }));
  const listedNames = new Set(listed.map(({ name }) => name));
  const others = columns.filter((name) => !listedNames.has(name));
  const group = others.length > 0 ? groupNodes({ ...scene, columns: others }, offset) : [];
  return { query_type: "aggregation", nodes: group, edges: [], columns: valued };
}
