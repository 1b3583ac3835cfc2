import type { Output } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, evaluate, returns, set, when } from "../js/statements.js";
import type { Body, Consumer } from "./body.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { canBeAbsent, canFail, cell, isPlainArithmetic, keyIds, keyWidth, number, required } from "./values.js";

const ZERO = js.number(0);

/** What is done with each binding or group, and what the function returns in the end. */
interface Collector {
  readonly consume: Consumer;
  readonly outcome: js.Expression;
}

/** `OFFSET`, and the number of rows after which nothing more is wanted, counting the skipped ones. */
interface Window {
  readonly offset?: js.Expression;
  readonly end?: js.Expression;
}

function windowOf({ top, offset, limit, columns }: Output, body: Body): Window {
  const [first, skipped, count] = [top, offset, limit].map((term) => term && body.linkage.value(term));
  if (count && !(limit?.kind === "constant" && limit.value !== 0)) {
    body.add(when(js.binary(count, "===", ZERO), [returns(columns.length > 0 ? js.array([]) : ZERO)]));
  }
  const end = first ?? (count && skipped ? body.variable("const", "end", js.binary(skipped, "+", count)) : count);
  return { offset: skipped, end };
}

function rowOf({ columns }: Output, frame: Frame, nest: Nest): js.Expression {
  const literal = js.object(columns.map(({ name, value }) => [name, cell(value, frame)]));
  const optional = columns.filter(({ value }) => canBeAbsent(value));
  if (optional.length === 0) return literal;
  const row = frame.scope.name("row");
  nest.add(constant(row, literal));
  const gaps = optional.map(({ name }) => js.binary(js.keyed(row, name), "===", js.nothing));
  return js.conditional(js.chain(gaps, "||"), frame.unit.call("present", row), row);
}

/** Skips a repeated row. With `TOP`, which comes first, it only returns the row's number. */
function distinctness({ distinct, top }: Output, { unit }: Body): (frame: Frame, nest: Nest) => js.Expression[] {
  if (distinct === undefined) return () => [];
  const seen = unit.keys("distinct", keyWidth(distinct));
  return (frame, nest) => {
    if (top) return [seen.add(keyIds(distinct, frame))];
    nest.skipIf(js.not(seen.addsNew(keyIds(distinct, frame))));
    nest.add(evaluate(js.method(unit.run, "hold", seen.size)));
    return [];
  };
}

function counted(output: Output, { offset, end }: Window, body: Body): Collector {
  const skipRepeats = distinctness(output, body);
  const count = body.variable("let", "count", ZERO);
  return {
    consume(frame, nest) {
      skipRepeats(frame, nest);
      // A guard has no order to keep, but a sort key can still fail the query.
      for (const { value } of output.order) if (canFail(value)) nest.add(evaluate(required(value, frame)));
      nest.add(
        end
          ? when(js.binary(js.update(count, "++", true), "===", end), [nest.leave()])
          : evaluate(js.update(count, "++")),
      );
    },
    outcome: offset ? js.method(js.global("Math"), "max", ZERO, js.binary(count, "-", offset)) : count,
  };
}

function listed(output: Output, { offset, end }: Window, body: Body): Collector {
  const { run } = body.unit;
  const skipRepeats = distinctness(output, body);
  const rows = body.variable("const", "rows", js.array([]));
  const room = body.variable("let", "room", js.method(run, "room", js.number(output.columns.length)));
  const count = (offset || end) && body.variable("let", "count", ZERO);
  return {
    consume(frame, nest) {
      skipRepeats(frame, nest);
      if (count) nest.add(evaluate(js.update(count, "++")));
      if (count && offset) nest.skipIf(js.binary(count, "<=", offset));
      // TOP may end before OFFSET does.
      if (count && offset && end && output.top) nest.add(when(js.binary(count, ">", end), [nest.leave()]));
      const length = js.method(rows, "push", rowOf(output, frame, nest));
      nest.add(when(js.binary(length, ">", room), [set(room, js.method(run, "spill", rows))]));
      if (count && end) nest.add(when(js.binary(count, "===", end), [nest.leave()]));
    },
    outcome: rows,
  };
}

function sorted(output: Output, { offset, end }: Window, body: Body): Collector {
  const { unit } = body;
  const { order, bounded, columns, limit } = output;
  const identify = distinctness(output, body);
  const signs = js.data(order.map(({ descending }) => (descending ? -1 : 1)));
  const capacity = bounded && end ? end : js.number(Infinity);
  const sorter = body.variable(
    "const",
    "sorter",
    js.construct(unit.abi("Sorter"), signs, capacity, js.number(columns.length), unit.run),
  );
  const all = js.method(sorter, "rows", offset ?? ZERO);
  const rows = limit && !bounded ? js.method(all, "slice", ZERO, body.linkage.value(limit)) : all;
  return {
    consume(frame, nest) {
      const identity = identify(frame, nest);
      const [first, ...rest] = order;
      if (bounded && isPlainArithmetic(first.value)) {
        nest.skipIf(js.binary(number(first.value, frame), first.descending ? "<" : ">", js.member(sorter, "cutoff")));
      }
      const key = frame.scope.name("key");
      nest.add(constant(key, required(first.value, frame)));
      if (bounded) nest.skipIf(js.method(sorter, "excludes", key));
      const others = js.array(rest.map(({ value }) => required(value, frame)));
      nest.add(evaluate(js.method(sorter, "add", key, others, rowOf(output, frame, nest), ...identity)));
    },
    outcome: columns.length > 0 ? rows : js.member(rows, "length"),
  };
}

/** `DISTINCT`, `ORDER BY`, `TOP`, `OFFSET` and `LIMIT`, around the rows' literals. */
export function collector(output: Output, body: Body): Collector {
  const window = windowOf(output, body);
  const isGuard = output.columns.length === 0;
  if (output.order.length > 0 && (!isGuard || output.top)) return sorted(output, window, body);
  return isGuard ? counted(output, window, body) : listed(output, window, body);
}
