import type { Column } from "../store/column.js";
import type { Index, Links } from "../store/links.js";

// How a module picks among its joins: it follows a few hundred ids through each, to see how many matches the steps have.

const SIZE = 400;
/** The columns of a table this large fit in the processor's cache. Scattered reads of a larger one slow down with its size. */
const CACHED_SUBJECTS = 2 ** 18;
const MOST_SLOWDOWN = 5;
const MANY_PASSES = 50;
/** Of a larger table's links, one in this many is looked at first. */
const STRIDE = 8;

/** Some of the ids that a variable runs through, and the number of matches of the step that led to them. */
export class Sample {
  constructor(
    readonly ids: Int32Array,
    readonly matches: number,
    /** How many times slower than usual it is to read their properties, since they miss the processor's cache. */
    readonly slowdown = 1,
  ) {}

  /** An even draw from all the ids. */
  static of(all: ArrayLike<number>): Sample {
    const size = Math.min(SIZE, all.length);
    return new Sample(
      new Int32Array(size).map((_, i) => all[Math.floor((i * all.length) / size)]),
      all.length,
    );
  }

  /** The subjects that are linked to these targets. For a few targets, no index is built. */
  into(links: Links): Sample {
    const { ids, matches } =
      this.#intoSome(links) ?? this.follow(this.ids.length === 1 ? links.into(this.ids[0]) : links.intoEach(this.ids));
    const slots = ids.map((id) => links.column.slots.of(id));
    // Each descent starts another pass over the table. A few long passes are read ahead, but many short ones are not.
    const scatter = Math.min(1, slots.filter((slot, i) => slot < slots[i - 1]).length / MANY_PASSES);
    const slowdown = Math.min(MOST_SLOWDOWN, (scatter * links.column.subjects.length) / CACHED_SUBJECTS);
    return new Sample(ids, matches, Math.max(1, slowdown));
  }

  /** An even draw from the ids' partners, so that an id with many has its share. */
  follow(index: Index): Sample {
    const { ids } = this;
    const total = ids.reduce((sum, id) => sum + index.degree(id), 0);
    const drawn = new Int32Array(Math.min(SIZE, total));
    for (let i = 0, at = 0, before = 0; i < drawn.length; i++) {
      const position = Math.floor((i * total) / drawn.length);
      while (before + index.degree(ids[at]) <= position) before += index.degree(ids[at++]);
      drawn[i] = index.to[index.start[index.slots.of(ids[at])] + position - before];
    }
    return new Sample(drawn, this.#rate(total));
  }

  read(column: Column): Sample {
    const ids = this.ids.map((id) => column.id(id)).filter((id) => id !== 0);
    return new Sample(ids, this.#rate(ids.length));
  }

  /** If none passes, some that were not drawn may, and are taken to be like the rest. */
  filter(test: (id: number) => boolean): Sample {
    const ids = this.ids.filter((id) => test(id));
    return new Sample(ids.length > 0 ? ids : this.ids, this.#rate(ids.length));
  }

  /** The same as `into` from a part of a large table's links, if that gives enough to go by. */
  #intoSome(links: Links): Sample | undefined {
    const isLarge = this.ids.length > SIZE / 4 && links.targets.length > CACHED_SUBJECTS;
    const some = isLarge && this.follow(links.someInto(this.ids, STRIDE));
    return some && some.ids.length > SIZE / 2 ? new Sample(some.ids, STRIDE * some.matches) : undefined;
  }

  #rate(count: number): number {
    return (count || 0.5) / (this.ids.length || 1);
  }
}

/** The chance that two of the links have the same target. */
export const collision = ({ backward }: Pick<Links, "backward">): number => 1 / (backward.keyCount || 1);

/**
 * A step's price: for each binding before it, how many matches it has, and for each match. Or a part of the join that
 * is searched for one match, for none, or counted; `share` of those searches are not remembered from before.
 */
export type Cost =
  | readonly [entry: number, matches: number, turn: number]
  | { readonly mode: "exists" | "not" | "count"; readonly share: number; readonly steps: readonly Cost[] };

/** What the steps cost for each binding before them, and how many bindings come out. */
export function estimate(steps: readonly Cost[]): { cost: number; matches: number } {
  let cost = 0;
  let matches = 1;
  for (const step of steps) {
    if ("mode" in step) {
      const inner = estimate(step.steps);
      const chance = 1 - Math.exp(-inner.matches);
      cost += matches * (1 + (step.share * inner.cost) / (step.mode === "count" ? 1 : Math.max(1, inner.matches)));
      matches *= step.mode === "not" ? Math.max(0.1, 1 - chance) : Math.max(chance, Math.min(1, inner.matches));
    } else {
      cost += matches * (step[0] + step[1] * step[2]);
      matches *= step[1];
    }
  }
  return { cost, matches };
}

/** The position of the first of the lowest costs. */
export function cheapest(costs: readonly number[]): number {
  let best = 0;
  for (let i = 1; i < costs.length; i++) if (costs[i] < costs[best]) best = i;
  return best;
}

/** The position of the cheapest join. */
export const cheapestJoin = (joins: readonly (readonly Cost[])[]): number =>
  cheapest(joins.map((steps) => estimate(steps).cost));
