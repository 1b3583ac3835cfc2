import { variable } from "../ir/data.js";
import { type Expression, variablesOf } from "../ir/expressions.js";
import { type Output, type Routine, shownBy } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { block, constant } from "../js/statements.js";
import type { Body, Consumer } from "./body.js";
import { requireTrue } from "./conditions.js";
import type { Frame } from "./frame.js";
import { groups, type Member } from "./groups.js";
import type { Nest } from "./nest.js";
import type { Inputs } from "./steps.js";
import { keyIds, keyWidth } from "./values.js";

/** Saves a binding or a group, for later loops to restore. */
export interface Saver {
  /** How many values `save` gives. */
  readonly width: number;
  save(frame: Frame): js.Expression[];
  restore(saved: readonly js.Expression[], frame: Frame, nest: Nest): void;
}

/** What an output's rows are made from: the bindings of its join, or their groups that pass `HAVING`. */
export interface Bindings {
  /** Adds the loops, with `consume` in the innermost. Of sorted rows, only the first `wanted` may be. */
  each(consume: Consumer, wanted?: js.Expression): void;
  /** Saves what these expressions are computed from. */
  saver(expressions: readonly Expression[]): Saver;
}

const asInteger = (double: js.Expression): js.Expression => js.binary(double, "|", js.number(0));

/** Saves variables as their ids, or those that have none as their values. */
function variablesIn(expressions: readonly Expression[]): Saver & { carried(frame: Frame): Member["carried"] } {
  const names = variablesOf(expressions);
  const held = new Set<string>();
  const carried = (frame: Frame): Member["carried"] =>
    names.map((name) => {
      const value = frame.held.get(name);
      if (value) held.add(name);
      return { value: value ?? frame.id(variable(name)), isId: value === undefined };
    });
  return {
    width: names.length,
    carried,
    save: (frame) => carried(frame).map(({ value }) => value),
    restore(saved, frame, nest) {
      names.forEach((name, i) => {
        if (held.has(name)) {
          const local = frame.scope.name(name);
          frame.held.set(name, local);
          nest.add(constant(local, saved[i]));
        } else nest.add(frame.declare(variable(name), asInteger(saved[i]), frame.loopFrequency));
      });
    },
  };
}

export function bindingsOf({ joins, sink }: Routine<Output>, inputs: Inputs, body: Body): Bindings {
  const { grouping } = sink;
  if (grouping === undefined) {
    const each: Bindings["each"] = (consume, wanted) => {
      const before: Consumer = (_, nest) => {
        nest.wanted = wanted;
      };
      body.add(block(body.join(joins, inputs, consume, before)));
    };
    return { each, saver: variablesIn };
  }

  const { keys, aggregates, having } = grouping;
  const isKeyed = keys.length > 0;
  const all = groups(aggregates, isKeyed ? keyWidth(keys) : undefined, false, body);
  // A subquery's shared variables count as constants, which even a group of no bindings can show.
  const given = joins[0].steps.find((step) => step.kind === "arguments")?.fields ?? [];
  const shown = variablesIn(isKeyed ? shownBy(sink) : []);
  let current: js.Expression | undefined;
  const restore = (group: js.Expression | undefined, frame: Frame, nest: Nest): void => {
    shown.restore(all.read(group, frame), frame, nest);
    given.forEach(({ term, binds }, i) => {
      if (!isKeyed && binds && term.kind === "variable")
        nest.add(constant(frame.bind(term), inputs.given?.[i] ?? js.nothing));
    });
  };
  return {
    each(consume) {
      const add: Consumer = (frame, nest) =>
        all.add({ key: keyIds(keys, frame), carried: shown.carried(frame), aggregates }, frame, nest);
      body.add(block(body.join(joins, inputs, add)));
      const eachGroup = body.loops((frame, nest) => {
        current = all.each(nest);
        restore(current, frame, nest);
        for (const condition of having) requireTrue(condition, frame, nest);
        consume(frame, nest);
      });
      body.add(block(eachGroup));
    },
    saver: () => ({
      width: isKeyed ? 1 : 0,
      save: () => (current ? [current] : []),
      restore([saved], frame, nest) {
        const group = saved && frame.scope.name("group");
        if (group) nest.add(constant(group, asInteger(saved)));
        restore(group, frame, nest);
      },
    }),
  };
}
