import type { Value } from "../../../runtime/values.js";
import type { Dice } from "../dice.js";
import { NS, PROPERTIES, type Property, type Sort, valueFor } from "./vocabulary.js";

export interface Signature {
  readonly name: string;
  readonly columns: readonly Sort[];
}

/** A body's text, in the pieces that may be reordered. */
export interface BodyText {
  readonly patterns: readonly string[];
  readonly where: readonly string[];
}

export interface RuleText extends BodyText {
  readonly head: string;
}

/** What the bodies of one program share. */
export class Draft {
  readonly rules: RuleText[] = [];
  /** The relations that are complete, and so may be negated. */
  readonly relations: Signature[] = [];
  /** How to make a value for each parameter. */
  readonly parameters = new Map<string, () => Value>();
  private names = 0;

  constructor(readonly dice: Dice) {}

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  parameter(make: () => Value): string {
    const name = this.name("p");
    this.parameters.set(name, make);
    return `$${name}`;
  }

  /** A literal, or a parameter. Patterns have no literals for arrays and embedded resources. */
  constant(sort: Sort, parameterChance = 0.25): string {
    const { dice } = this;
    const value = valueFor({ sort }, dice);
    if (typeof value !== "object" && !dice.chance(parameterChance)) return JSON.stringify(value);
    return this.parameter(() => valueFor({ sort: dice.chance(0.05) ? "any" : sort }, dice));
  }

  /** A class's or a property's name, short or quoted. */
  spell(name: string): string {
    return this.dice.chance(0.2) ? `"${NS}${name}"` : name;
  }

  property(sort: Sort): Property {
    return this.dice.pick(PROPERTIES.filter((property) => sort === "any" || property.sort === sort));
  }
}

/** The variables of one body, each with the sort of value that it mostly holds. */
export class Scope {
  readonly dice: Dice;

  constructor(
    readonly draft: Draft,
    /** Only the query may call institutions. */
    readonly mayCall = false,
    readonly variables = new Map<string, Sort>(),
  ) {
    this.dice = draft.dice;
  }

  /** For a negated pattern, whose new variables are its own. */
  inner(): Scope {
    return new Scope(this.draft, this.mayCall, new Map(this.variables));
  }

  fresh(sort: Sort): string {
    const name = this.draft.name(`?${this.dice.pick(["v", "x"])}`);
    this.variables.set(name, sort);
    return name;
  }

  all(...sorts: Sort[]): string[] {
    return [...this.variables]
      .filter(([, sort]) => sorts.includes("any") || sorts.includes(sort))
      .map(([name]) => name);
  }

  known(...sorts: Sort[]): string | undefined {
    const names = this.all(...sorts);
    return names.length > 0 ? this.dice.pick(names) : undefined;
  }

  term(sort: Sort): string {
    return this.dice.either(
      [14, () => this.fresh(sort)],
      [3, () => this.known(sort) ?? this.fresh(sort)],
      [sort !== "text" && 2, () => this.draft.constant(sort)],
    );
  }
}
