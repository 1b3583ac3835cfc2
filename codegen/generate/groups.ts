import type { Aggregate } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, set, when } from "../js/statements.js";
import { accumulator, type Cell, type State } from "./aggregates.js";
import type { Body } from "./body.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";

/** A binding, as its group takes it in. */
export interface Member {
  /** Ids that tell the groups apart. */
  readonly key: readonly js.Expression[];
  /** What is the same for a whole group, and is needed of it later. It is taken from the first binding. */
  readonly carried: readonly { readonly value: js.Expression; readonly isId: boolean }[];
  readonly aggregates: readonly Aggregate[];
}

export interface Groups {
  add(member: Member, frame: Frame, nest: Nest): void;
  /** Opens a loop over the groups, and returns the current one. With only one group there is neither. */
  each(nest: Nest): js.Expression | undefined;
  /** Makes the group's aggregates the frame's, and returns what it carries. */
  read(group: js.Expression | undefined, frame: Frame): js.Expression[];
}

function oneGroup(aggregates: readonly Aggregate[], isPooled: boolean, body: Body): Groups {
  const local = (hint: string, initial?: js.Expression): Cell => {
    const name = body.variable("let", hint, initial);
    return () => name;
  };
  const state: State = { isKeyed: false, isPooled, number: (hint) => local(hint, js.number(0)), value: local };
  const accumulators = aggregates.map((aggregate) => accumulator(aggregate, state, body));
  return {
    add(member, frame, nest) {
      const { weight } = nest;
      accumulators.forEach(({ feed }, i) => {
        nest.add(...feed({ frame, operand: member.aggregates[i].operand, group: undefined, weight }));
      });
    },
    each: () => undefined,
    read(_, frame) {
      for (const { result } of accumulators) frame.aggregates.push(result(undefined));
      return [];
    },
  };
}

/** Groups are numbered as they appear. Their numbers lie side by side in one typed array, which is reused. */
function keyedGroups(aggregates: readonly Aggregate[], keyWidth: number, isPooled: boolean, body: Body): Groups {
  const { unit } = body;
  const table = unit.keys("groups", keyWidth);
  body.emptied(table.name);
  // The width is known only when all cells are made, so they share its literal.
  const width: js.Literal = { type: "Literal", value: 1 };
  const store = body.emptied(unit.reusable("groupState", js.construct(unit.abi("GroupState"), width)));
  const numbers = body.variable("let", "state", js.member(store, "numbers"));
  const starts: js.Statement[] = [];
  let cellCount = 0;
  const state: State = {
    isKeyed: true,
    isPooled,
    number() {
      const offset = js.number(cellCount++);
      width.value = cellCount;
      return (group = js.nothing) => js.index(numbers, js.binary(js.binary(width, "*", group), "+", offset));
    },
    value(hint) {
      const cells = body.variable("const", `${hint} of`, js.array([]));
      // Faults are rare, so their array is left sparse.
      if (hint !== "fault") starts.push(set(js.index(cells, js.member(cells, "length")), js.nothing));
      return (group = js.nothing) => js.index(cells, group);
    },
  };
  const accumulators = aggregates.map((aggregate) => accumulator(aggregate, state, body));
  let carried: Cell[] | undefined;
  return {
    add(member, frame, nest) {
      carried ??= member.carried.map(({ isId }) => (isId ? state.number("") : state.value("key")));
      const group = frame.scope.name("group");
      const open = set(numbers, js.method(store, "open", unit.run));
      const keep = carried.map((cell, i) => set(cell(group), member.carried[i].value));
      const isNew = js.binary(group, "===", js.member(store, "size"));
      nest.add(constant(group, table.add(member.key)), when(isNew, [open, ...starts, ...keep]));
      const { weight } = nest;
      accumulators.forEach(({ feed }, i) => {
        nest.add(...feed({ frame, operand: member.aggregates[i].operand, group, weight }));
      });
    },
    each: (nest) => nest.count(js.number(0), js.member(store, "size")),
    read(group, frame) {
      for (const { result } of accumulators) frame.aggregates.push(result(group));
      return (carried ?? []).map((cell) => cell(group));
    },
  };
}

/** With no `keyWidth` there is exactly one group, even of no bindings. */
export const groups = (
  aggregates: readonly Aggregate[],
  keyWidth: number | undefined,
  isPooled: boolean,
  body: Body,
): Groups =>
  keyWidth === undefined ? oneGroup(aggregates, isPooled, body) : keyedGroups(aggregates, keyWidth, isPooled, body);
