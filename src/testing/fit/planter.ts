import { memo } from "../../../runtime/memo.js";
import type { Resource, Value } from "../../../runtime/values.js";
import { IS_A } from "../../../runtime/vocabulary.js";
import { type Body, type Pattern, type Program, patternsIn, type RelationPattern } from "../../check/checked.js";
import type * as ast from "../../syntax/ast.js";
import { nodesOf, termsOf } from "../../syntax/walk.js";
import type { Dice } from "../dice.js";
import type { Names } from "./names.js";
import { anyScalar, isSlot, type Wisher, wishForTruth, wishForTypes } from "./wishes.js";

/** How many rules one witness may unfold. From half of that on, it prefers those that end a recursion. */
const UNFOLDINGS = 8;

/** The resources of a layer in the making. */
export class Garden {
  readonly resources = new Map<string, Map<string, Value>>();
  unfoldings = 0;

  constructor(
    readonly program: Program,
    readonly names: Names,
    readonly parameters: Map<string, Value>,
    readonly dice: Dice,
  ) {}

  /** Mostly a new resource. An old one makes for shared nodes and cycles. */
  node(): string {
    const { size } = this.resources;
    const isOld = size > 0 && this.dice.chance(0.2);
    const iri = isOld ? this.dice.pick([...this.resources.keys()]) : `urn:example:r${size}`;
    this.propertiesOf(iri);
    return iri;
  }

  propertiesOf(subject: Value | undefined): Map<string, Value> {
    return typeof subject === "string" && subject !== "" ? memo(this.resources, subject, () => new Map()) : new Map();
  }

  harvest(): Resource[] {
    return [...this.resources].map(([iri, properties]) => ({ ...Object.fromEntries(properties), "@id": iri }));
  }
}

/** Adds to a garden what one binding of a body needs. */
export class Witness implements Wisher {
  constructor(
    private readonly garden: Garden,
    private readonly values = new Map<string, Value>(),
  ) {}

  plant(body: Body, shown: readonly ast.Expression[]): void {
    const { dice } = this.garden;
    const patterns = patternsIn(body).filter(({ negated }) => !negated || dice.chance(0.2));
    const expressions = [...body.where, ...shown];
    const paths = expressions.flatMap((root) => [...nodesOf(root)]).filter((node) => node.kind === "path");
    const subjects = patterns.filter(({ kind, entries }) => kind === "resource" || entries.length > 0);

    wishForTruth(body.where, this, dice);
    for (const term of [...subjects.map(({ terms }) => terms[0]), ...paths.map(({ from }) => from)]) {
      if (term.kind === "literal" || this.read(term) !== undefined) continue;
      this.wish(term, this.garden.node());
      if (term.kind === "variable") wishForTruth(body.where, this, dice);
    }
    for (const pattern of patterns) if (pattern.kind === "relation") this.unfold(pattern);
    wishForTypes(expressions, this, dice);
    for (const pattern of patterns) this.fill(pattern);
    for (const path of paths) if (dice.chance(0.9)) this.wish(path, anyScalar(dice));
  }

  read(slot: ast.Expression): Value | undefined {
    if (slot.kind === "literal") return slot.value;
    if (!isSlot(slot)) return undefined;
    if (slot.kind !== "path") return (slot.kind === "variable" ? this.values : this.garden.parameters).get(slot.name);
    const { resources, names } = this.garden;
    const step = (value: Value | undefined, name: ast.Name): Value | undefined =>
      typeof value === "string" ? resources.get(value)?.get(names.key(name)) : undefined;
    return slot.steps.reduce(step, this.read(slot.from));
  }

  wish(slot: ast.Expression, value: Value): void {
    const { garden } = this;
    if (!isSlot(slot) || value === null || this.read(slot) !== undefined) return;
    if (slot.kind !== "path") {
      (slot.kind === "variable" ? this.values : garden.parameters).set(slot.name, value);
      return;
    }
    let subject: Value = this.settled(slot.from, () => garden.node());
    slot.steps.forEach((name, i) => {
      const isLast = i === slot.steps.length - 1;
      subject = memo(garden.propertiesOf(subject), garden.names.key(name), () => (isLast ? value : garden.node()));
    });
  }

  /** A term's value, which is made now if it has none. */
  private settled(term: ast.Expression, make: () => Value): Value {
    const value = this.read(term) ?? make();
    this.wish(term, value);
    return value;
  }

  private unfold({ relation, terms }: RelationPattern): void {
    const { garden } = this;
    const rules = garden.program.relations.get(relation)?.rules ?? [];
    const component = garden.program.components.find((names) => names.includes(relation));
    const endings = rules.filter(({ body }) =>
      patternsIn(body).every((pattern) => pattern.kind !== "relation" || !component?.includes(pattern.relation)),
    );
    if (++garden.unfoldings > 4 * UNFOLDINGS) return;
    const { head, body } = garden.dice.pick(garden.unfoldings > UNFOLDINGS / 2 && endings.length > 0 ? endings : rules);
    const inner = new Witness(garden);
    for (const [i, term] of terms.entries()) inner.wish(head[i], this.read(term) ?? null);
    inner.plant(body, []);
    for (const [i, term] of terms.entries()) this.wish(term, inner.read(head[i]) ?? null);
  }

  private fill(pattern: Pattern): void {
    const { garden } = this;
    const { names, dice } = garden;
    if (pattern.kind === "relation" && pattern.entries.length === 0) return;
    const properties = garden.propertiesOf(this.read(pattern.terms[0]));
    const append = (key: string, element: Value): void => {
      const old = properties.get(key);
      properties.set(key, [...(Array.isArray(old) ? old : []), element]);
    };
    if (pattern.kind === "resource" && pattern.classIndex !== undefined)
      append(IS_A, names.classAt(pattern.classIndex));
    for (const { name, value: target } of pattern.entries) {
      const key = names.key(name);
      const whole = target.kind === "items" || target.kind === "element" ? undefined : properties.get(key);
      const values = termsOf(target).map((term) =>
        this.settled(term, () => whole ?? (dice.chance(0.3) ? garden.node() : anyScalar(dice))),
      );
      if (target.kind === "element") append(key, values[0]);
      else if (target.kind !== "items") properties.set(key, values[0]);
      else properties.set(key, [...values, ...dice.list(0, target.open ? 2 : 0, () => anyScalar(dice))]);
    }
  }
}
