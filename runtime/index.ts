export { type Diagnostic, EigenQLError, type Phase, type Position } from "./errors.js";
export { Layer, type LayerOptions } from "./layer.js";
export type {
  Component,
  Embedder,
  Host,
  Institution,
  InstitutionContext,
  Params,
  QueryOptions,
} from "./query/options.js";
export type { Query } from "./query/query.js";
export type { Result } from "./query/result.js";
export type { Rule } from "./rules.js";
export type { Embedded, Resource, Row, Value } from "./values.js";
