// Orders the atoms of a clause: conditions as early as they can run, and then always the join with the fewest rows.

import { type Column as Property, propertyKey, type Term, termKey } from "../../../codegen/ir/data.js";
import { type Expression, isOperation, operandsOf, variablesOf } from "../../../codegen/ir/expressions.js";
import { memo } from "../../../runtime/memo.js";
import { generatorsOf } from "../../plan/generators.js";
import type { Atom, RelationAtom } from "../../plan/logic.js";
import { partsOf, variablesOfAtoms } from "../../plan/terms.js";
import { notSupported } from "../errors.js";
import { EMPTY, FALSE } from "../sql/expressions.js";
import { Body, type Context, SELECTIVITY } from "./body.js";
import { translate } from "./expressions.js";
import { filtered, stored, UNIT } from "./flows.js";
import { type Groups, grouped } from "./groups.js";
import { antiJoin, innerJoin, joinedSize, type Side } from "./joins.js";
import { matchElements, type Pattern, scanSubject } from "./scans.js";

type Test = Extract<Atom, { kind: "filter" | "each" | "not" }>;

export interface ConjunctionOptions {
  /** The expressions that will be evaluated on the bindings, so that the scans can read their properties too. */
  readonly later?: readonly Expression[];
  /** Bindings to start from. */
  readonly seed?: Body;
  /** The atom that reads only the last round's tuples. */
  readonly delta?: Atom;
}

/** For each variable, the properties that dot-paths start with. */
function firstSteps(expressions: readonly Expression[]): Map<string, Map<string, Property>> {
  const found = new Map<string, Map<string, Property>>();
  const nodes = new Set(expressions);
  for (const node of nodes) {
    if ((node.kind === "path" || node.kind === "steps") && node.from.kind === "variable" && node.columns.length > 0)
      memo(found, node.from.name, () => new Map()).set(propertyKey(node.columns[0]), node.columns[0]);
    for (const operand of operandsOf(node)) nodes.add(operand);
  }
  return found;
}

/** Whether it may need a join of its own. */
const readsLayer = (expression: Expression): boolean =>
  ["path", "steps", "subquery"].includes(expression.kind) || operandsOf(expression).some(readsLayer);

function readRelation({ relation, terms }: RelationAtom, isDelta: boolean, context: Context): Body {
  const tuples = context.relation(relation, isDelta);
  const body = new Body(tuples?.flow ?? filtered(UNIT, FALSE), context);
  for (const [i, term] of terms.entries()) body.match(term, tuples?.columns[i] ?? EMPTY);
  return body;
}

const sharedBy = (a: Body, b: Body): string[] => [...a.values.keys()].filter((name) => b.values.has(name));

const sideOf = (body: Body, variables: readonly string[]): Side => ({
  flow: body.flow,
  keys: variables.map((name) => body.valueOf({ kind: "variable", name })),
});

function join(a: Body, b: Body): Body {
  const isLarger = a.flow.size.rows >= b.flow.size.rows;
  const [large, small] = isLarger ? [a, b] : [b, a];
  const shared = sharedBy(a, b);
  const joined = new Body(innerJoin(sideOf(large, shared), sideOf(small, shared), a.context.script), a.context);
  for (const { values, reads } of [small, large]) {
    for (const [name, value] of values) joined.values.set(name, value);
    for (const [name, value] of reads) joined.reads.set(name, value);
  }
  return joined;
}

/** The different values that the terms have in `outer`, as the start of a body inside it. */
export function seedFrom(outer: Body, terms: readonly Term[]): Groups {
  if (terms.length === 0) return { flow: UNIT, keys: [] };
  const { script } = outer.context;
  const values = terms.map((term) => outer.valueOf(term));
  outer.flow = stored(outer.flow, values, script);
  return grouped(outer.flow, values, [], script);
}

const isMatched = (atom: Atom): boolean => ["property", "element", "in", "relation"].includes(atom.kind);

class Conjunction {
  private readonly tests = new Set<Test>();
  /** The variables of the positive atoms. Any other belongs to a `NOT`. */
  private readonly variables: ReadonlySet<string>;
  private readonly parts: Body[] = [];

