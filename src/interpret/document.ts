import type { Shaper } from "../../runtime/query/description.js";
import type { Embedded, Resource } from "../../runtime/values.js";
import { baseIri, CORE, QUERY } from "../../runtime/vocabulary.js";
import type { Program } from "../check/checked.js";
import type { Expression, FunctionName } from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";
import { localName } from "./graph.js";
import { clone } from "./values.js";

// The interpreter's own version of the result document.

type DataType = "integer" | "float" | "boolean" | "string";

/** The functions that do not give `core:string`. */
const FUNCTION_TYPES: Partial<Record<FunctionName, DataType>> = {
  LENGTH: "integer",
  INDEX_OF: "integer",
  FLOOR: "integer",
  CEIL: "integer",
  EPOCH: "integer",
  ABS: "float",
  SQRT: "float",
  EXP: "float",
  LN: "float",
  SIN: "float",
  COS: "float",
  ASIN: "float",
  NUMBER: "float",
  CONTAINS: "boolean",
  STARTS_WITH: "boolean",
  ENDS_WITH: "boolean",
  MATCHES: "boolean",
};

function dataType(node: Expression, operands: DataType[]): DataType {
  const numeric = operands.every((type) => type === "integer") ? "integer" : "float";
  switch (node.kind) {
    case "literal":
      if (typeof node.value === "string") return "string";
      return typeof node.value === "boolean" ? "boolean" : node.integer ? "integer" : "float";
    case "unary":
      return ({ NOT: "boolean", "-": numeric, "+": "float" } as const)[node.operator];
    case "binary":
      if (/^[-+*%]$/.test(node.operator)) return numeric;
      return node.operator === "||" ? "string" : ["/", "**"].includes(node.operator) ? "float" : "boolean";
    case "aggregate":
      if (node.name === "MIN" || node.name === "MAX") return operands[0];
      return ({ COUNT: "integer", SUM: numeric, AVG: "float", MEDIAN: "float", COLLECT: "string" } as const)[node.name];
    case "function":
      if (node.name === "ROUND") return operands.length === 1 ? "integer" : "float";
      return FUNCTION_TYPES[node.name] ?? "string";
    case "subquery":
      return node.form === "exists" ? "boolean" : "string";
    default:
      return ["similar", "exists", "verdict"].includes(node.kind) ? "boolean" : "string";
  }
}

const listed = (key: string, items: string[]): Embedded => (items.length > 0 ? { [CORE + key]: items } : {});

export function shaperOf({ fingerprint, query }: Program): Shaper {
  const base = baseIri(fingerprint);
  const rowClass = `${base}:row_class`;
  const columns = query.columns.map(({ name: { text }, value }) => ({
    name: text,
    iri: text.includes(":") ? text : `${base}:row:${encodeURIComponent(text)}`,
    shortName: text.includes(":") ? localName(text) : text,
    type: fold(value, dataType),
  }));
  return {
    row: (row) => ({
      [`${CORE}is_a`]: [rowClass],
      ...Object.fromEntries(
        columns.filter(({ name }) => Object.hasOwn(row, name)).map(({ name, iri }) => [iri, clone(row[name])]),
      ),
    }),
    document(rows, rowCount, classes, shapedRows): Resource[] {
      const resultSet = { "@id": `${base}:result`, [`${CORE}is_a`]: [`${QUERY}ResultSet`] };
      const count = { [`${QUERY}row_count`]: rowCount };
      if (columns.length === 0) return [{ ...resultSet, [`${QUERY}matched`]: rowCount > 0, ...count }];
      const irisOf = (inEveryRow: boolean): string[] =>
        columns
          .filter(({ name }) => rows.every((row) => Object.hasOwn(row, name)) === inEveryRow)
          .map(({ iri }) => iri);
      return [
        ...columns.map(({ shortName, iri, type }) => ({
          "@id": iri,
          [`${CORE}is_a`]: [`${CORE}Property`],
          [`${CORE}short_name`]: shortName,
          [`${CORE}data_type`]: CORE + type,
        })),
        {
          "@id": rowClass,
          [`${CORE}is_a`]: [`${CORE}Class`],
          [`${CORE}short_name`]: "ResultRow",
          ...listed("subclass_of", classes),
          ...listed("requires", irisOf(true)),
          ...listed("recommends", irisOf(false)),
        },
        { ...resultSet, [`${QUERY}result_class`]: rowClass, ...count, [`${QUERY}rows`]: shapedRows },
      ];
    },
  };
}
