import type { Task } from "../../runtime/calls/tasks.js";
import type { Span } from "../../runtime/errors.js";
import type { Comorphism, QueryClass } from "../../runtime/link/declarations.js";
import type { Embedded, Value } from "../../runtime/values.js";
import { CORE } from "../../runtime/vocabulary.js";
import type { Context } from "./context.js";
import { Failure } from "./failure.js";
import type { Graph } from "./graph.js";
import { asResponse, callComponent, callInstitution } from "./host.js";
import { clone, field, type Maybe } from "./values.js";

function withReferencesResolved(key: string, value: Value, graph: Graph): Value {
  const type = field(graph.resolve(key), `${CORE}data_type`);
  if (type !== `${CORE}resource` && type !== `${CORE}resource_array`) return value;
  const resolved = (item: Value): Value => graph.resolve(item) ?? item;
  return Array.isArray(value) ? value.map(resolved) : resolved(value);
}

/** Sends a `QueryClass` the input that has these keys and values, and gives its response. */
export function* ask(
  { institution, handler, inputClass }: QueryClass,
  keys: readonly string[],
  values: readonly Maybe[],
  at: Span,
  context: Context,
): Task<Embedded> {
  const input = new Map<string, Value>(inputClass === undefined ? [] : [[`${CORE}is_a`, [inputClass]]]);
  values.forEach((value, i) => {
    if (value !== undefined && value !== null)
      input.set(keys[i], clone(withReferencesResolved(keys[i], value, context.graph)));
  });
  const argument = Object.fromEntries(input);
  const answer = yield* callInstitution({ institution, method: "query", procedure: handler, argument }, at, context);
  return asResponse(answer, institution, at);
}

export function* coerce(comorphism: Comorphism, value: Value, at: Span, context: Context): Task<Embedded | Failure> {
  const { from, component, to } = comorphism;
  const resource = context.graph.resolve(value);
  if (resource === undefined) return Failure.of("type_mismatch", "A coercion takes a resource.", value, at);
  const payload = yield* callInstitution({ ...from, method: "extract", argument: clone(resource) }, at, context);
  const argument = yield* callComponent(component, payload, at, context);
  return asResponse(yield* callInstitution({ ...to, method: "reify", argument }, at, context), to.institution, at);
}