  constructor(
    atoms: readonly Atom[],
    private readonly context: Context,
    { later = [], seed, delta }: ConjunctionOptions,
  ) {
    const positive = atoms.filter(({ kind }) => kind !== "not");
    this.variables = new Set([...variablesOfAtoms(positive), ...(seed?.values.keys() ?? [])]);
    if (seed) this.parts.push(seed);
    const subjects = new Map<string, Pattern[]>();
    for (const atom of atoms) {
      switch (atom.kind) {
        case "property":
        case "element":
        case "in":
          memo(subjects, termKey(atom.subject), () => []).push(atom);
          break;
        case "relation":
          this.parts.push(readRelation(atom, atom === delta, context));
          break;
        case "filter":
        case "each":
        case "not":
          this.tests.add(atom);
          break;
        case "arguments":
          break;
        default:
          throw notSupported("This pattern", "It has no translation to SQL.", context.script.at);
      }
    }
    const steps = firstSteps([...positive.flatMap(partsOf), ...later]);
    for (const patterns of subjects.values()) {
      const { subject } = patterns[0];
      const optional = subject.kind === "variable" ? steps.get(subject.name)?.values() : undefined;
      this.parts.push(scanSubject(patterns, [...(optional ?? [])], context));
    }
  }

  solve(): Body {
    for (const part of this.parts) this.filterEarly(part);
    let body = this.takeCheapest((part) => part.flow.size.rows) ?? new Body(UNIT, this.context);
    for (;;) {
      this.applyTests(body);
      const current = body;
      const isJoined = this.parts.some((part) => sharedBy(current, part).length > 0);
      const next = this.takeCheapest((part) =>
        isJoined && sharedBy(current, part).length === 0
          ? Infinity
          : Math.min(Number.MAX_VALUE, joinedSize(current.flow.size, part.flow.size, !isJoined).rows),
      );
      if (next === undefined) break;
      body = join(body, next);
    }
    if (this.tests.size > 0)
      throw notSupported("This body", "No order of its patterns binds every variable.", this.context.script.at);
    return body;
  }

  private takeCheapest(cost: (part: Body) => number): Body | undefined {
    const costs = this.parts.map(cost);
    return this.parts.splice(costs.indexOf(Math.min(...costs)), 1)[0];
  }

  private filterEarly(part: Body): void {
    for (const test of this.tests) {
      if (test.kind !== "filter" || readsLayer(test.condition) || !part.binds(variablesOf([test.condition]))) continue;
      this.apply(test, part);
      this.tests.delete(test);
    }
  }

  private applyTests(body: Body): void {
    // A test may bind a variable that an earlier one needs.
    let changed = true;
    while (changed) {
      changed = false;
      for (const test of this.tests) {
        if (!this.apply(test, body)) continue;
        this.tests.delete(test);
        changed = true;
      }
    }
  }

  /** Returns false if the body lacks a variable for it. */
  private apply(test: Test, body: Body): boolean {
    if (test.kind === "not") return this.negate(test.atoms, body);
    if (test.kind === "each") {
      if (!body.binds(variablesOf([test.list]))) return false;
      matchElements(body, test.element, translate(test.list, body), false);
      return true;
    }
    const { condition } = test;
    if (body.binds(variablesOf([condition]))) {
      const { isTrue } = translate(condition, body);
      body.keep(isTrue, isOperation(condition, "=", "IN") ? SELECTIVITY.equality : SELECTIVITY.other);
      return true;
    }
    for (const generator of generatorsOf(condition)) {
      if (!body.binds(generator.needs)) continue;
      if (generator.kind === "bind") {
        const { bytes, isPresent } = translate(generator.value, body);
        body.match(generator.into, bytes, isPresent);
        return true;
      }
      if (generator.kind === "members") {
        matchElements(body, generator.into, translate(generator.list, body), true);
        return true;
      }
    }
    return false;
  }

  private negate(atoms: readonly Atom[], body: Body): boolean {
    const { context } = this;
    const shared = variablesOfAtoms(atoms).filter((name) => this.variables.has(name));
    if (!body.binds(shared)) return false;
    const matched = new Set(variablesOfAtoms(atoms.filter(isMatched)));
    const terms = shared.map((name): Term => ({ kind: "variable", name }));
    let seed: Body | undefined;
    if (!shared.every((name) => matched.has(name))) {
      const { flow, keys } = seedFrom(body, terms);
      seed = new Body(flow, context);
      for (const [i, term] of terms.entries()) seed.match(term, keys[i]);
    }
    const inner = conjunction(atoms, context, { seed });
    body.flow = antiJoin(sideOf(body, shared), sideOf(inner, shared), context.script);
    return true;
  }
}

/** The bag of bindings under which all atoms hold. */
export const conjunction = (atoms: readonly Atom[], context: Context, options: ConjunctionOptions = {}): Body =>
  new Conjunction(atoms, context, options).solve();
