// The body and the grouping of a query or a subquery: all that comes before its rows.

import { type Expression, operandsOf } from "../../../codegen/ir/expressions.js";
import { type Grouping, type Output, shownBy } from "../../../codegen/ir/plan.js";
import type { Clause } from "../../plan/logic.js";
import { partsOfSink } from "../../plan/terms.js";
import { all, bytes, type Int, or, type Text, TRUE, ZERO } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { Aggregator } from "./aggregates.js";
import { Body, type Context } from "./body.js";
import { arrayBody } from "./collections.js";
import { conjunction } from "./conjunction.js";
import { structureOf, translate } from "./expressions.js";
import { UNIT } from "./flows.js";
import type { Groups } from "./groups.js";
import { anyFault, fromBytes, hasFailed, unescaped } from "./outcomes.js";

/** The bindings, or the groups. */
export interface Selection {
  readonly body: Body;
  /** The values that a subquery was called with, in each row. */
  readonly given: readonly Text[];
  /** The failure of a group's key. */
  readonly fault: Int;
}

function variablesOutsideKeys(expressions: readonly Expression[], keys: ReadonlyMap<string, unknown>): string[] {
  const names = new Set<string>();
  const nodes = new Set(expressions);
  for (const node of nodes) {
    if (node.kind === "variable") names.add(node.name);
    else if (!keys.has(structureOf(node) ?? "")) for (const operand of operandsOf(node)) nodes.add(operand);
  }
  return [...names];
}

function group(body: Body, grouping: Grouping, shown: readonly Expression[], calls: Groups): Selection {
  const { context } = body;
  const aggregator = new Aggregator(context);
  const keys = grouping.keys.map((key) => translate(key, body));
  const aggregates = grouping.aggregates.map((each) => aggregator.aggregate(each, translate(each.operand, body)));
  // A key that fails looks absent, and its failure is the query's.
  const fault = aggregator.anyFault(anyFault(keys.map((key) => key.fault)));
  const structures = new Map<string, number>();
  for (const [i, key] of grouping.keys.entries()) {
    const structure = structureOf(key);
    if (structure !== undefined) structures.set(structure, i);
  }

  // The other expressions are the same for all of a group's bindings, so they are evaluated on one sample binding.
  const keyValues = [...calls.keys, ...keys.map((key) => key.bytes)];
  const variables = variablesOutsideKeys(shown, structures).map((name) => ({
    name,
    value: body.valueOf({ kind: "variable", name }),
  }));
  const others = variables.filter(({ value }) => !keyValues.includes(value)).map(({ value }) => value);
  const sample = fn.splitByChar(bytes("\0"), aggregator.least(arrayBody(others), TRUE));

  const groups =
    keys.length > 0
      ? aggregator.group(body.flow, keyValues)
      : { flow: aggregator.groupInto(calls, body.flow, calls.keys), keys: calls.keys };
  const result = new Body(groups.flow, context);
  for (const { name, value } of variables) {
    const key = groups.keys[keyValues.indexOf(value)];
    result.values.set(name, key ?? unescaped(fn.elementAt(sample, others.indexOf(value) + 1)));
  }
  const outcomes = [...structures].map(([text, i]) => [text, fromBytes(groups.keys[calls.keys.length + i])] as const);
  result.group = { aggregates, keys: new Map(outcomes) };
  const holds = all(grouping.having.map((condition) => translate(condition, result).isTrue));
  result.keep(or(holds, hasFailed(fault)));
  return { body: result, given: groups.keys.slice(0, calls.keys.length), fault };
}

/** `calls` has one row for each binding that a subquery is called with. */
export function selection({ atoms, sink }: Clause<Output>, context: Context, calls?: Groups): Selection {
  const terms = atoms.flatMap((atom) => (atom.kind === "arguments" ? atom.terms : []));
  const seed = calls && calls.keys.length > 0 ? new Body(calls.flow, context) : undefined;
  if (calls) for (const [i, term] of terms.entries()) seed?.match(term, calls.keys[i]);
  const given = new Map(seed?.values);
  const body = conjunction(atoms, context, { seed, later: partsOfSink(sink) });
  // A join may have rebound an argument to the other side's column, which would not survive a grouping.
  for (const [name, value] of given) body.values.set(name, value);
  const { flow = UNIT, keys = [] } = calls ?? {};
  return sink.grouping ? group(body, sink.grouping, shownBy(sink), { flow, keys }) : { body, given: keys, fault: ZERO };
}
