import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import type { Pattern, RelationPattern, ResourcePattern } from "../check/checked.js";
import type { Target, Term } from "../syntax/ast.js";
import { termsOf } from "../syntax/walk.js";
import type { Binding } from "./binding.js";
import { type Context, termValue } from "./context.js";
import { type Tuple, Tuples } from "./tuples.js";
import { equal, isObject, type Maybe } from "./values.js";

/** The binding under which each term is the value in its position, if there is one. */
export function unify(terms: readonly Term[], values: Tuple, binding: Binding, context: Context): Binding | undefined {
  let extended = binding;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    const known = termValue(term, extended, context);
    if (known !== undefined && !equal(known, values[i])) return undefined;
    if (known === undefined && term.kind === "variable") extended = extended.with(term.name, values[i]);
  }
  return extended;
}

/** The ways in which a property's value can fill a target's terms. */
function fillings(target: Target, value: Maybe): readonly Tuple[] {
  if (value === undefined) return [];
  if (target.kind !== "items" && target.kind !== "element") return [[value]];
  if (!Array.isArray(value)) return [];
  if (target.kind === "element") return value.map((element) => [element]);
  return (target.open ? value.length >= target.terms.length : value.length === target.terms.length) ? [value] : [];
}

/** Backtracks with a stack of its own, since a pattern may list any number of properties. */
function* matchEntries({ entries }: Pattern, subject: Value, start: Binding, context: Context): Generator<Binding> {
  const stack = [{ binding: start, matched: 0 }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    context.budget.step();
    if (top.matched === entries.length) {
      yield top.binding;
      continue;
    }
    const { name, value: target } = entries[top.matched];
    for (const filling of fillings(target, context.world.property(subject, name)).toReversed()) {
      const binding = unify(termsOf(target), filling, top.binding, context);
      if (binding) stack.push({ binding, matched: top.matched + 1 });
    }
  }
}

const shortest = <T>(lists: readonly (readonly T[])[]): readonly T[] =>
  lists.reduce((best, list) => (list.length < best.length ? list : best));

function subjectsFor(pattern: ResourcePattern, binding: Binding, context: Context): readonly Value[] {
  const { world, linked } = context;
  const subject = termValue(pattern.terms[0], binding, context);
  if (subject !== undefined) return [subject];
  const { classIndex, entries } = pattern;
  const lists = [classIndex === undefined ? world.subjects : world.instancesOf(linked.classes.patterns[classIndex])];
  for (const { name, value: target } of entries) {
    for (const term of termsOf(target)) {
      const value = termValue(term, binding, context);
      if (value !== undefined) lists.push(world.holdersOf(name, value));
    }
  }
  return shortest(lists);
}

function tuplesFor({ relation, terms }: RelationPattern, binding: Binding, context: Context): readonly Tuple[] {
  const whole = memo(context.relations, relation, () => new Tuples());
  const tuples = terms.length === context.program.relations.get(relation)?.arity ? whole : whole.firstColumn();
  const lists: (readonly Tuple[])[] = [tuples.all];
  terms.forEach((term, column) => {
    const value = termValue(term, binding, context);
    if (value !== undefined) lists.push(tuples.having(column, value));
  });
  return shortest(lists);
}

function isSubject(subject: Value, pattern: ResourcePattern, { world, linked }: Context): boolean {
  if (isObject(subject) ? !pattern.admitsEmbedded : world.resolve(subject) === undefined) return false;
  return pattern.classIndex === undefined || world.isInstance(subject, linked.classes.patterns[pattern.classIndex]);
}

/** Known values only narrow the list of what to try; each one tried is still matched in full. */
function* match(pattern: Pattern, binding: Binding, context: Context): Generator<Binding> {
  if (pattern.kind === "definition") throw new Error("Definitions are not interpreted yet.");
  const tried =
    pattern.kind === "relation" ? tuplesFor(pattern, binding, context) : asTuples(pattern, binding, context);
  for (const tuple of tried) {
    context.budget.step();
    const extended = unify(pattern.terms, tuple, binding, context);
    if (extended) yield* matchEntries(pattern, tuple[0], extended, context);
  }
}

function* asTuples(pattern: ResourcePattern, binding: Binding, context: Context): Generator<Tuple> {
  for (const subject of subjectsFor(pattern, binding, context)) {
    if (isSubject(subject, pattern, context)) yield [subject];
  }
}

/** The order of patterns changes no answer, so the one with the least to try goes first. */
function* join(patterns: readonly Pattern[], binding: Binding, context: Context): Generator<Binding> {
  if (patterns.length === 0) return yield binding;
  const sizes = patterns.map((pattern) =>
    pattern.kind === "relation"
      ? tuplesFor(pattern, binding, context).length
      : pattern.kind === "resource"
        ? subjectsFor(pattern, binding, context).length
        : 0,
  );
  const first = sizes.indexOf(Math.min(...sizes));
  const rest = patterns.toSpliced(first, 1);
  for (const extended of match(patterns[first], binding, context)) yield* join(rest, extended, context);
}

/** The bag of extensions of a binding under which every positive pattern matches, and no negated one. */
export function* solve(patterns: readonly Pattern[], start: Binding, context: Context): Generator<Binding> {
  const positive = patterns.filter(({ negated }) => !negated);
  for (const binding of join(positive, start, context)) {
    if (patterns.every((pattern) => !pattern.negated || match(pattern, binding, context).next().done)) yield binding;
  }
}
