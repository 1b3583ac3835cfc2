import type { Aggregate } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, evaluate, set, when } from "../js/statements.js";
import type { Frame } from "./frame.js";
import type { Unit } from "./unit.js";
import { canBeAbsent, canFail, computedId, number, storedId, value } from "./values.js";

/** A piece of state for each group. With only one group, there is no `group`. */
type Cell = (group: js.Expression | undefined) => js.Target;

export type MakeCell = (hint: string, initial: js.Expression) => Cell;

interface Accumulator {
  /** Takes in the current binding. */
  feed(frame: Frame, group: js.Expression | undefined): js.Statement[];
  result(group: js.Expression | undefined): js.Expression;
}

const ZERO = js.number(0);
const isThere = (operand: js.Expression): js.Expression => js.binary(operand, "!==", js.nothing);

/** Runs `then` with the operand's value, unless it is absent. A fault is kept, since `OR` may yet overrule it. */
function withValue(
  { operand }: Aggregate,
  frame: Frame,
  fault: js.Target | undefined,
  then: (operand: js.Name) => js.Statement[],
): js.Statement[] {
  const name = frame.scope.name("operand");
  const taken = canBeAbsent(operand) ? [when(isThere(name), then(name))] : then(name);
  const checked = fault
    ? [when(js.binary(name, "instanceof", frame.unit.abi("Fault")), [set(fault, name, "??=")], taken)]
    : taken;
  return [constant(name, value(operand, frame)), ...checked];
}

function count(aggregate: Aggregate, makeCell: MakeCell, fault: Cell | undefined): Accumulator {
  const total = makeCell("count", ZERO);
  const { operand, distinct } = aggregate;
  return {
    feed(frame, group) {
      const add = [evaluate(js.update(total(group), "++"))];
      const isSure = distinct || !(canFail(operand) || canBeAbsent(operand));
      return isSure ? add : withValue(aggregate, frame, fault?.(group), () => add);
    },
    result: total,
  };
}

function sum({ name, operand, at }: Aggregate, makeCell: MakeCell, fault: Cell, unit: Unit): Accumulator {
  const total = makeCell("sum", ZERO);
  const addends = name === "AVG" ? makeCell("addends", ZERO) : undefined;
  return {
    feed(frame, group) {
      const addend = frame.scope.name("addend");
      const refusal = unit.call("refuseAddend", value(operand, frame), unit.place(at));
      const add = [set(total(group), addend, "+="), ...(addends ? [evaluate(js.update(addends(group), "++"))] : [])];
      const isNoNumber = js.method(js.global("Number"), "isNaN", addend);
      return [constant(addend, number(operand, frame)), when(isNoNumber, [set(fault(group), refusal, "??=")], add)];
    },
    result(group) {
      if (addends === undefined) return unit.call("checked", total(group), unit.place(at));
      const mean = unit.call("checked", js.binary(total(group), "/", addends(group)), unit.place(at));
      return js.conditional(js.binary(addends(group), "===", ZERO), js.nothing, mean);
    },
  };
}

function extreme(aggregate: Aggregate, makeCell: MakeCell, fault: Cell | undefined, unit: Unit): Accumulator {
  const best = makeCell(aggregate.name.toLowerCase(), js.nothing);
  return {
    feed: (frame, group) =>
      withValue(aggregate, frame, fault?.(group), (operand) => {
        const beats = js.binary(unit.call("compare", operand, best(group)), aggregate.name === "MIN" ? "<" : ">", ZERO);
        return [when(js.logical(js.not(isThere(best(group))), "||", beats), [set(best(group), operand)])];
      }),
    result: best,
  };
}

/** Feeds `inner` only the first of each value in a group. */
function firstOfEach(
  aggregate: Aggregate,
  inner: Accumulator,
  fault: Cell | undefined,
  unit: Unit,
  isKeyed: boolean,
): Accumulator {
  const seen = unit.keys("counted", isKeyed ? 2 : 1);
  return {
    feed(frame, group) {
      const ifNew = (id: js.Expression): js.Statement[] => [
        when(seen.addsNew(group ? [group, id] : [id]), inner.feed(frame, group)),
      ];
      const id = storedId(aggregate.operand, frame);
      if (id === undefined)
        return withValue(aggregate, frame, fault?.(group), (operand) => ifNew(computedId(operand, frame)));
      return canBeAbsent(aggregate.operand) ? [when(js.binary(id, "!==", ZERO), ifNew(id))] : ifNew(id);
    },
    result: inner.result,
  };
}

export function accumulator(aggregate: Aggregate, makeCell: MakeCell, unit: Unit, isKeyed: boolean): Accumulator {
  const { name, distinct, operand } = aggregate;
  const isSum = name === "SUM" || name === "AVG";
  const isExtreme = name === "MIN" || name === "MAX";
  const fault = isSum || canFail(operand) ? makeCell("fault", js.nothing) : undefined;
  const plain =
    isSum && fault
      ? sum(aggregate, makeCell, fault, unit)
      : isExtreme
        ? extreme(aggregate, makeCell, fault, unit)
        : count(aggregate, makeCell, fault);
  const { feed, result } = distinct && !isExtreme ? firstOfEach(aggregate, plain, fault, unit, isKeyed) : plain;
  return { feed, result: (group) => (fault ? js.logical(fault(group), "??", result(group)) : result(group)) };
}
