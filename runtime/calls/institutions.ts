// What generated code calls for decidable calls, coercions and `FIBER`.

import { failure, quote } from "../errors.js";
import { type Comorphism, holdsResources, type QueryClass } from "../link/declarations.js";
import { memo } from "../memo.js";
import { Fault, firstFault, isValue, type Operand, type Place } from "../operators/operand.js";
import { compare } from "../order.js";
import type { Run } from "../query/run.js";
import { View } from "../query/view.js";
import { EditedStore } from "../store/edited.js";
import { canonicalText, copy, type Embedded, isEmbedded, own, put, type Resource, type Value } from "../values.js";
import { baseIri, CORE, IS_A } from "../vocabulary.js";
import { HostCalls } from "./host.js";
import { allOf, type Task } from "./tasks.js";

const referenced = (value: Value, { store }: View): Value =>
  (typeof value === "string" && store.schema.resource(value)) || value;

/** The caller's code gets a copy, which it may keep or change. */
function inputOf(
  target: QueryClass,
  keys: readonly string[],
  values: readonly (Value | undefined)[],
  layer: View,
): Embedded {
  const input: Embedded = target.inputClass === undefined ? {} : { [IS_A]: [target.inputClass] };
  values.forEach((value, i) => {
    if (value === undefined || value === null) return;
    const resolve = (each: Value): Value =>
      holdsResources(layer.layer.store.schema, keys[i]) ? referenced(each, layer) : each;
    put(input, keys[i], copy(Array.isArray(value) ? value.map(resolve) : resolve(value)));
  });
  return input;
}

function* coerce(
  { iri, from, component, to }: Comorphism,
  source: Value,
  host: HostCalls,
  place: Place,
): Task<Operand> {
  if (!isEmbedded(source))
    return new Fault("type_mismatch", `${quote(iri)} takes a resource or a reference to one.`, place);
  const payload = yield* host.extract(from.institution, from.procedure, copy(source));
  return yield* host.reify(to.institution, to.procedure, yield* host.transform(component, payload));
}

/** Decidable calls are pure, so each run caches their verdicts. */
const MAX_CACHED_VERDICTS = 100_000;
const verdicts = /* @__PURE__ */ new WeakMap<Run, Map<string, Embedded>>();

/** The query's n-th call: a decidable one, or a coercion. */
export function* callInstitution(
  layer: View,
  index: number,
  operands: Operand[],
  place: Place,
  run: Run,
): Task<Operand> {
  if (!operands.every(isValue)) return firstFault(operands);
  const { use, target } = layer.linked.calls[index];
  const host = new HostCalls(layer, run, use.at);
  if (target.kind === "coercion") return yield* coerce(target, referenced(operands[0], layer), host, place);
  const input = inputOf(target, target.required, operands, layer);
  const known = memo(verdicts, run, () => new Map());
  const key = canonicalText([target.iri, input]);
  const verdict = known.get(key) ?? (yield* host.query(target.institution, target.handler, input));
  if (known.size < MAX_CACHED_VERDICTS) known.set(key, verdict);
  return verdict;
}

export const isVerdict = (verdict: Operand, name: string): Operand =>
  isValue(verdict) ? isEmbedded(verdict) && own(verdict, `${CORE}ctor_name`) === name : verdict;

type Values = Pick<View, "value">;

function sortBindings(bindings: number[][], values: Values, run: Run): void {
  let fuel = 0;
  bindings.sort((a, b) => {
    if (--fuel < 0) fuel = run.poll();
    const at = a.findIndex((id, i) => id !== b[i]);
    return at < 0 ? 0 : compare(values.value(a[at]) ?? null, values.value(b[at]) ?? null);
  });
}

/** Each `FIBER`'s responses, so that a run that is repeated to build a huge result does not call out again. */
const answers = /* @__PURE__ */ new WeakMap<Run, { extended: View; answered: number[][] }[]>();

/**
 * Runs the query's n-th `FIBER`. Each binding lists the ids of its variables in order of name, and gets that of its
 * response appended. `values` knows those ids. Returns the layer with the responses on top.
 */
export function* fiber(
  layer: View,
  index: number,
  bindings: number[][],
  parametersOf: (binding: number[]) => Task<(Value | undefined)[]>,
  run: Run,
  values: Values = layer,
): Task<View> {
  const earlier = memo(answers, run, () => []);
  if (earlier[index]) {
    const { extended, answered } = earlier[index];
    for (let i = 0; i < answered.length; i++) bindings[i] = answered[i];
    bindings.length = answered.length;
    return extended;
  }
  const { use, target, keys } = layer.linked.fibers[index];
  if (use.into !== undefined && bindings.length > 1) {
    const message = `${bindings.length} responses cannot all be ${quote(use.into)}.`;
    throw failure("evaluation", "fiber_into_conflict", message, use.at);
  }
  sortBindings(bindings, values, run);
  const host = new HostCalls(layer, run, use.at);
  const responses = yield* allOf(bindings.length, function* (position): Task<Resource> {
    const input = inputOf(target, keys, yield* parametersOf(bindings[position]), layer);
    const response = yield* host.query(target.institution, target.handler, input);
    delete response["@id"];
    const id = use.into ?? `${baseIri(layer.fingerprint)}:fiber:${use.clause}:${position}`;
    return { "@id": id, ...(target.resultClass !== undefined && { [IS_A]: [target.resultClass] }), ...response };
  });
  if (responses.length === 0) return layer;
  if (use.into !== undefined) run.commits.push(copy(responses[0]));
  const extended = new View(
    layer.layer,
    new EditedStore(layer.store, responses, [], true),
    layer.linked,
    layer.fingerprint,
  );
  for (let i = 0; i < responses.length; i++) bindings[i].push(extended.idOf(responses[i]["@id"]));
  earlier[index] = { extended, answered: bindings };
  return extended;
}
