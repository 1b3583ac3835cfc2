/** The aggregates that the format has a name for. Any other column goes on its group's node. */
export const COLUMN_FUNCTIONS: readonly string[] = ["count", "sum", "avg", "min", "max", "collect"];

/** The JSON Schema of the graph response. Its `$id` ends in the format's major version. */
export const GRAPH_SCHEMA = {
  $schema: "http://json-schema.org/draft-07/schema#",
  $id: "urn:eigenql:schema:graph-response:v1",
  title: "EigenQL graph response",
  type: "object",
  required: ["format_version", "query_type", "nodes", "edges"],
  additionalProperties: false,
  properties: {
    format_version: { type: "string", pattern: "^1\\.\\d+\\.\\d+$" },
    query_type: { enum: ["traversal", "aggregation", "neighbors", "path_finding"] },
    nodes: { type: "array", items: { $ref: "#/definitions/node" } },
    edges: { type: "array", items: { $ref: "#/definitions/edge" } },
    columns: { type: "array", items: { $ref: "#/definitions/column" } },
    pagination: {
      type: "object",
      required: ["has_more", "total_rows"],
      additionalProperties: false,
      properties: { has_more: { type: "boolean" }, total_rows: { type: "integer", minimum: 0 } },
    },
  },
  oneOf: [
    { properties: { query_type: { const: "aggregation" }, columns: true }, required: ["columns"] },
    { properties: { query_type: { enum: ["traversal", "neighbors"] }, columns: false } },
    {
      properties: {
        query_type: { const: "path_finding" },
        edges: { type: "array", items: { type: "object", required: ["path_id", "step"] } },
        columns: false,
      },
    },
  ],
  definitions: {
    scalar: { anyOf: [{ type: "string" }, { type: "number" }, { type: "boolean" }, { type: "null" }] },
    node: {
      type: "object",
      required: ["type", "id"],
      additionalProperties: { $ref: "#/definitions/scalar" },
      properties: { type: { type: "string" }, id: { type: "string", minLength: 1 } },
    },
    edge: {
      type: "object",
      required: ["from", "from_id", "to", "to_id", "type"],
      additionalProperties: false,
      properties: {
        from: { type: "string" },
        from_id: { type: "string", minLength: 1 },
        to: { type: "string" },
        to_id: { type: "string", minLength: 1 },
        type: { type: "string" },
        depth: { type: "integer", minimum: 1 },
        path_id: { type: "integer", minimum: 0 },
        step: { type: "integer", minimum: 0 },
      },
    },
    column: {
      type: "object",
      required: ["name", "function"],
      additionalProperties: false,
      properties: {
        name: { type: "string" },
        function: { enum: COLUMN_FUNCTIONS },
        target: { type: "string" },
        property: { type: "string" },
        value: { $ref: "#/definitions/scalar" },
      },
    },
  },
} as const;
