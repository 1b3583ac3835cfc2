import { printDeclarations } from "../codegen/declarations.js";
import { type Blueprint, closure, moduleTree } from "../codegen/index.js";
import { printPlan } from "../codegen/ir/print.js";
import { printWithMap, type SourceMap } from "../codegen/js/print.js";
import type { Diagnostic } from "../runtime/errors.js";
import type { Layer } from "../runtime/layer.js";
import type { Params, QueryOptions } from "../runtime/query/options.js";
import type { Query } from "../runtime/query/query.js";
import { analyse, type SourceOptions } from "./analyse.js";
import { blueprintOf } from "./blueprint.js";
import { typesOf } from "./check/types/index.js";
import type { PlanOptions } from "./plan/index.js";

export interface CompileOptions extends SourceOptions, PlanOptions {}

export interface Emitted {
  /** An ES module whose default export is the query. It imports only `eigenql/abi/2`. */
  readonly code: string;
  /** The module's `.d.ts`. */
  readonly types: string;
  readonly map: SourceMap;
  readonly warnings: Diagnostic[];
}

const prepare = (source: string, options: CompileOptions): Blueprint =>
  blueprintOf(analyse(source, options).program, options);

/** Compiles a query to a function. This needs `eval`; where that is forbidden, precompile with `emit`. */
export function compile(source: string, options: CompileOptions = {}): Query {
  return closure(prepare(source, options)).query;
}

/** Compiles a query to the text of a module. The same input gives the same bytes. */
export function emit(source: string, options: CompileOptions = {}): Emitted {
  const { program, warnings } = analyse(source, options);
  const { code, map } = printWithMap(
    moduleTree(blueprintOf(program, options)),
    options.filename ?? "query.eql",
    source,
  );
  const types = printDeclarations(typesOf(program, options.schema?.store.schema));
  return { code, types, map, warnings };
}

/** The query's plan, as text. */
export function explain(source: string, options: CompileOptions = {}): string {
  return printPlan(prepare(source, options).plan);
}

/** Runs the query, and gives its plan with the number of bindings that got past each step. */
export async function profile(
  source: string,
  layer: Layer,
  params?: Params,
  options: CompileOptions & QueryOptions = {},
): Promise<string> {
  const blueprint = prepare(source, options);
  const { query, tallies } = closure(blueprint, true);
  const { rowCount } = await query.async(layer, params, options);
  return `${printPlan(blueprint.plan, tallies())}${rowCount.toLocaleString("en-US")} ${rowCount === 1 ? "row" : "rows"}\n`;
}
