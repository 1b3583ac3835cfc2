import type { Value } from "../../../runtime/values.js";
import type { Random } from "../random.js";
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

/** A program that is being generated. */
export class Draft {
  readonly rules: RuleText[] = [];
  /** The relations that are complete, and so may be negated. */
  readonly relations: Signature[] = [];
  /** How to make a value for each parameter. */
  readonly parameters = new Map<string, () => Value>();
  /** The parameters that are sometimes not given. */
  readonly optionals: string[] = [];
  private names = 0;

  constructor(
    readonly random: Random,
    /** Whether the program may compute: with definitions, hops, subqueries, objects, functions and so on. */
    readonly computes: boolean,
    /** Generates a subquery. It is passed in to avoid an import cycle with patterns and expressions. */
    readonly subquery: (sort: Sort, scope: Scope) => string,
  ) {}

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  parameter(make: () => Value): string {
    const name = this.name("p");
    this.parameters.set(name, make);
    return `$${name}`;
  }

  optional(sort: Sort): string {
    const name = this.parameter(() => (this.random.chance(0.5) ? null : valueFor({ sort }, this.random)));
    this.optionals.push(name);
    return name;
  }

  /** A literal, or a parameter. Patterns have no literals for arrays and embedded resources. */
  constant(sort: Sort, parameterChance = 0.25): string {
    const { random } = this;
    if (this.computes && random.chance(0.03)) return this.optional(sort);
    const value = valueFor({ sort }, random);
    if (typeof value !== "object" && !random.chance(parameterChance)) return JSON.stringify(value);
    return this.parameter(() => valueFor({ sort: random.chance(0.05) ? "any" : sort }, random));
  }

  /** A class's or a property's name, short or quoted. */
  spell(name: string): string {
    return this.random.chance(0.2) ? `"${NS}${name}"` : name;
  }

  property(sort: Sort): Property {
    return this.random.pick(PROPERTIES.filter((property) => sort === "any" || property.sort === sort));
  }
}

/** What may stand in an expression. */
interface Place {
  /** Only the query may call institutions. */
  readonly mayCall?: boolean;
  /** Set in a head, a definition or a subquery, where there is neither a call nor `~`. */
  readonly isPure?: boolean;
  /** Set in a recursive rule, which must not make new values without end. */
  readonly isRecursive?: boolean;
  /** How many subqueries are around it. */
  readonly depth?: number;
}

/** The variables of one body, each with the sort of value that it mostly holds. */
export class Scope {
  readonly random: Random;

  constructor(
    readonly draft: Draft,
    readonly place: Place = {},
    readonly variables = new Map<string, Sort>(),
  ) {
    this.random = draft.random;
  }

  /** For a negated pattern, whose new variables are its own. */
  inner(): Scope {
    return new Scope(this.draft, this.place, new Map(this.variables));
  }

  /** The same variables, for a head or a definition. */
  pure(): Scope {
    return new Scope(this.draft, { ...this.place, mayCall: false, isPure: true }, this.variables);
  }

  /** For a subquery. */
  nested(): Scope {
    return new Scope(this.draft, { isPure: true, depth: (this.place.depth ?? 0) + 1 }, new Map(this.variables));
  }

  /** For what is legal in a grouped query: only these of its variables, and no `~`. */
  only(names: readonly string[]): Scope {
    return new Scope(
      this.draft,
      this.pure().place,
      new Map([...this.variables].filter(([name]) => names.includes(name))),
    );
  }

  fresh(sort: Sort): string {
    const { depth } = this.place;
    // Subqueries that stand side by side use the same names for their own variables.
    const name = depth ? `?s${depth}_${this.variables.size}` : this.draft.name(`?${this.random.pick(["v", "x"])}`);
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
    return names.length > 0 ? this.random.pick(names) : undefined;
  }

  term(sort: Sort): string {
    return this.random.either(
      [14, () => this.fresh(sort)],
      [3, () => this.known(sort) ?? this.fresh(sort)],
      [sort !== "text" && 2, () => this.draft.constant(sort)],
    );
  }
}
