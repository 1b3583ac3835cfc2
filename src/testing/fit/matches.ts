import { memo } from "../../../runtime/memo.js";
import type { Value } from "../../../runtime/values.js";
import { IS_A } from "../../../runtime/vocabulary.js";
import {
  type BodyInUse,
  type Definition,
  type Pattern,
  patternsIn,
  type RelationPattern,
  ruleInUse,
  selectionInUse,
  subqueryOf,
} from "../../check/checked.js";
import type * as ast from "../../syntax/ast.js";
import { isTerm, nodesOf, termsOf } from "../../syntax/walk.js";
import {
  type Assignment,
  anyScalar,
  isSlot,
  knownValue,
  type Slot,
  suggestForTruth,
  suggestForTypes,
} from "./constraints.js";
import type { LayerBuilder } from "./layer-builder.js";

/** From this many expansions on, a match prefers the rules that end a recursion. */
const FREE_EXPANSIONS = 4;
const MAX_EXPANSIONS = 32;

const asCondition = ({ terms: [left], operator, value: right, at }: Definition): ast.Binary => ({
  kind: "binary",
  operator,
  left,
  right,
  at,
});

/** Adds to a layer what one binding of a body needs. It is a heuristic: nothing checks that the body then matches. */
export class MatchBuilder implements Assignment {
  constructor(
    private readonly layer: LayerBuilder,
    private readonly values = new Map<string, Value>(),
  ) {}

  add({ body, expressions }: BodyInUse): void {
    const { random } = this.layer;
    const all = patternsIn(body);
    const patterns = all.filter(({ kind, negated }) => kind !== "definition" && (!negated || random.chance(0.2)));
    const definitions = all.filter((pattern) => pattern.kind === "definition").map(asCondition);
    const conditions = [...body.where, ...definitions];
    const nodes = expressions.flatMap((root) => [...nodesOf(root)]);
    const paths = nodes.filter(isSlot).filter((node) => node.kind === "path");
    const subjects = patterns.filter(({ kind, entries }) => kind === "resource" || entries.length > 0);

    suggestForTruth(conditions, this, random);
    for (const term of [...subjects.map(({ terms }) => terms[0]), ...paths.map(({ from }) => from)]) {
      if (term.kind === "literal" || this.get(term) !== undefined) continue;
      this.suggest(term, this.layer.node());
      if (term.kind === "variable") suggestForTruth(conditions, this, random);
    }
    for (const pattern of patterns) if (pattern.kind === "relation") this.expandRule(pattern);
    suggestForTypes(expressions, this, random);
    suggestForTruth(definitions, this, random);
    for (const pattern of patterns) this.fill(pattern);
    for (const path of paths) if (random.chance(0.9)) this.suggest(path, anyScalar(random));
    suggestForTruth(definitions, this, random);
    for (const { operator, right } of definitions) {
      if (operator === "IN" && isSlot(right))
        this.suggest(
          right,
          random.list(1, 3, () => anyScalar(random)),
        );
    }
    for (const node of nodes) if (node.kind === "subquery") this.expandSubquery(node);
  }

  /** A builder for another match, in which these variables have the values that they have in this one. */
  keeping(names: readonly string[]): MatchBuilder {
    return new MatchBuilder(this.layer, new Map([...this.values].filter(([name]) => names.includes(name))));
  }

  get(slot: Slot | ast.Literal): Value | undefined {
    const { resources, names, parameters } = this.layer;
    if (slot.kind === "literal") return slot.value;
    if (slot.kind !== "path") return (slot.kind === "variable" ? this.values : parameters).get(slot.name);
    const step = (value: Value | undefined, name: ast.Name): Value | undefined =>
      typeof value === "string" ? resources.get(value)?.get(names.key(name)) : undefined;
    return slot.steps.reduce(step, this.get(slot.from));
  }

  suggest(slot: Slot | ast.Literal, value: Value | undefined): void {
    const { layer } = this;
    if (slot.kind === "literal" || value === null || value === undefined || this.get(slot) !== undefined) return;
    if (slot.kind !== "path") {
      (slot.kind === "variable" ? this.values : layer.parameters).set(slot.name, value);
      return;
    }
    let subject: Value = this.getOrMake(slot.from, () => layer.node());
    slot.steps.forEach((name, i) => {
      const isLast = i === slot.steps.length - 1;
      subject = memo(layer.propertiesOf(subject), layer.names.key(name), () => (isLast ? value : layer.node()));
    });
  }

