import type { Task } from "../../runtime/calls/tasks.js";
import { memo } from "../../runtime/memo.js";
import { type Body, type Program, patternsIn, type RelationPattern, type Rule } from "../check/checked.js";
import type { Binding } from "./binding.js";
import { type Context, NO_BINDING } from "./context.js";
import { keeps } from "./expressions.js";
import { solve, unify } from "./patterns.js";
import { type Tuple, Tuples } from "./tuples.js";
import { sizeOf } from "./values.js";

interface NamedRule extends Rule {
  readonly name: string;
}

const readsOf = (body: Body): RelationPattern[] => patternsIn(body).filter((pattern) => pattern.kind === "relation");

/** The rules that the query depends on, by component, each after those that it reads. */
function neededRules({ query, relations, components }: Program): NamedRule[][] {
  const needed = new Set(readsOf(query.body).map(({ relation }) => relation));
  const rulesOf = (name: string): NamedRule[] => relations.get(name)?.rules.map((rule) => ({ ...rule, name })) ?? [];
  for (const name of needed) {
    for (const { body } of rulesOf(name)) for (const { relation } of readsOf(body)) needed.add(relation);
  }
  return components.filter(([name]) => needed.has(name)).map((component) => component.flatMap(rulesOf));
}

class Derivation {
  /** The tuples that are new, and not chased yet. */
  private fresh: { name: string; tuple: Tuple }[] = [];

  constructor(private readonly context: Context) {}

  /** The definition: apply every rule to everything, until a full pass adds nothing. */
  *close(rules: readonly NamedRule[]): Task<void> {
    for (;;) {
      for (const rule of rules) yield* this.apply(rule, NO_BINDING);
      if (this.fresh.length === 0) return;
      yield* this.chase(rules);
    }
  }

  /** Only saves passes: applies the rules that read each new tuple to that tuple. A tuple it missed, a pass would find. */
  private *chase(rules: readonly NamedRule[]): Task<void> {
    const readers = new Map<string, { rule: NamedRule; pattern: RelationPattern }[]>();
    for (const rule of rules) {
      for (const pattern of readsOf(rule.body)) memo(readers, pattern.relation, () => []).push({ rule, pattern });
    }
    for (let next = this.fresh.pop(); next; next = this.fresh.pop()) {
      for (const { rule, pattern } of readers.get(next.name) ?? []) {
        const start = unify(pattern.terms, next.tuple, NO_BINDING, this.context);
        if (start) yield* this.apply(rule, start);
      }
    }
  }

  private *apply({ name, head, body }: NamedRule, start: Binding): Task<void> {
    const { context } = this;
    const tuples = memo(context.relations, name, () => new Tuples());
    for (const binding of solve(body.stages[0].patterns, start, context)) {
      if (!(yield* keeps(body.where, binding, context))) continue;
      const tuple = head.map((node) => {
        if (node.kind !== "variable") throw new Error("Computed heads are not interpreted yet.");
        return binding.get(node.name) ?? null;
      });
      if (!tuples.add(tuple)) continue;
      context.budget.relation = name;
      context.budget.derive(sizeOf(tuple));
      this.fresh.push({ name, tuple });
    }
  }
}

/** Fills `context.relations` with the least sets that are closed under the rules. */
export function* deriveRelations(context: Context): Task<void> {
  const derivation = new Derivation(context);
  for (const rules of neededRules(context.program)) yield* derivation.close(rules);
  context.budget.relation = undefined;
}
