import { AGGREGATES } from "../../runtime/signatures.js";
import type { Expression } from "../ir/expressions.js";
import { canBeAbsent, canFail } from "../ir/outcomes.js";
import type { Aggregate } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, evaluate, set, when } from "../js/statements.js";
import type { Body } from "./body.js";
import type { Frame } from "./frame.js";
import { computedId, isPlainArithmetic, number, storedId, value } from "./values.js";

/** A piece of state for each group. With only one group, there is no `group`. */
export type Cell = (group: js.Expression | undefined) => js.Target;

/** Where groups keep their state. */
export interface State {
  readonly isKeyed: boolean;
  /** Whether several rules feed it, so that its operands have no ids in common but the run's. */
  readonly isPooled: boolean;
  /** A double that starts as 0. */
  number(hint: string): Cell;
  /** Anything else. It starts as undefined. */
  value(hint: string): Cell;
}

/** The current binding, as an aggregate takes it in. */
export interface Input {
  readonly frame: Frame;
  readonly operand: Expression;
  readonly group: js.Expression | undefined;
  /** The number of bindings that it stands for, if that is not 1. */
  readonly weight?: js.Expression;
}

interface Accumulator {
  feed(input: Input): js.Statement[];
  result(group: js.Expression | undefined): js.Expression;
}

const ZERO = js.number(0);
const isThere = (operand: js.Expression): js.Expression => js.binary(operand, "!==", js.nothing);

const increment = (total: js.Target, weight: js.Expression | undefined): js.Statement =>
  weight ? set(total, weight, "+=") : evaluate(js.update(total, "++"));

/** Runs `then` with the operand's value, unless it is absent. A fault is kept, since `OR` may yet overrule it. */
function withValue(
  { frame, operand, group }: Input,
  fault: Cell | undefined,
  then: (operand: js.Name) => js.Statement[],
): js.Statement[] {
  const name = frame.scope.name("operand");
  const taken = canBeAbsent(operand) ? [when(isThere(name), then(name))] : then(name);
  const checked =
    fault && canFail(operand)
      ? [when(js.binary(name, "instanceof", frame.unit.abi("Fault")), [set(fault(group), name, "??=")], taken)]
      : taken;
  return [constant(name, value(operand, frame)), ...checked];
}

/** Runs `then` with the operand's number. Any other value is a fault. */
function withNumber(
  { frame, operand, group }: Input,
  { at }: Aggregate,
  fault: Cell,
  then: (operand: js.Name) => js.Statement[],
): js.Statement[] {
  const { unit } = frame;
  const addend = frame.scope.name("addend");
  const refusal = unit.call("refuseAddend", value(operand, frame), unit.place(at));
  const isNoNumber = js.method(js.global("Number"), "isNaN", addend);
  return [
    constant(addend, number(operand, frame)),
    when(isNoNumber, [set(fault(group), refusal, "??=")], then(addend)),
  ];
}

function count({ distinct }: Aggregate, state: State, fault: Cell | undefined): Accumulator {
  const total = state.number("count");
  return {
    feed(input) {
      const add = [increment(total(input.group), input.weight)];
      const isSure = distinct || !(canFail(input.operand) || canBeAbsent(input.operand));
      return isSure ? add : withValue(input, fault, () => add);
    },
    result: total,
  };
}

function sum(aggregate: Aggregate, state: State, fault: Cell, { unit }: Body): Accumulator {
  const total = state.number("sum");
  const addends = aggregate.name === "AVG" ? state.number("addends") : undefined;
  const checked = (result: js.Expression): js.Expression => unit.call("checked", result, unit.place(aggregate.at));
  return {
    feed: (input) =>
      withNumber(input, aggregate, fault, (addend) => [
        set(total(input.group), input.weight ? js.binary(addend, "*", input.weight) : addend, "+="),
        ...(addends ? [increment(addends(input.group), input.weight)] : []),
      ]),
    result(group) {
      if (addends === undefined) return checked(total(group));
      const mean = checked(js.binary(total(group), "/", addends(group)));
      return js.conditional(js.binary(addends(group), "===", ZERO), js.nothing, mean);
    },
  };
}

