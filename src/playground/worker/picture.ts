// The resources of a result, as the graph view and the inspector show them.
import { neighbors, traversal } from "../../../runtime/formats/graph/edges.js";
import { nodeGridOf } from "../../../runtime/formats/nodes/views.js";
import type { Layer } from "../../../runtime/layer.js";
import type { Result } from "../../../runtime/query/result.js";
import type { Resource, Row, Value } from "../../../runtime/values.js";
import { IS_A, irisAt, localName } from "../../../runtime/vocabulary.js";
import type { Inspection, Picture } from "../protocol.js";

/** More than this cannot be read, and takes long to lay out. */
const MAX_NODES = 300;
const MAX_EDGES = 1500;
const MAX_ROWS = 100_000;

const LABELS = ["name", "title", "label", "short_name"];

function labelOf(resource: Resource): string {
  const keys = Object.keys(resource).filter((key) => typeof resource[key] === "string" && resource[key] !== "");
  const [key] = LABELS.flatMap((name) => keys.filter((one) => localName(one).toLowerCase() === name));
  return key === undefined ? localName(resource["@id"]) || resource["@id"] : String(resource[key]);
}

function* stringsIn(value: Value): Generator<string> {
  if (typeof value === "string") yield value;
  else if (typeof value === "object" && value !== null) for (const part of Object.values(value)) yield* stringsIn(part);
}

export function inspect(layer: Layer, iri: string): Inspection | undefined {
  const resource = layer.get(iri);
  if (!resource) return undefined;
  const references = new Map<string, string>();
  for (const text of stringsIn(resource)) {
    const target = layer.get(text);
    if (target) references.set(text, labelOf(target));
  }
  return { resource, label: labelOf(resource), references };
}

class Drawing {
  readonly resources = new Map<string, Resource>();
  readonly edges = new Map<string, Picture["edges"][number]>();
  isPartial = false;

  constructor(private readonly layer: Layer) {}

  /** Adds the resource that the text is the IRI of, if there is one. Returns false if there is no room for it. */
  addNode(text: string): boolean {
    const resource = this.resources.has(text) ? undefined : this.layer.get(text);
    if (!resource) return true;
    const hasRoom = this.resources.size < MAX_NODES;
    if (hasRoom) this.resources.set(text, resource);
    else this.isPartial = true;
    return hasRoom;
  }

  addEdge(from: string, to: string, label: string, derived: boolean): void {
    const key = JSON.stringify([from, to, label]);
    if (!this.resources.has(from) || !this.resources.has(to) || this.edges.has(key)) return;
    if (this.edges.size < MAX_EDGES) this.edges.set(key, { from, to, label, derived });
    else this.isPartial = true;
  }
}

/** The resources that the rows name, the references among them, and the query's relations between returned values. */
export function draw(result: Result, withNeighbours: boolean): Picture {
  const drawing = new Drawing(result.layer);
  const rows: Row[] = [];
  for (const row of result.rows.slice(0, MAX_ROWS)) {
    rows.push(row);
    if (![...stringsIn(row)].every((text) => drawing.addNode(text))) break;
  }
  const grid = { ...nodeGridOf(result), rows };
  if (withNeighbours) for (const { id } of neighbors(grid).nodes) if (!drawing.addNode(id)) break;

  for (const [iri, resource] of drawing.resources) {
    for (const [key, value] of Object.entries(resource)) {
      if (key !== "@id")
        for (const text of stringsIn(value)) drawing.addEdge(iri, text, grid.nodes.shortName(key), false);
    }
  }
  // Of these edges, the ones that are references are there already.
  for (const edge of traversal(grid).edges) drawing.addEdge(edge.from_id, edge.to_id, edge.type, true);

  const nodes = [...drawing.resources].map(([iri, resource]) => {
    const [type] = irisAt(resource, IS_A);
    return { iri, label: labelOf(resource), type: type === undefined ? "No class" : grid.nodes.shortName(type) };
  });
  return { nodes, edges: [...drawing.edges.values()], isPartial: drawing.isPartial || rows.length < result.rowCount };
}
