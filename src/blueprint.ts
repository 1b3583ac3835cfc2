import type { Blueprint } from "../codegen/index.js";
import type { Span } from "../runtime/errors.js";
import type { Layer } from "../runtime/layer.js";
import { Findings } from "../runtime/link/findings.js";
import { link } from "../runtime/link/link.js";
import { View } from "../runtime/query/view.js";
import type { SourceOptions } from "./analyse.js";
import type { Program } from "./check/checked.js";
import { dataTypeOf } from "./check/data-types.js";
import { describe, namesOf } from "./check/describe.js";
import { type PlanOptions, plan } from "./plan/index.js";

const viewOf = (program: Program, schema: Layer): View =>
  new View(schema, schema.store, link(namesOf(program), schema.store.schema, new Findings()), program.fingerprint);

/**
 * Where to report a run-time error in a relation, or in the query if there is no relation.
 * The planner names its own relations after the user's, with a dot and a suffix.
 */
export function originOf({ relations, query }: Program, relation: string | undefined): Span {
  const rule = relation === undefined ? undefined : relations.get(relation.split(".")[0])?.rules[0];
  const [{ patterns, fiber }] = (rule ?? query).body.stages;
  return patterns[0]?.at ?? fiber?.at ?? [1, 1, 1, 1];
}

/** Plans a checked program, and gathers what else codegen needs of it. */
export function blueprintOf(program: Program, options: SourceOptions & PlanOptions): Blueprint {
  return {
    plan: plan(program, options.schema && viewOf(program, options.schema), options),
    description: describe(program, options.filename),
    institutions: program.institutions,
    searches: program.searches,
    columns: program.query.columns.map(({ name, value }) => ({
      name: name.text,
      quoted: name.quoted,
      dataType: dataTypeOf(value),
    })),
    originOf: (relation) => originOf(program, relation),
  };
}
