import type { Span } from "../../runtime/errors.js";
import type { Fiber, Join, Output, Plan } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { block, constant, evaluate, generatorFunction, namedFunction, returns } from "../js/statements.js";
import { Body } from "./body.js";
import { Frame } from "./frame.js";
import { groups } from "./groups.js";
import { Linkage } from "./linkage.js";
import { collector } from "./rows.js";
import type { Inputs } from "./steps.js";
import { required } from "./values.js";

function answer(joins: readonly Join[], output: Output, inputs: Inputs, body: Body): void {
  const { consume, outcome } = collector(output, body);
  const grouped = output.grouping && groups(output.grouping, output, body);
  body.join(joins, inputs, grouped ? grouped.consume : consume);
  if (grouped) {
    const eachGroup = body.loops((frame, nest) => {
      grouped.each(frame, nest);
      consume(frame, nest);
    });
    body.add(block(eachGroup));
  }
  body.add(returns(outcome));
}

/** A generator that gives the values of a `FIBER`'s parameters for one binding. */
function parametersOf({ variables, parameters }: Fiber, body: Body): js.Expression {
  const frame = new Frame(body.linkage, body.scope);
  const binding = frame.scope.name("binding");
  const unpacked = variables.flatMap((term, i) =>
    term.kind === "variable" ? [constant(frame.bind(term), js.index(binding, js.number(i)))] : [],
  );
  const values = js.array(parameters.map((parameter) => required(parameter, frame)));
  return generatorFunction([binding], [...frame.prologue, ...unpacked, returns(values)]);
}

/** Returns the arguments of the next stage: the layer with the responses, and the bindings. */
function ask(joins: readonly Join[], fiber: Fiber, inputs: Inputs, body: Body): js.Expression[] {
  const { unit, linkage } = body;
  const bindings = body.variable("const", "asked", js.array([]));
  body.join(joins, inputs, (frame, nest) => {
    const binding = js.array(fiber.variables.map((term) => frame.id(term)));
    nest.add(evaluate(js.method(unit.run, "hold", js.method(bindings, "push", binding))));
  });
  const call = unit.call("fiber", linkage.layer, js.number(fiber.index), bindings, parametersOf(fiber, body), unit.run);
  return [body.variable("const", "answered", js.delegate(call)), bindings];
}

/** A function for each stage of the query, each calling the next, and the call of the first. */
export function stageFunctions(
  stages: Plan["stages"],
  base: Linkage,
  callsOut: boolean,
  at: Span,
): { functions: js.Statement[]; start: js.Expression } {
  const { unit } = base;
  const names = stages.map(({ sink }) => unit.scope.name(sink.kind === "fiber" ? "ask" : "answer"));
  const invoke = (stage: number, args: js.Expression[]): js.Expression => {
    const call = js.call(names[stage], ...args, unit.run);
    return callsOut ? js.delegate(call) : call;
  };
  const functions = stages.map(({ joins, sink }, stage) => {
    // Each later stage reads a layer that exists only for this run, so it takes its columns itself.
    const scope = new Scope(unit.scope);
    const given = stage === 0 ? [] : [scope.name("overlay"), scope.name("bindings")];
    const linkage = stage === 0 ? base : new Linkage(unit, given[0], scope);
    const body = new Body(linkage);
    const inputs = { bindings: given[1] };
    if (sink.kind === "output") answer(joins, sink, inputs, body);
    else body.add(returns(invoke(stage + 1, ask(joins, sink, inputs, body))));
    const statements = stage === 0 ? body.statements : [...linkage.perLayer, ...linkage.perRun, ...body.statements];
    return js.from(namedFunction(names[stage], [...given, unit.run], statements, callsOut), at);
  });
  return { functions, start: invoke(0, []) };
}
