import type { Aggregate } from "../../../codegen/ir/plan.js";
import { notSupported } from "../errors.js";
import {
  and,
  type Bool,
  FALSE,
  type Float,
  float,
  type Int,
  not,
  type Sql,
  type Text,
  type Texts,
  type Type,
  when,
  ZERO,
} from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { type Aggregation, aggregations, passed } from "../sql/statements.js";
import type { Context } from "./body.js";
import { type Flow, isColocated, shuffled } from "./flows.js";
import { type Groups, grouped, type State, stateOf } from "./groups.js";
import { leftJoin } from "./joins.js";
import { ABSENT, decodeNumber, escaped, hasFailed, joined, type Outcome, Strict } from "./outcomes.js";

/** Collects the accumulators of a grouping. Each is 0 or empty over no rows. */
export class Aggregator {
  private readonly states: State[] = [];
  /** The operands whose repeats are skipped. */
  private readonly distinct = new Set<Text>();

  constructor(private readonly context: Context) {}

  count(condition: Bool): Int {
    return this.state(aggregations.countIf(condition), aggregations.sum);
  }

  anyFault(fault: Int): Int {
    return fault === ZERO ? ZERO : this.state(aggregations.max(fault), aggregations.max);
  }

  least(value: Text, isPresent: Bool): Text {
    return this.state(aggregations.minIf(value, isPresent), (parts) => aggregations.minIf(parts, fn.notEmpty(parts)));
  }

  /** In no order. */
  collect(value: Text, isPresent: Bool, isDistinct: boolean): Texts {
    const partial = isDistinct ? aggregations.setIf(value, isPresent) : aggregations.arrayIf(value, isPresent);
    const all = this.state(partial, aggregations.concatenation);
    return isDistinct ? fn.withoutRepeats(all) : all;
  }

  /** The aggregate's outcome in the rows that `group` will give. */
  aggregate({ name, distinct, at }: Aggregate, operand: Outcome): Outcome {
    const { bytes, isPresent, is, number } = operand;
    const { faults } = this.context;
    const takesNumbers = ["SUM", "AVG", "MEDIAN"].includes(name);
    const checked = new Strict([operand], at, faults);
    const fault = this.anyFault(
      takesNumbers ? checked.takes(is.number, `\`${name}\` takes numbers`).fault : operand.fault,
    );
    /** The result fails if an operand did, and is otherwise absent only where `isAbsent` holds. */
    const result = (isAbsent: Bool = FALSE): Strict =>
      new Strict([{ ...ABSENT, fault, isPresent: and(not(hasFailed(fault)), not(isAbsent)) }], at, faults);
    switch (name) {
      case "COUNT":
        if (!distinct) return result().number(fn.toFloat64(this.count(isPresent)));
        this.distinct.add(bytes);
        return result().number(
          fn.toFloat64(this.state(aggregations.countDistinctIf(bytes, isPresent), aggregations.sum)),
        );
      case "SUM":
      case "AVG": {
        const values = distinct ? this.collect(bytes, is.number, true) : undefined;
        const sum = values
          ? fn.total(values, decodeNumber)
          : this.state(aggregations.sum(when(is.number, number, float(0))), aggregations.sum);
        if (name === "SUM") return result().finite(sum).number(sum);
        const count = values ? fn.length(values) : this.count(is.number);
        return result(fn.equals(count, 0))
          .finite(sum)
          .number(fn.divide(sum, fn.toFloat64(count)));
      }
      case "MIN":
        return result().value(this.least(bytes, isPresent));
      case "MAX":
        return result().value(this.state(aggregations.max(bytes), aggregations.max));
      case "COLLECT":
        return result().tagged("array", joined(fn.map(fn.sorted(this.collect(bytes, isPresent, distinct)), escaped)));
      case "MEDIAN": {
        const values = fn.sorted(this.collect(bytes, is.number, distinct));
        return result(fn.equals(fn.length(values), 0)).number(median(values));
      }
      default:
        throw notSupported(`\`${name}\``, "It has no translation to SQL.", at);
    }
  }

  /** One row for each key that the flow has. */
  group(flow: Flow, keys: readonly Text[]): Groups {
    const { script } = this.context;
    // Counts of different values add up only if equal values are on one shard.
    const together = this.distinct.size === 1 ? [...keys, ...this.distinct] : keys;
    const isReady = this.distinct.size === 0 || isColocated(flow, together, script);
    return grouped(isReady ? flow : shuffled(flow, together, script), keys, this.states, script);
  }

  /** One row for each row of `all`, whether or not the flow has its key. */
  groupInto(all: Groups, flow: Flow, keys: readonly Text[]): Flow {
    const results = passed(this.states.map(({ result }) => result));
    return leftJoin(all, this.group(flow, keys), results, this.context.script);
  }

  private state<T extends Type>(partial: Aggregation<T>, merge: (parts: Sql<T>) => Aggregation<T>): Sql<T> {
    const state = stateOf(partial, merge, this.context.script);
    this.states.push(state);
    return state.result;
  }
}

function median(sorted: Texts): Float {
  const count = fn.length(sorted);
  const [low, high] = [1, 2].map((more) => decodeNumber(fn.elementAt(sorted, fn.intDiv(fn.add(count, more), 2))));
  const mean = fn.plus(fn.divide(low, float(2)), fn.divide(high, float(2)));
  return when(fn.equals(fn.modulo(count, 2), 1), low, mean);
}
