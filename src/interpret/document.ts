import type { Shaper } from "../../runtime/query/description.js";
import type { Embedded, Resource } from "../../runtime/values.js";
import { baseIri, CORE, QUERY } from "../../runtime/vocabulary.js";
import type { Program } from "../check/checked.js";
import type { Expression } from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";
import { clone } from "./values.js";
import { localName } from "./world.js";

type DataType = "integer" | "float" | "boolean" | "string";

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
      return (
        {
          COUNT: "integer",
          SUM: numeric,
          AVG: "float",
          MIN: operands[0],
          MAX: operands[0],
          MEDIAN: "float",
          COLLECT: "string",
        } as const
      )[node.name];
    case "function":
      return node.name === "LENGTH" ? "integer" : node.name === "CONTAINS" ? "boolean" : "string";
    default:
      return ["similar", "exists", "verdict"].includes(node.kind) ? "boolean" : "string";
  }
}

const listed = (key: string, items: string[]): Embedded => (items.length > 0 ? { [CORE + key]: items } : {});

export function shaperOf({ fingerprint, query }: Program): Shaper {
  const base = baseIri(fingerprint);
  const rowClass = `${base}:row_class`;
  const columns = query.columns.map(({ name: { text, quoted }, value }) => ({
    name: text,
    iri: quoted ? text : `${base}:row:${text}`,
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
        ...columns.map(({ name, iri, type }) => ({
          "@id": iri,
          [`${CORE}is_a`]: [`${CORE}Property`],
          [`${CORE}short_name`]: localName(name),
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
