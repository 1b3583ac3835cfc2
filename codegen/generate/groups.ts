import { variable } from "../ir/data.js";
import { variablesOf } from "../ir/expressions.js";
import { type Grouping, type Output, shownBy } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, evaluate, when } from "../js/statements.js";
import { accumulator, type MakeCell } from "./aggregates.js";
import type { Body, Consumer } from "./body.js";
import { keyIds, keyWidth } from "./values.js";

interface Groups {
  /** Adds a binding to its group. */
  readonly consume: Consumer;
  /** Opens a loop over the groups. */
  readonly each: Consumer;
}

function oneGroup({ aggregates }: Grouping, body: Body): Groups {
  const makeCell: MakeCell = (hint, initial) => {
    const name = body.variable("let", hint, initial);
    return () => name;
  };
  const accumulators = aggregates.map((aggregate) => accumulator(aggregate, makeCell, body.unit, false));
  return {
    consume(frame, nest) {
      for (const { feed } of accumulators) nest.add(...feed(frame, undefined));
    },
    each(frame) {
      for (const { result } of accumulators) frame.aggregates.push(result(undefined));
    },
  };
}

/** Groups are numbered as they appear, and each piece of their state is an array. */
function keyedGroups({ keys, aggregates }: Grouping, output: Output, body: Body): Groups {
  const { unit } = body;
  const table = unit.keys("groups", keyWidth(keys));
  const size = body.variable("let", "groupCount", js.number(0));
  const starts: js.Statement[] = [];
  const makeCell: MakeCell = (hint, initial) => {
    const cells = body.variable("const", `${hint} of`, js.array([]));
    starts.push(evaluate(js.method(cells, "push", initial)));
    return (group) => js.index(cells, group ?? js.nothing);
  };
  const accumulators = aggregates.map((aggregate) => accumulator(aggregate, makeCell, unit, true));
  // What a row shows outside its aggregates is the same for a whole group, so the first binding speaks for all.
  const carried = variablesOf(shownBy(output)).map((name) => ({
    term: variable(name),
    cells: body.variable("const", `${name} of`, js.array([])),
  }));
  return {
    consume(frame, nest) {
      const group = frame.scope.name("group");
      const hold = evaluate(js.method(unit.run, "hold", js.update(size, "++", true)));
      const keep = carried.map(({ term, cells }) => evaluate(js.method(cells, "push", frame.id(term))));
      nest.add(
        constant(group, table.add(keyIds(keys, frame))),
        when(js.binary(group, "===", size), [hold, ...starts, ...keep]),
      );
      for (const { feed } of accumulators) nest.add(...feed(frame, group));
    },
    each(frame, nest) {
      const group = nest.count(js.number(0), size, true);
      for (const { term, cells } of carried) nest.add(constant(frame.bind(term), js.index(cells, group)));
      for (const { result } of accumulators) frame.aggregates.push(result(group));
    },
  };
}

export const groups = (grouping: Grouping, output: Output, body: Body): Groups =>
  grouping.keys.length === 0 ? oneGroup(grouping, body) : keyedGroups(grouping, output, body);