  private getOrMake(term: ast.Term, make: () => Value): Value {
    const value = this.get(term) ?? make();
    this.suggest(term, value);
    return value;
  }

  /** Adds a match of one of the relation's rules, or a few for an aggregate to work on. */
  private expandRule({ relation: name, terms }: RelationPattern): void {
    const { layer } = this;
    const { program, random } = layer;
    const { rules = [], aggregates = [] } = program.relations.get(name) ?? {};
    const component = program.components.find((names) => names.includes(name));
    const baseCases = rules.filter(({ body }) =>
      patternsIn(body).every((pattern) => pattern.kind !== "relation" || !component?.includes(pattern.relation)),
    );
    for (let count = aggregates.length > 0 ? random.pick([1, 1, 2, 3]) : 1; count > 0; count--) {
      if (++layer.expansions > MAX_EXPANSIONS) return;
      const rule = random.pick(layer.expansions > FREE_EXPANSIONS && baseCases.length > 0 ? baseCases : rules);
      const columns = terms
        .map((_, i) => rule.head[i])
        .map((node) => (node.kind === "aggregate" && /MIN|MAX/.test(node.name) ? node.operand : node));
      const inner = new MatchBuilder(layer);
      for (const [i, node] of columns.entries()) if (isSlot(node)) inner.suggest(node, this.get(terms[i]));
      inner.add(ruleInUse(rule));
      for (const [i, node] of columns.entries()) {
        if (node.kind === "parameter") inner.suggest(node, layer.node());
        this.suggest(terms[i], knownValue(node, inner));
      }
    }
  }

  /** Adds none, one or a few matches of a subquery. */
  private expandSubquery(node: ast.Subquery): void {
    const { layer } = this;
    const subquery = subqueryOf(node, layer.program);
    const mayHaveSeveral = subquery.form === "array" || subquery.grouped || subquery.limit !== undefined;
    for (let count = layer.random.pick(mayHaveSeveral ? [1, 0, 2, 4] : [1, 1, 0]); count > 0; count--) {
      if (++layer.expansions <= MAX_EXPANSIONS) this.keeping(subquery.shared).add(selectionInUse(subquery));
    }
  }

  private fill(pattern: Pattern): void {
    const { layer } = this;
    const { names, random } = layer;
    if (pattern.kind === "relation" && pattern.entries.length === 0) return;
    const subject = this.get(pattern.terms[0]);
    const properties = layer.propertiesOf(subject);
    if (pattern.kind === "resource" && pattern.classIndex !== undefined) {
      layer.append(subject, IS_A, names.classAt(pattern.classIndex));
    }
    for (const { name, value: target } of pattern.entries) {
      const key = names.key(name);
      const whole = isTerm(target) ? properties.get(key) : undefined;
      const values = termsOf(target).map((term) =>
        this.getOrMake(
          term,
          () => whole ?? (target.kind === "hops" || random.chance(0.3) ? layer.node() : anyScalar(random)),
        ),
      );
      if (isTerm(target)) properties.set(key, values[0]);
      else if (target.kind === "element") layer.append(subject, key, values[0]);
      else if (target.kind === "hops") this.link(subject, key, values[0]);
      else properties.set(key, [...values, ...random.list(0, target.open ? 2 : 0, () => anyScalar(random))]);
    }
  }

  /** Adds a path of a few hops from a subject to a value, each of a single value or of an array's element. */
  private link(subject: Value | undefined, key: string, end: Value): void {
    const { layer } = this;
    const stops = [...layer.random.list(0, 2, () => layer.node()), end];
    for (const [i, stop] of stops.entries()) {
      const from = i === 0 ? subject : stops[i - 1];
      if (Array.isArray(layer.propertiesOf(from).get(key)) || layer.random.chance(0.3)) layer.append(from, key, stop);
      else layer.propertiesOf(from).set(key, stop);
    }
  }
}
