import type { Expression } from "../ir/expressions.js";
import { canBeAbsent, canFail } from "../ir/outcomes.js";
import type { Output } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { block, constant, evaluate, returns, set, when } from "../js/statements.js";
import type { Bindings } from "./bindings.js";
import type { Body, Consumer } from "./body.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { Sorting } from "./sorting.js";
import { cell, keyIds, keyWidth, required } from "./values.js";

const ZERO = js.number(0);

/** What is done with each binding or group, and what the function returns in the end. */
interface Collector {
  readonly consume: Consumer;
  readonly outcome: js.Expression;
}

/** `OFFSET`, and the number of rows after which nothing more is wanted, counting the skipped ones. */
export interface Window {
  readonly offset?: js.Expression;
  readonly end?: js.Expression;
}

export function windowOf({ top, offset, limit }: Output, body: Body): Window {
  const [first, skipped, count] = [top, offset, limit].map((term) => term && body.linkage.value(term));
  const end = first ?? (count && skipped ? body.variable("const", "end", js.binary(skipped, "+", count)) : count);
  return { offset: skipped, end };
}

/** Skips a binding whose `identity` an earlier one had. */
export function distinctness(identity: readonly Expression[] | undefined, body: Body): Consumer {
  if (identity === undefined) return () => {};
  const seen = body.unit.keys("distinct", keyWidth(identity));
  body.emptied(seen.name);
  return (frame, nest) => {
    nest.skipIf(js.not(seen.addsNew(keyIds(identity, frame))));
    nest.add(evaluate(js.method(body.unit.run, "hold", seen.size)));
  };
}

/** Evaluates the expressions that matter only if they fail. */
export function checkAll(expressions: readonly Expression[], frame: Frame, nest: Nest): void {
  for (const expression of expressions) if (canFail(expression)) nest.add(evaluate(required(expression, frame)));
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

function counted(output: Output, { offset, end }: Window, body: Body): Collector {
  const skipRepeats = distinctness(output.distinct, body);
  const count = body.variable("let", "count", ZERO);
  return {
    consume(frame, nest) {
      skipRepeats(frame, nest);
      // A guard has no order to keep, but a sort key can still fail the query.
      checkAll(
        output.order.map(({ value }) => value),
        frame,
        nest,
      );
      if (end) nest.add(when(js.binary(js.update(count, "++", true), "===", end), [nest.leave()]));
      else nest.add(nest.weight ? set(count, nest.weight, "+=") : evaluate(js.update(count, "++")));
    },
    outcome: offset ? js.method(js.global("Math"), "max", ZERO, js.binary(count, "-", offset)) : count,
  };
}

function listed(output: Output, { offset, end }: Window, body: Body): Collector {
  const { run } = body.unit;
  const skipRepeats = distinctness(output.distinct, body);
  const rows = body.variable("const", "rows", js.array([]));
  const nextCheck = body.variable(
    "let",
    "nextCheck",
    js.method(run, "rowsUntilCheck", js.number(output.columns.length)),
  );
  const count = (offset || end) && body.variable("let", "count", ZERO);
  return {
    consume(frame, nest) {
      skipRepeats(frame, nest);
      if (count) nest.add(evaluate(js.update(count, "++")));
      if (count && offset) nest.skipIf(js.binary(count, "<=", offset));
      // TOP may end before OFFSET does.
      if (count && offset && end && output.top) nest.add(when(js.binary(count, ">", end), [nest.leave()]));
      const length = js.method(rows, "push", rowOf(output, frame, nest));
      nest.add(when(js.binary(length, ">", nextCheck), [set(nextCheck, js.method(run, "checkRows", rows))]));
      if (count && end) nest.add(when(js.binary(count, "===", end), [nest.leave()]));
    },
    outcome: rows,
  };
}

const collector = (output: Output, window: Window, body: Body): Collector =>
  (output.columns.length === 0 ? counted : listed)(output, window, body);

/** Sorts bookmarks, and builds only the rows that are returned. `TOP` cuts before `DISTINCT`, and `LIMIT` after it. */
function sorted(output: Output, bindings: Bindings, { offset, end }: Window, body: Body): js.Expression {
  const { order, bounded, columns, distinct, top } = output;
  const late = { ...output, order: [], top: undefined, distinct: top && distinct };
  const bookmark = bindings.bookmark([...columns.map(({ value }) => value), ...(late.distinct ?? [])]);
  const skipRepeats = distinctness(top ? undefined : distinct, body);
  const sorting = new Sorting(order, bookmark.width, bounded ? end : undefined, body);
  bindings.each((frame, nest) => {
    skipRepeats(frame, nest);
    sorting.screen(() => required(order[0].value, frame), frame, nest);
    const otherKeys = order.slice(1).map(({ value }) => required(value, frame));
    sorting.add(otherKeys, bookmark.save(frame), nest);
  }, end);
  const { consume, outcome } = collector(late, top ? { offset } : {}, body);
  const inOrder = body.loops((frame, nest) => {
    bookmark.restore(sorting.each(top ? undefined : offset, end, nest), frame, nest);
    consume(frame, nest);
  });
  body.add(block(inOrder));
  return outcome;
}

/** Adds the code that returns the query's rows: `DISTINCT`, `ORDER BY`, `TOP`, `OFFSET` and `LIMIT`. */
export function returnRows(output: Output, bindings: Bindings, body: Body): void {
  const { limit, columns, order, top } = output;
  if (limit && !(limit.kind === "constant" && limit.value !== 0)) {
    const none = columns.length > 0 ? js.array([]) : ZERO;
    body.add(when(js.binary(body.linkage.value(limit), "===", ZERO), [returns(none)]));
  }
  const window = windowOf(output, body);
  if (order.length > 0 && (columns.length > 0 || top)) {
    body.add(returns(sorted(output, bindings, window, body)));
    return;
  }
  const { consume, outcome } = collector(output, window, body);
  bindings.each(consume);
  body.add(returns(outcome));
}
