import type { QueryTypes } from "../../codegen/ir/types.js";
import type { Schema } from "../../runtime/store/schema.js";
import type { Program } from "./checked.js";
import { mayBeAbsent, typeOf } from "./types/expressions.js";
import { parameterTypes } from "./types/parameters.js";
import { Sources } from "./types/variables.js";

/** The types of a query's parameters and columns, on any layer that keeps to the schema's declarations. */
export function typesOf(program: Program, schema: Schema | undefined): QueryTypes {
  const { body, columns, groupBy } = program.query;
  const sources = new Sources(program, schema);
  const parameters = parameterTypes(program, sources);
  const environment = { sources, parameters, variables: sources.variables(body) };
  return {
    parameters: [...parameters].map(([name, type]) => ({ name, type, optional: false })),
    columns: columns.map(({ name, value }) => ({
      name: name.text,
      type: typeOf(value, environment),
      optional: mayBeAbsent(value, groupBy.length === 0),
    })),
  };
}
