import fc from "fast-check";

/** Random choices, where a roll of 0 always gives the simplest. */
export class Dice {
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
    let roll = this.below(total);
    for (const [weight, make] of ways) {
      roll -= Number(weight);
      if (roll < 0) return make();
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

/** The list without one stretch, for ever shorter stretches. */
export function* withGaps<T>(items: readonly T[]): Generator<T[]> {
  for (let length = items.length; length > 0; length >>= 1) {
    for (let start = 0; start < items.length; start += length) yield items.toSpliced(start, length);
  }
}

function* simplerRolls(rolls: readonly number[]): Generator<number[]> {
  yield* withGaps(rolls);
  for (const [i, roll] of rolls.entries()) if (roll > 0) yield rolls.with(i, 0);
}

const isSimpler = (a: readonly number[], b: readonly number[]): boolean =>
  (a.length - b.length || a.filter(Boolean).length - b.filter(Boolean).length) < 0;

class Rolled<T> extends fc.Arbitrary<T> {
  constructor(
    private readonly build: (dice: Dice) => T,
    private readonly smaller: ((value: T) => Generator<T>) | undefined,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<T> {
    return this.play((bound) => random.nextInt(0, bound - 1)).value;
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(value: T, rolls: unknown): fc.Stream<fc.Value<T>> {
    if (this.smaller) return fc.stream(this.smaller(value)).map((each) => new fc.Value(each, []));
    if (!Array.isArray(rolls)) return fc.Stream.nil();
    return fc
      .stream(simplerRolls(rolls))
      .map((simpler) => this.play((bound, turn) => (simpler[turn] ?? 0) % bound))
      .filter((played) => isSimpler(played.rolls, rolls))
      .map((played) => played.value);
  }

  private play(roll: (bound: number, turn: number) => number): { value: fc.Value<T>; rolls: number[] } {
    const rolls: number[] = [];
    const value = this.build(new Dice((bound) => rolls[rolls.push(roll(bound, rolls.length)) - 1]));
    return { value: new fc.Value(value, rolls), rolls };
  }
}

/**
 * A fast-check arbitrary from a plain function, in which each choice may depend on all before it.
 * It shrinks by `smaller`, or else by building again from fewer and lower rolls, so that what it gives stays valid.
 */
export const rolled = <T>(build: (dice: Dice) => T, smaller?: (value: T) => Generator<T>): fc.Arbitrary<T> =>
  new Rolled(build, smaller);