/** Groups keep their best number apart from their best other value, unboxed. */
function extreme({ name }: Aggregate, state: State, fault: Cell | undefined, { unit }: Body): Accumulator {
  const best = state.value(name.toLowerCase());
  const operator = name === "MIN" ? "<" : ">";
  const feed = (input: Input): js.Statement[] =>
    withValue(input, fault, (operand) => {
      const known = best(input.group);
      const beats = js.binary(unit.call("compare", operand, known), operator, ZERO);
      return [when(js.logical(js.not(isThere(known)), "||", beats), [set(known, operand)])];
    });
  if (!state.isKeyed) return { feed, result: best };
  const [hasNumber, bestNumber] = [state.number("has"), state.number("best")];
  return {
    feed(input) {
      const { frame, operand, group } = input;
      if (operand.kind !== "path" && !isPlainArithmetic(operand)) return feed(input);
      const offered = frame.scope.name("offered");
      const beats = js.logical(
        js.binary(hasNumber(group), "===", ZERO),
        "||",
        js.binary(offered, operator, bestNumber(group)),
      );
      const keep = when(beats, [set(hasNumber(group), js.number(1)), set(bestNumber(group), offered)]);
      return [
        constant(offered, number(operand, frame)),
        when(js.method(js.global("Number"), "isNaN", offered), feed(input), [keep]),
      ];
    },
    result: (group) =>
      unit.call("extremeOf", js.number(name === "MIN" ? 1 : -1), best(group), hasNumber(group), bestNumber(group)),
  };
}

/** `COLLECT` and `MEDIAN` keep all their values. */
function collection(aggregate: Aggregate, state: State, fault: Cell | undefined, { unit }: Body): Accumulator {
  const values = state.value("values");
  const isMedian = aggregate.name === "MEDIAN";
  return {
    feed(input) {
      const all = values(input.group);
      const add = (operand: js.Name): js.Statement[] => [set(all, unit.call("collect", all, operand))];
      return isMedian && fault ? withNumber(input, aggregate, fault, add) : withValue(input, fault, add);
    },
    result: (group) => unit.call(isMedian ? "median" : "collected", values(group)),
  };
}

/** Feeds `inner` only the first of each value in a group. */
function firstOfEach(inner: Accumulator, state: State, fault: Cell | undefined, body: Body): Accumulator {
  const { unit, linkage } = body;
  const made = js.construct(unit.abi(state.isKeyed ? "PairSet" : "IdTable"), unit.scratch);
  const seen = body.emptied(unit.reusable("counted", made));
  return {
    feed(input) {
      const { frame, operand, group } = input;
      const ifNew = (id: js.Expression): js.Statement[] => {
        const isNew = group
          ? js.method(seen, "add", group, id)
          : js.binary(js.member(seen, "size"), "===", js.method(seen, "add", id));
        return [when(isNew, inner.feed({ ...input, weight: undefined }))];
      };
      const id = storedId(operand, frame);
      if (id) return canBeAbsent(operand) ? [when(js.binary(id, "!==", ZERO), ifNew(id))] : ifNew(id);
      return withValue(input, fault, (computed) =>
        ifNew(state.isPooled ? js.method(linkage.dictionary, "idOf", computed) : computedId(computed, frame)),
      );
    },
    result: inner.result,
  };
}

function plainAccumulator(aggregate: Aggregate, state: State, fault: Cell | undefined, body: Body): Accumulator {
  switch (aggregate.name) {
    case "COUNT":
      return count(aggregate, state, fault);
    case "SUM":
    case "AVG":
      return sum(aggregate, state, fault ?? state.value("fault"), body);
    case "MIN":
    case "MAX":
      return extreme(aggregate, state, fault, body);
    case "COLLECT":
    case "MEDIAN":
      return collection(aggregate, state, fault, body);
  }
}

export function accumulator(aggregate: Aggregate, state: State, body: Body): Accumulator {
  const { name, distinct, operand } = aggregate;
  const takesNumbers = AGGREGATES[name].takes.x === "number";
  const fault = takesNumbers || canFail(operand) ? state.value("fault") : undefined;
  const plain = plainAccumulator(aggregate, state, fault, body);
  const { feed, result } =
    distinct && name !== "MIN" && name !== "MAX" ? firstOfEach(plain, state, fault, body) : plain;
  return { feed, result: (group) => (fault ? js.logical(fault(group), "??", result(group)) : result(group)) };
}
