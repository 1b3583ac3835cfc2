// A subquery runs once for all the different bindings that it is called with, and its results are joined back.

import type { Invariant } from "../../../codegen/ir/data.js";
import type { SubqueryCall } from "../../../codegen/ir/expressions.js";
import type { Select } from "../../../codegen/ir/plan.js";
import type { Clause } from "../../plan/logic.js";
import { and, bytes, float, not, type Text, TRUE, when, ZERO } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { Aggregator } from "./aggregates.js";
import type { Body, Context } from "./body.js";
import { seedFrom } from "./conjunction.js";
import { translate } from "./expressions.js";
import { stored } from "./flows.js";
import { markJoin, type Side } from "./joins.js";
import {
  ABSENT,
  anyFault,
  ended,
  escaped,
  fromTruth,
  hasFailed,
  joined,
  type Outcome,
  Strict,
  unescaped,
} from "./outcomes.js";
import { selection } from "./selection.js";

/** A count after `LIMIT` or `OFFSET`. */
export function countOf(count: Invariant | undefined, { parameters }: Context): number | undefined {
  return count && Number(count.kind === "constant" ? count.value : parameters.get(count.name));
}

/** Text that sorts the other way round, provided that no text is a prefix of another. */
function reversedOrder(text: Text): Text {
  const digits = [..."0123456789ABCDEF"];
  return digits.reduce((hex, digit, i) => fn.replaceAll(hex, bytes(digit), bytes("zyxwvutsrqponmlk"[i])), fn.hex(text));
}

/** Bytes that sort as the key does, absent last, whatever follows them. */
function sortKey({ bytes: value, isPresent }: Outcome, descending: boolean): Text {
  const part = ended(escaped(value));
  return when(isPresent, fn.concat([bytes("0"), descending ? reversedOrder(part) : part]), bytes("1"));
}

export function translateSubquery(call: SubqueryCall, clause: Clause<Select>, outer: Body): Outcome {
  const { context } = outer;
  const { script, faults } = context;
  const { sink } = clause;
  const seed = seedFrom(outer, call.terms);
  const calls = seed.keys.length > 0 ? { ...seed, flow: stored(seed.flow, seed.keys, script) } : seed;
  const { body, given, fault: keyFault } = selection(clause, context, calls);
  const caller = (): Side => ({
    flow: outer.flow,
    keys: call.terms.map((term) => outer.valueOf(term)),
  });
  if (call.form === "exists") {
    const { flow, isMatched } = markJoin(caller(), { flow: body.flow, keys: given }, script);
    outer.flow = flow;
    return fromTruth(isMatched, not(isMatched), ZERO, TRUE);
  }

  const value = translate(sink.columns[0].value, body);
  const keys = sink.order.map(({ value: key }) => translate(key, body));
  const aggregator = new Aggregator(context);
  const fault = aggregator.anyFault(anyFault([keyFault, value.fault, ...keys.map((key) => key.fault)]));
  // Each row is one string: its sort keys, a zero byte, and its value.
  const row = fn.concat([
    ...keys.map((key, i) => sortKey(key, sink.order[i].descending)),
    bytes("\0"),
    escaped(value.bytes),
  ]);
  const rows = fn.sorted(aggregator.collect(row, value.isPresent, sink.distinct !== undefined));
  outer.flow = aggregator.groupInto(caller(), body.flow, given);

  const offset = countOf(sink.offset, context) ?? 0;
  const end = Math.min(Number.MAX_SAFE_INTEGER, offset + (countOf(sink.limit, context) ?? Infinity));
  const kept = fn.filter(rows, (_, i) =>
    and(fn.less(float(offset), fn.toFloat64(i)), fn.lessOrEquals(fn.toFloat64(i), float(end))),
  );
  const values = fn.map(kept, (each) => fn.elementAt(fn.splitByChar(bytes("\0"), each), -1));
  const strict = new Strict([{ ...ABSENT, fault, isPresent: not(hasFailed(fault)) }], call.at, faults);
  if (call.form === "array") return strict.tagged("array", joined(values));
  if (call.form === "length") return strict.number(fn.toFloat64(fn.length(kept)));
  strict.require(fn.less(fn.length(kept), 2), "several_values", "The subquery gives more than one value.");
  return strict.value(unescaped(fn.elementAt(values, 1)));
}
