import type { Value } from "../../runtime/values.js";
import type { Name } from "../syntax/ast.js";
import type { Budget } from "./budget.js";
import { Cache } from "./cache.js";
import type { Graph } from "./graph.js";
import { equal, keyOf } from "./values.js";

/** Distinct values, and their keys. */
interface Reached {
  readonly values: readonly Value[];
  readonly keys: ReadonlySet<string>;
}

const BYTES_PER_VALUE = 96;

/** Follows `p+` and `p*` through a layer, from either end. */
export class Hops {
  private readonly cache = new Cache<Reached>(({ values }) => BYTES_PER_VALUE * values.length);

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {}

  /** What is reached from the subject. */
  from(subject: Value, name: Name, reflexive: boolean): Reached {
    return this.search("from", subject, name, reflexive, (value) => this.hop(value, name));
  }

  /** What reaches the target. */
  to(target: Value, name: Name, reflexive: boolean): Reached {
    return this.search("to", target, name, reflexive, (value) => {
      // `holdersOf` finds an array as a whole as well as by its elements, but a hop never ends at a whole array.
      const holders = this.graph.holdersOf(name, value);
      if (!Array.isArray(value)) return holders;
      return holders.filter((holder) => this.hop(holder, name).some((next) => equal(next, value)));
    });
  }

  private hop(value: Value, name: Name): readonly Value[] {
    const next = this.graph.holds(value) ? this.graph.property(value, name) : undefined;
    if (next === undefined) return [];
    return Array.isArray(next) ? next : [next];
  }

  private search(
    direction: "from" | "to",
    start: Value,
    name: Name,
    reflexive: boolean,
    neighbours: (value: Value) => readonly Value[],
  ): Reached {
    return this.cache.get(keyOf([direction, start, name.text, name.quoted, reflexive]), () => {
      const values: Value[] = [];
      const keys = new Set<string>();
      const reach = (value: Value): void => {
        this.budget.step();
        const key = keyOf(value);
        if (keys.has(key)) return;
        keys.add(key);
        this.budget.store(values.push(value), 0);
      };
      for (const first of reflexive ? [start] : neighbours(start)) reach(first);
      for (const value of values) for (const next of neighbours(value)) reach(next);
      return { values, keys };
    });
  }
}
