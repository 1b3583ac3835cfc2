import type { Output } from "../ir/plan.js";
import * as js from "../js/nodes.js";
import { constant, evaluate, set, when } from "../js/statements.js";
import type { Body } from "./body.js";
import type { Frame } from "./frame.js";
import type { Nest } from "./nest.js";
import { isPlainArithmetic, number, variableId } from "./values.js";

const ZERO = js.number(0);
const LAST_KEY_BY_ID = 30;

/** Writes the use of one `Sorter`. */
export class Sorting {
  private readonly sorter: js.Name;

  /** Each entry carries `width` values. With a `capacity`, only that many are kept. */
  constructor(
    private readonly order: Output["order"],
    private readonly width: number,
    private readonly capacity: js.Expression | undefined,
    body: Body,
  ) {
    const { unit } = body;
    const signs = js.data(order.map(({ descending }) => (descending ? -1 : 1)));
    this.sorter = unit.reusable("sorter", js.construct(unit.abi("Sorter"), signs, js.number(width)));
    body.add(evaluate(js.method(this.sorter, "begin", capacity ?? js.number(Infinity), unit.run)));
  }

  /** Sets the first key, and drops the binding if that rules it out. `key` is not called if a cheaper test does. */
  firstKey(key: () => js.Expression, frame: Frame, nest: Nest): void {
    const { sorter, capacity } = this;
    const [{ value, descending }] = this.order;
    const { isOrdered } = nest;
    const isUnboxed = isPlainArithmetic(value) || (value.kind === "path" && frame.unit.isInSubquery && !isOrdered);
    let read = key;
    if (capacity && isUnboxed) {
      const unboxed = frame.scope.name("key");
      nest.add(constant(unboxed, number(value, frame)));
      nest.skipIf(js.binary(unboxed, descending ? "<" : ">", js.member(sorter, "cutoff")));
      if (value.kind === "path")
        read = () => js.conditional(js.method(js.global("Number"), "isNaN", unboxed), key(), unboxed);
    }
    // An only key that comes in order need not be read.
    const first =
      isOrdered && this.order.length === 1
        ? js.conditional(isOrdered, js.member(sorter, "nextInOrder"), read())
        : read();
    nest.add(evaluate(js.method(sorter, "key", ZERO, first)));
    if (isOrdered) nest.add(set(js.member(sorter, "isOrdered"), isOrdered));
    if (capacity)
      nest.add(
        when(js.member(sorter, "isExcluded"), [...(isOrdered ? [when(isOrdered, [nest.leave()])] : []), nest.skip()]),
      );
  }

  /** Adds the entry whose first key `firstKey` has set. `key` gives a later key's value, unless its id will do. */
  add(key: (position: number) => js.Expression, carried: readonly js.Expression[], frame: Frame, nest: Nest): void {
    const { sorter, order } = this;
    for (let i = 1; i < order.length; i++) {
      const id = i <= LAST_KEY_BY_ID ? variableId(order[i].value, frame) : undefined;
      const position = js.number(i);
      const call = id
        ? js.method(sorter, "keyById", position, id, frame.linkage.dictionary)
        : js.method(sorter, "key", position, key(i));
      nest.add(evaluate(call));
    }
    for (const [i, each] of carried.entries()) nest.add(evaluate(js.method(sorter, "carry", js.number(i), each)));
    nest.add(evaluate(js.method(sorter, "add")));
  }

  /** Sorts, and opens a loop over the entries from `offset`, at most up to `end`. Returns what the current one carries. */
  each(offset: js.Expression | undefined, end: js.Expression | undefined, nest: Nest): js.Expression[] {
    const { sorter, width } = this;
    const sorted = js.method(sorter, "sort", offset ?? ZERO);
    const i = nest.count(offset ?? ZERO, end ? js.method(js.global("Math"), "min", sorted, end) : sorted);
    return Array.from({ length: width }, (_, position) => js.method(sorter, "carried", i, js.number(position)));
  }

  /** Sorts, and gives an array of the first value that those entries carry. */
  list(offset: js.Expression | undefined, end: js.Expression | undefined): js.Expression {
    return js.method(this.sorter, "list", offset ?? ZERO, end ?? js.number(Infinity));
  }
}
