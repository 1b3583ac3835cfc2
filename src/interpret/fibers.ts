import { allOf, type Task } from "../../runtime/calls/tasks.js";
import { failure, quote } from "../../runtime/errors.js";
import type { LinkedFiber } from "../../runtime/link/institutions.js";
import type { Resource, Value } from "../../runtime/values.js";
import { baseIri, CORE } from "../../runtime/vocabulary.js";
import type { Fiber } from "../syntax/ast.js";
import { Binding } from "./binding.js";
import type { Context } from "./context.js";
import { evaluateCalling } from "./expressions.js";
import { Failure, valuesOf } from "./failure.js";
import { ask } from "./institutions.js";
import { solve } from "./patterns.js";
import { cloneObject, compare, sizeOf } from "./values.js";

function sorted(bindings: Iterable<Binding>, { budget }: Context): Binding[] {
  const held: { binding: Binding; values: Value[] }[] = [];
  for (const binding of bindings) budget.hold(held.push({ binding, values: binding.values() }));
  held.sort((a, b) => {
    budget.step();
    return compare(a.values, b.values);
  });
  return held.map(({ binding }) => binding);
}

function* respond(fiber: Fiber, linked: LinkedFiber, bindings: readonly Binding[], context: Context): Task<Resource[]> {
  const { use, target, keys } = linked;
  if (use.into !== undefined && bindings.length > 1) {
    const message = `${bindings.length} bindings would all write to ${quote(use.into)}.`;
    throw failure("evaluation", "fiber_into_conflict", message, fiber.at);
  }
  const expressions = fiber.parameters.map(({ value }) => value);
  return yield* allOf(bindings.length, function* (position) {
    const outcomes = yield* evaluateCalling(expressions, { binding: bindings[position] }, context);
    const failed = Failure.among(outcomes);
    if (failed) throw failed.toError();
    context.budget.allocate(sizeOf(valuesOf(outcomes)));
    return {
      ...(target.resultClass !== undefined && { [`${CORE}is_a`]: [target.resultClass] }),
      ...(yield* ask(target, keys, valuesOf(outcomes), fiber.at, context)),
      "@id": use.into ?? `${baseIri(context.program.fingerprint)}:fiber:${use.clause}:${position}`,
    };
  });
}

function* solveEach(stage: number, starts: readonly Binding[], context: Context): Generator<Binding> {
  for (const start of starts) yield* solve(context.program.query.body.stages[stage].patterns, start, context);
}

/** The bindings of the query's clauses, before its `WHERE`, and the context that has every `FIBER`'s responses. */
export function* solveClauses(start: Context): Task<{ bindings: Iterable<Binding>; context: Context }> {
  let context = start;
  let bindings = [Binding.EMPTY];
  for (let stage = 0; ; stage++) {
    const { fiber } = context.program.query.body.stages[stage];
    if (fiber === undefined) return { bindings: solveEach(stage, bindings, context), context };
    const asking = sorted(solveEach(stage, bindings, context), context);
    const responses = yield* respond(fiber, context.linked.fibers[stage], asking, context);
    if (fiber.into)
      context.run.commits.push(...responses.map((each) => ({ ...cloneObject(each), "@id": each["@id"] })));
    bindings = asking.map((binding, i) => binding.with(fiber.variable.name, responses[i]["@id"]));
    context = { ...context, graph: context.graph.with(responses) };
  }
}
