// The checker's types, for a text that parses. It may have other errors.
import type { Field, ValueType } from "../../codegen/ir/types.js";
import { EigenQLError } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import { inspect } from "../analyse.js";
import { bodiesOf, type Program, patternsIn } from "../check/checked.js";
import { inferTypes, typesOf } from "../check/types/index.js";
import { targetsOf } from "../check/variables.js";
import type { Term } from "../syntax/ast.js";
import { Offsets } from "./scan.js";
import { bindingOf, type Word } from "./structure.js";
import type { ParameterInfo } from "./types.js";

export interface Typing {
  readonly parameters: readonly ParameterInfo[];
  readonly columns: readonly ParameterInfo[];
  ofVariable(variable: Word): string | undefined;
  /** The types of its columns. */
  ofRelation(name: string): string[] | undefined;
}

/** Such as `string | number[]`. */
export function typeName(type: ValueType): string {
  if (type === "any") return type;
  const names: string[] = type.kinds.map((kind) => (kind === "embedded" ? "object" : kind));
  const element = type.elements && typeName(type.elements);
  if (element) names.push(element.includes(" ") ? `(${element})[]` : `${element}[]`);
  return names.join(" | ") || "never";
}

const named = ({ name, type, optional }: Field): ParameterInfo => ({ name, type: typeName(type), optional });

function programOf(source: string): Program | undefined {
  try {
    return inspect(source, {}).program;
  } catch (error) {
    if (error instanceof EigenQLError) return undefined;
    throw error;
  }
}

export function typingOf(source: string, layer: Layer | undefined): Typing | undefined {
  const program = programOf(source);
  if (!program) return undefined;
  const schema = layer?.store.schema;
  const { parameters, columns } = typesOf(program, schema);
  return {
    parameters: parameters.map(named),
    columns: columns.map(named),
    ofVariable({ text, scope }) {
      const offsets = new Offsets(source);
      const binding = bindingOf(text, scope);
      const isBinding = ({ at: [line, column] }: Term): boolean => offsets.of({ line, column }) === binding?.from;
      const found = bodiesOf(program).find(({ body }) =>
        patternsIn(body).some((pattern) => [...pattern.terms, ...targetsOf(pattern)].some(isBinding)),
      );
      const known = found && inferTypes(program, schema).variablesOf(found.body).get(text.slice(1));
      return known && typeName(known.type);
    },
    ofRelation: (name) =>
      program.relations.has(name) ? inferTypes(program, schema).columnsOf(name).map(typeName) : undefined,
  };
}
