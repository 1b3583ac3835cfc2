export {
  type ClassDescription,
  type Description,
  describe,
  type LinkDescription,
  type ObjectsDescription,
  type PropertyDescription,
} from "./describe/description.js";
export { inferSchema } from "./describe/schema.js";
export type { DataFormat } from "./formats.js";
export { type Batch, type DataFile, type LoadOptions, loadData, streamData } from "./load.js";
export type { DataOptions } from "./options.js";
export type { JsonLdOptions, RdfOptions } from "./rdf/graph.js";
export {
  type CsvOptions,
  fromRows,
  type Resources,
  type RowOptions,
  readCsv,
  readJsonLd,
  readParquet,
  readRdf,
} from "./readers.js";
export type { Input, Progress } from "./source.js";
export type { ColumnType } from "./table.js";
