import type { Expression } from "../ir/expressions.js";
import { canFail } from "../ir/outcomes.js";
import type { Output } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { block, evaluate, returns, set, when } from "../js/statements.js";
import type { Bindings } from "./bindings.js";
import type { Body, Consumer } from "./body.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { RowList } from "./row-list.js";
import { Sorting } from "./sorting.js";
import { keyIds, keyWidth, required } from "./values.js";

const ZERO = js.number(0);

/** What is done with each binding or group. */
interface Collector {
  readonly consume: Consumer;
  /** Called after the loops are added. Gives what the function returns. */
  finish(): js.Expression;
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

function counted(output: Output, { offset, end }: Window, body: Body): Collector {
  const skipRepeats = distinctness(output.distinct, body);
  const count = body.variable("let", "count", ZERO);
  // A guard has no order to keep, but a sort key can still fail the query, and in a row that comes late and sorts first.
  const keys = output.order.map(({ value }) => value);
  const stopsAtEnd = end && !keys.some(canFail);
  const cut = end && !stopsAtEnd ? js.method(js.global("Math"), "min", count, end) : count;
  return {
    consume(frame, nest) {
      skipRepeats(frame, nest);
      checkAll(keys, frame, nest);
      if (stopsAtEnd) nest.add(when(js.binary(js.update(count, "++", true), "===", end), [nest.leave()]));
      else nest.add(nest.weight ? set(count, nest.weight, "+=") : evaluate(js.update(count, "++")));
    },
    finish: () => (offset ? js.method(js.global("Math"), "max", ZERO, js.binary(cut, "-", offset)) : cut),
  };
}

function listed(output: Output, { offset, end }: Window, body: Body): Collector {
  const skipRepeats = distinctness(output.distinct, body);
  const list = new RowList(output, body);
  const count = (offset || end) && body.variable("let", "count", ZERO);
  return {
    consume(frame, nest) {
      skipRepeats(frame, nest);
      if (count) nest.add(evaluate(js.update(count, "++")));
      if (count && offset) nest.skipIf(js.binary(count, "<=", offset));
      // TOP may end before OFFSET does.
      if (count && offset && end && output.top) nest.add(when(js.binary(count, ">", end), [nest.leave()]));
      list.add(frame, nest);
      if (count && end) nest.add(when(js.binary(count, "===", end), [nest.leave()]));
    },
    finish: () => list.finish(),
  };
}

const collector = (output: Output, window: Window, body: Body): Collector =>
  (output.columns.length === 0 ? counted : listed)(output, window, body);

/** Sorts saved bindings, and builds only the rows that are returned. `TOP` cuts before `DISTINCT`, and `LIMIT` after it. */
function sorted(output: Output, bindings: Bindings, { offset, end }: Window, body: Body): js.Expression {
  const { order, bounded, columns, distinct, top } = output;
  const late = { ...output, order: [], top: undefined, distinct: top && distinct };
  const saver = bindings.saver([...columns.map(({ value }) => value), ...(late.distinct ?? [])]);
  const skipRepeats = distinctness(top ? undefined : distinct, body);
  const sorting = new Sorting(order, saver.width, bounded ? end : undefined, body);
  bindings.each((frame, nest) => {
    skipRepeats(frame, nest);
    sorting.firstKey(() => required(order[0].value, frame), frame, nest);
    sorting.add((i) => required(order[i].value, frame), saver.save(frame), frame, nest);
  }, end);
  const { consume, finish } = collector(late, top ? { offset } : {}, body);
  const inOrder = body.loops((frame, nest) => {
    saver.restore(sorting.each(top ? undefined : offset, end, nest), frame, nest);
    consume(frame, nest);
  });
  body.add(block(inOrder));
  return finish();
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
  const { consume, finish } = collector(output, window, body);
  bindings.each(consume);
  body.add(returns(finish()));
}
