import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import type { Definition, Pattern, RelationPattern, ResourcePattern } from "../check/checked.js";
import type { Entry, Target, Term } from "../syntax/ast.js";
import { isTerm, termsOf } from "../syntax/walk.js";
import type { Binding } from "./binding.js";
import { type Context, dropFailure, termValue } from "./context.js";
import { evaluate } from "./expressions.js";
import { mismatch } from "./failure.js";
import { type Tuple, Tuples } from "./tuples.js";
import { equal, isObject, keyOf } from "./values.js";

// Matches a body's patterns by backtracking.

/** The binding under which each term is the value in its position, if there is one. */
function unify(terms: readonly Term[], values: Tuple, binding: Binding, context: Context): Binding | undefined {
  context.budget.step();
  let extended = binding;
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    const known = termValue(term, extended, context);
    if (known === undefined && term.kind === "variable") extended = extended.with(term.name, values[i]);
    else if (known === undefined || !equal(known, values[i])) return undefined;
  }
  return extended;
}

/** The values that a subject offers for the terms of an entry's target: one tuple for each way to match. */
function targetValues(
  { name, value: target }: Entry<Target>,
  subject: Value,
  binding: Binding,
  context: Context,
): Tuple[] {
  if (target.kind === "hops") {
    const end = termValue(target.term, binding, context);
    if (end === undefined) return context.hops.from(subject, name, target.reflexive).values.map((value) => [value]);
    return context.hops.to(end, name, target.reflexive).keys.has(keyOf(subject)) ? [[end]] : [];
  }
  const value = context.graph.property(subject, name);
  if (value === undefined) return [];
  if (isTerm(target)) return [[value]];
  if (!Array.isArray(value)) return [];
  if (target.kind === "element") return value.map((element) => [element]);
  return (target.open ? value.length >= target.terms.length : value.length === target.terms.length) ? [value] : [];
}

function isSubject(subject: Value, pattern: Pattern, { graph, linked }: Context): boolean {
  if (pattern.kind !== "resource") return pattern.entries.length === 0 || graph.holds(subject);
  if ((isObject(subject) && !pattern.admitsEmbedded) || !graph.holds(subject)) return false;
  return pattern.classIndex === undefined || graph.isInstance(subject, linked.classes.patterns[pattern.classIndex]);
}

/**
 * The matches of a pattern whose terms are these values.
 * It keeps its own stack, as any number of entries may follow.
 */
export function* matchTuple(pattern: Pattern, tuple: Tuple, binding: Binding, context: Context): Generator<Binding> {
  const start = unify(pattern.terms, tuple, binding, context);
  if (!start || !isSubject(tuple[0], pattern, context)) return;
  const stack = [{ binding: start, matched: 0 }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const entry = pattern.entries.at(top.matched);
    if (entry === undefined) {
      yield top.binding;
      continue;
    }
    for (const values of targetValues(entry, tuple[0], top.binding, context).reverse()) {
      const extended = unify(termsOf(entry.value), values, top.binding, context);
      if (extended) stack.push({ binding: extended, matched: top.matched + 1 });
    }
  }
}

function subjectsFor(pattern: ResourcePattern, binding: Binding, context: Context): readonly Value[] {
  const { graph, hops, linked } = context;
  const { terms, classIndex, entries } = pattern;
  const subject = termValue(terms[0], binding, context);
  if (subject !== undefined) return [subject];
  let fewest: readonly Value[] =
    classIndex === undefined ? graph.subjects : graph.instancesOf(linked.classes.patterns[classIndex]);
  for (const { name, value: target } of entries) {
    for (const term of termsOf(target)) {
      const value = termValue(term, binding, context);
      if (value === undefined) continue;
      const some =
        target.kind === "hops" ? hops.to(value, name, target.reflexive).values : graph.holdersOf(name, value);
      if (some.length < fewest.length) fewest = some;
    }
  }
  return fewest;
}

function tuplesFor({ relation, terms }: RelationPattern, binding: Binding, context: Context): readonly Tuple[] {
  const whole = memo(context.relations, relation, () => new Tuples());
  const tuples = terms.length === context.program.relations.get(relation)?.arity ? whole : whole.firstColumn();
  return tuples.having(terms.map((term) => termValue(term, binding, context)));
}

function valuesFor({ operator, value: node }: Definition, binding: Binding, context: Context): readonly Value[] {
  const value = dropFailure(evaluate(node, { binding }, context), node, context);
  if (value === undefined) return [];
  if (operator === "=") return [value];
  if (Array.isArray(value)) return value;
  dropFailure(mismatch("IN", "an array on its right", value, node.at), node, context);
  return [];
}

/** Known values only narrow the list of what to try; each one tried is still matched in full. */
function* match(pattern: Pattern, binding: Binding, context: Context): Generator<Binding> {
  if (pattern.kind === "relation") {
    for (const tuple of tuplesFor(pattern, binding, context)) yield* matchTuple(pattern, tuple, binding, context);
    return;
  }
  const values =
    pattern.kind === "resource" ? subjectsFor(pattern, binding, context) : valuesFor(pattern, binding, context);
  for (const value of values) yield* matchTuple(pattern, [value], binding, context);
}

/** Estimates of how many values a definition gives. A pattern with one candidate goes before either. */
const DEFINITION_SIZES = { "=": 1.5, IN: 8 };

/** How many things there are to try for a pattern. Infinite for a definition that cannot be evaluated yet. */
function candidateCount(pattern: Pattern, binding: Binding, context: Context): number {
  if (pattern.kind === "relation") return tuplesFor(pattern, binding, context).length;
  if (pattern.kind === "resource") return subjectsFor(pattern, binding, context).length;
  return pattern.reads.every((name) => binding.get(name) !== undefined) ? DEFINITION_SIZES[pattern.operator] : Infinity;
}

/** The order of patterns changes no answer, so the one with the least to try goes first. */
function indexOfSmallest(patterns: readonly Pattern[], binding: Binding, context: Context): number {
  if (patterns.length === 1) return 0;
  const sizes = patterns.map((pattern) => candidateCount(pattern, binding, context));
  return sizes.indexOf(Math.min(...sizes));
}

/** The bag of extensions of a binding under which every positive pattern matches, and no negated one. */
export function* solve(patterns: readonly Pattern[], start: Binding, context: Context): Generator<Binding> {
  const negated = patterns.filter((pattern) => pattern.negated);
  const stack: { matches: Iterator<Binding>; rest: readonly Pattern[] }[] = [
    { matches: [start].values(), rest: patterns.filter((pattern) => !pattern.negated) },
  ];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { done, value: binding } = top.matches.next();
    if (done) stack.pop();
    else if (top.rest.length > 0) {
      const next = indexOfSmallest(top.rest, binding, context);
      stack.push({ matches: match(top.rest[next], binding, context), rest: top.rest.toSpliced(next, 1) });
    } else if (negated.every((pattern) => match(pattern, binding, context).next().done)) yield binding;
  }
}
