import { heapLimit } from "../../runtime/heap.js";
import { memo } from "../../runtime/memo.js";
import type { Value } from "../../runtime/values.js";
import { type Pattern, patternsIn, type Relation, type Rule, ruleInUse } from "../check/checked.js";
import { nodesOf } from "../syntax/walk.js";
import { improves } from "./aggregates.js";
import { Binding } from "./binding.js";
import { exceeded } from "./budget.js";
import type { Context } from "./context.js";
import { bindingsOf, countDerived, headsOf, isComplete } from "./heads.js";
import { matchTuple, solve } from "./patterns.js";
import { type Tuple, Tuples } from "./tuples.js";
import type { Maybe } from "./values.js";

/** A tuple that is new, or whose `MIN` or `MAX` has improved. */
interface Change {
  readonly relation: Relation;
  readonly tuple: Tuple;
  /** The value of the `MIN` or `MAX` after this change. */
  readonly value?: Value;
  /** The change that it was derived from. */
  readonly cause?: Change;
}

/** A rule that reads a relation, with the pattern that does and the other patterns. */
interface Reader {
  readonly relation: Relation;
  readonly rule: Rule;
  readonly pattern: Pattern;
  readonly others: readonly Pattern[];
}

/** From this many improvements on, and at each doubling, a cycle is checked for having no end. */
const FIRST_CHECK = 2 ** 16;
/** Rounding can improve a tuple once or twice on a cycle of zero cost, but not this often. */
const MAX_REPEATS = 16;

/** Whether a `LEAST` or a `GREATEST` could stop a value from improving for ever. */
const hasClamp = ({ rules, extremum }: Relation): boolean =>
  rules
    .flatMap((rule) => ruleInUse(rule).expressions.flatMap((root) => [...nodesOf(root)]))
    .some((node) => node.kind === "function" && node.name === (extremum?.name === "MIN" ? "GREATEST" : "LEAST"));

const makesNewValues = ({ rules }: Relation): boolean =>
  rules.some(
    ({ head, body }) =>
      head.some(({ kind }) => kind !== "variable") || patternsIn(body).some(({ kind }) => kind === "definition"),
  );

/** The least sets that are closed under a component's rules, or for `MIN` and `MAX` the best value of each key. */
export class Fixpoint {
  private changes: Change[] = [];
  private readonly readers = new Map<string, Reader[]>();
  private readonly mayBeEndless: boolean;
  private bytes = 0;
  private improvements = 0;
  private nextCheck = FIRST_CHECK;

  constructor(
    private readonly component: readonly Relation[],
    private readonly context: Context,
  ) {
    this.mayBeEndless = component.some(makesNewValues);
    for (const relation of component) {
      context.relations.set(relation.name, new Tuples(relation.aggregates.at(0)?.column));
      for (const rule of relation.rules) {
        const patterns = patternsIn(rule.body);
        for (const [i, pattern] of patterns.entries()) {
          if (pattern.kind !== "relation") continue;
          memo(this.readers, pattern.relation, () => []).push({
            relation,
            rule,
            pattern,
            others: patterns.toSpliced(i, 1),
          });
        }
      }
    }
  }

  /** Naive evaluation: applies every rule to all tuples, until a full pass changes nothing. */
  close(): void {
    const { component, context } = this;
    const quiet = { ...context, suppressesWarnings: true };
    if (component.some(({ name }) => this.readers.has(name))) this.pass(quiet);
    do {
      this.propagate(quiet);
      this.pass(context);
    } while (this.changes.length > 0);
    for (const { name } of component.filter(({ extremum }) => extremum)) {
      const final = new Tuples();
      for (const tuple of context.relations.get(name)?.all ?? []) final.add([...tuple]);
      context.relations.set(name, final);
    }
  }

  private pass(context: Context): void {
    for (const relation of this.component) {
      for (const rule of relation.rules) this.apply(relation, headsOf(rule, bindingsOf(rule, context), context));
    }
  }

  /**
   * Applies the rules that read each changed tuple to that tuple.
   * This only saves passes: the next would find the same.
   */
  private propagate(context: Context): void {
    while (this.changes.length > 0) {
      const round = this.changes;
      this.changes = [];
      for (const change of round) {
        const { relation: changed, tuple, value } = change;
        if (changed.extremum && value !== tuple[changed.aggregates[0].column]) continue;
        for (const { relation, rule, pattern, others } of this.readers.get(changed.name) ?? []) {
          for (const start of matchTuple(pattern, tuple, Binding.EMPTY, context)) {
            this.apply(relation, headsOf(rule, solve(others, start, context), context), change);
          }
        }
      }
    }
  }

  private apply(relation: Relation, heads: Iterable<Maybe[]>, cause?: Change): void {
    const { context } = this;
    const { name, aggregates, extremum } = relation;
    const tuples = memo(context.relations, name, () => new Tuples());
    context.run.deriving = name;
    for (const values of heads) {
      if (!isComplete(values)) continue;
      if (!extremum) {
        if (tuples.add(values) === values) this.record({ relation, tuple: values });
        continue;
      }
      const [{ column }] = aggregates;
      const value = values[column];
      if (extremum.numbersOnly && typeof value !== "number") continue;
      const tuple = tuples.add(values);
      if (tuple !== values && !improves(extremum.name, value, tuple[column])) continue;
      tuple[column] = value;
      const change = { relation, tuple, value, cause };
      this.record(change);
      if (tuple !== values && ++this.improvements === this.nextCheck) this.checkForEndlessCycle(change);
    }
  }

  private record(change: Change): void {
    const bytes = countDerived(change.tuple, this.context);
    if (!this.readers.has(change.relation.name)) return;
    this.changes.push(change);
    this.bytes += bytes;
    if (this.mayBeEndless && this.bytes > heapLimit() / 2) {
      throw exceeded("A recursion that computes has filled half of the heap, and may have no end.");
    }
  }

  /** A tuple that keeps improving because of its own improvement does so for ever, unless something clamps it. */
  private checkForEndlessCycle(last: Change): void {
    if (this.component.some(hasClamp)) return;
    this.nextCheck *= 2;
    const repeats = new Map<Tuple, number>();
    for (let change: Change | undefined = last; change; change = change.cause) {
      const count = (repeats.get(change.tuple) ?? 0) + 1;
      if (count > MAX_REPEATS) throw exceeded("There is no best value: a cycle improves one without end.");
      repeats.set(change.tuple, count);
    }
  }
}
