import type { QueryTypes, ValueType } from "../../../codegen/ir/types.js";
import type { Schema } from "../../../runtime/store/schema.js";
import type { Program } from "../checked.js";
import { Inference } from "./inference.js";
import { ANY } from "./lattice.js";
import { parameterTypes } from "./parameters.js";

/** The types of a program's relations and variables, given those that its parameters' uses ask for. */
export const inferTypes = (
  program: Program,
  schema: Schema | undefined,
  parameters: ReadonlyMap<string, ValueType> = parameterTypes(program, schema),
): Inference => new Inference(program, schema, ({ name }) => parameters.get(name) ?? ANY);

/** The types of a query's parameters and columns, on any layer that keeps to the schema's declarations. */
export function typesOf(program: Program, schema: Schema | undefined): QueryTypes {
  const parameters = parameterTypes(program, schema);
  const results = inferTypes(program, schema, parameters).results();
  return {
    parameters: program.parameters.map(({ name, optional = false }) => ({
      name,
      type: parameters.get(name) ?? ANY,
      optional,
    })),
    columns: results.map(({ type, mayBeAbsent = false }, i) => ({
      name: program.query.columns[i].name.text,
      type,
      optional: mayBeAbsent,
    })),
  };
}
