import fc from "fast-check";

/** Random choices. Each comes from a whole number, and 0 always gives the simplest. */
export class Random {
  constructor(readonly below: (bound: number) => number) {}

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(probability: number): boolean {
    return this.below(1000) >= 1000 * (1 - probability);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Takes one of the ways, each as often as its weight says. A weight of `false` is 0. */
  either<T>(...ways: (readonly [weight: number | false, make: () => T])[]): T {
    const total = ways.reduce((sum, [weight]) => sum + Number(weight), 0);
    let choice = this.below(total);
    for (const [weight, make] of ways) {
      choice -= Number(weight);
      if (choice < 0) return make();
    }
    throw new RangeError("No way has any weight.");
  }

  list<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }
}

/** The list with one slice removed: first the whole, then each half, each quarter and so on. */
export function* withSliceRemoved<T>(items: readonly T[]): Generator<T[]> {
  for (let length = items.length; length > 0; length >>= 1) {
    for (let start = 0; start < items.length; start += length) yield items.toSpliced(start, length);
  }
}

function* simplerChoices(choices: readonly number[]): Generator<number[]> {
  yield* withSliceRemoved(choices);
  for (const [i, choice] of choices.entries()) if (choice > 0) yield choices.with(i, 0);
}

/** Fewer choices, or as many with more zeros. */
const isSimpler = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length ? a.filter(Boolean).length < b.filter(Boolean).length : a.length < b.length;

class ChoiceArbitrary<T> extends fc.Arbitrary<T> {
  constructor(
    private readonly build: (random: Random) => T,
    private readonly smaller: ((value: T) => Generator<T>) | undefined,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<T> {
    return this.buildFrom((bound) => random.nextInt(0, bound - 1)).value;
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(value: T, choices: unknown): fc.Stream<fc.Value<T>> {
    if (this.smaller) return fc.stream(this.smaller(value)).map((each) => new fc.Value(each, []));
    if (!Array.isArray(choices)) return fc.Stream.nil();
    return fc
      .stream(simplerChoices(choices))
      .map((simpler) => this.buildFrom((bound, turn) => (simpler[turn] ?? 0) % bound))
      .filter((built) => isSimpler(built.choices, choices))
      .map((built) => built.value);
  }

  private buildFrom(choose: (bound: number, turn: number) => number): { value: fc.Value<T>; choices: number[] } {
    const choices: number[] = [];
    const record = (bound: number): number => {
      const choice = choose(bound, choices.length);
      choices.push(choice);
      return choice;
    };
    const value = this.build(new Random(record));
    return { value: new fc.Value(value, choices), choices };
  }
}

/**
 * A fast-check arbitrary from a plain function, in which each choice may depend on all before it.
 * It shrinks by `smaller`, or else by building again from fewer and lower choices, so that what it gives stays valid.
 */
export const arbitraryOf = <T>(build: (random: Random) => T, smaller?: (value: T) => Generator<T>): fc.Arbitrary<T> =>
  new ChoiceArbitrary(build, smaller);
