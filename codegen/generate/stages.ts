import type { Span } from "../../runtime/errors.js";
import type { Fiber, Join, Plan } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { Scope } from "../js/scope.js";
import { constant, evaluate, generatorFunction, namedFunction, returns, set } from "../js/statements.js";
import { bindingsOf } from "./bindings.js";
import { Body } from "./body.js";
import { Frame } from "./frame.js";
import { Linkage } from "./linkage.js";
import { moveLongLoops } from "./long-loops.js";
import { returnRows } from "./rows.js";
import type { Inputs } from "./steps.js";
import { subqueryFunctions } from "./subqueries.js";
import { required } from "./values.js";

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

/** Returns the arguments of the next stage: the layer with the responses, the bindings, and any dictionary of theirs. */
function ask(joins: readonly Join[], fiber: Fiber, inputs: Inputs, body: Body): js.Expression[] {
  const { unit, linkage } = body;
  const bindings = body.variable("const", "asked", js.array([]));
  const loops = body.join(joins, inputs, (frame, nest) => {
    const binding = js.array(fiber.variables.map((term) => frame.id(term)));
    nest.add(evaluate(js.method(unit.run, "hold", js.method(bindings, "push", binding))));
  });
  body.addAll(loops);
  const dictionary = unit.computes ? [linkage.dictionary] : [];
  const index = js.number(fiber.index);
  const call = unit.call("fiber", linkage.layer, index, bindings, parametersOf(fiber, body), unit.run, ...dictionary);
  return [body.variable("const", "answered", js.delegate(call)), bindings, ...dictionary];
}

/** A function for each stage of the query, each calling the next, and the call of the first. */
export function stageFunctions(
  plan: Plan,
  base: Linkage,
  callsOut: boolean,
  at: Span,
): { functions: js.Statement[]; start: js.Expression } {
  const { unit } = base;
  const { stages } = plan;
  const names = stages.map(({ sink }) => unit.scope.name(sink.kind === "fiber" ? "ask" : "answer"));
  const invoke = (stage: number, args: js.Expression[]): js.Expression => {
    const call = js.call(names[stage], ...args, unit.run);
    return callsOut ? js.delegate(call) : call;
  };
  const functions = stages.flatMap(({ joins, sink }, stage) => {
    // Each later stage reads a layer that exists only for this run, so it takes its columns itself.
    const scope = new Scope(unit.scope);
    const hints = stage === 0 ? [] : ["overlay", "bindings", ...(unit.computes ? ["earlier"] : [])];
    const given = hints.map((hint) => scope.name(hint));
    const [overlay, bindings, earlier] = given;
    const linkage = stage === 0 ? base : new Linkage(unit, overlay, scope);
    const body = new Body(linkage);
    if (sink.kind === "output") returnRows(sink, bindingsOf({ joins, sink }, { bindings }, body), body);
    else body.add(returns(invoke(stage + 1, ask(joins, sink, { bindings }, body))));
    const loops = callsOut ? [] : moveLongLoops(body);
    let { statements } = body;
    if (stage > 0) {
      const subqueries = subqueryFunctions(plan, linkage);
      const renumbered = earlier
        ? [set(bindings, unit.call("renumber", earlier, linkage.dictionary, bindings, unit.scratch))]
        : [];
      statements = [...linkage.perLayer, ...renumbered, ...linkage.perRun, ...subqueries, ...statements];
    }
    const main = namedFunction(names[stage], [...given, unit.run], statements, callsOut);
    return [...loops, main].map((each) => js.from(each, at));
  });
  return { functions, start: invoke(0, []) };
}
