import { constant, type Invariant, type Table, type Term, variable } from "../../codegen/ir/data.js";
import { type Expression, isOperation } from "../../codegen/ir/expressions.js";
import type { Fiber, Output, Plan } from "../../codegen/ir/plan.js";
import { memo } from "../../runtime/memo.js";
import type * as checked from "../check/checked.js";
import { boundBy } from "../check/checked.js";
import { similaritiesIn } from "../check/similarity.js";
import type * as ast from "../syntax/ast.js";
import { isTerm } from "../syntax/walk.js";
import { type Atom, type Clause, type Fresh, type Logic, type Rule, ruleFor } from "./logic.js";
import { ALL_NODES, columnOf, ExpressionLowering, lowerSimilar, lowerTerm, unplanned } from "./lower-expression.js";
import { filter } from "./terms.js";

const lowerInvariant = (term: ast.Literal | ast.Parameter): Invariant =>
  term.kind === "literal" ? constant(term.value) : { kind: "parameter", name: term.name };

const conjuncts = (condition: Expression): Expression[] =>
  isOperation(condition, "AND") ? condition.operands.flatMap(conjuncts) : [condition];

const inOrderOfName = (names: Iterable<string>): Term[] => [...names].sort().map(variable);

function entryAtoms(
  { name, value }: ast.Entry<ast.Target>,
  subject: Term,
  table: Table,
  term: (term: ast.Term) => Term,
): Atom[] {
  const property = (target: Term, part?: "length" | number): Atom => ({
    kind: "property",
    column: columnOf(table, name, part),
    subject,
    target,
  });
  if (isTerm(value)) return [property(term(value))];
  if (value.kind === "element")
    return [{ kind: "element", column: columnOf(table, name), subject, target: term(value.term), once: false }];
  if (value.kind === "hops") unplanned("paths");
  const items = value.terms.map((item, position) => property(term(item), position));
  return value.open ? items : [property(constant(items.length), "length"), ...items];
}

class Lowering {
  /** For each relation that is read with one argument, the rule that keeps its first column. */
  private readonly projections = new Map<string, Rule>();

  constructor(
    private readonly program: checked.Program,
    private readonly fresh: Fresh,
  ) {}

  run(): Logic {
    const { relations, query } = this.program;
    const rules = [...relations.values()].flatMap(({ name, rules: own }) =>
      own.map(({ head, body }) =>
        ruleFor(name, head.map(lowerTerm), [...this.patterns(body.stages[0]), ...this.filters(body)]),
      ),
    );
    const stages = query.body.stages.map((_, index) => this.stage(index));
    return { rules: [...rules, ...this.projections.values()], stages };
  }

  private stage(index: number): Clause<Fiber | Output> {
    const { body } = this.program.query;
    const { fiber, bound } = body.stages[index];
    const before: checked.Stage | undefined = body.stages[index - 1];
    const atoms: Atom[] = [
      ...(before?.fiber
        ? [{ kind: "responses", terms: [...inOrderOfName(before.bound), lowerTerm(before.fiber.variable)] } as const]
        : []),
      ...this.patterns(body.stages[index]),
    ];
    if (fiber === undefined) return { atoms: [...atoms, ...this.filters(body)], sink: this.output() };
    const expressions = new ExpressionLowering(this.program, bound);
    const parameters = fiber.parameters.map(({ value }) => expressions.lower(value));
    return { atoms, sink: { kind: "fiber", index, variables: inOrderOfName(bound), parameters } };
  }

  private filters(body: checked.Body): Atom[] {
    const expressions = new ExpressionLowering(this.program, boundBy(body));
    return body.where.flatMap((condition) => conjuncts(expressions.lower(condition))).map(filter);
  }

  private patterns({ patterns, bound }: checked.Stage): Atom[] {
    return patterns.flatMap((pattern): Atom[] => {
      const own = new Map<string, Term>();
      const term = (written: ast.Term): Term =>
        written.kind === "variable" && !bound.has(written.name)
          ? memo(own, written.name, () => variable(this.fresh.name(written.name)))
          : lowerTerm(written);
      const atoms = this.pattern(pattern, term);
      return pattern.negated ? [{ kind: "not", atoms }] : atoms;
    });
  }

  private pattern(pattern: checked.Pattern, term: (term: ast.Term) => Term): Atom[] {
    if (pattern.kind === "definition") unplanned("definitions");
    const terms = pattern.terms.map(term);
    const [subject] = terms;
    const table: Table =
      pattern.kind === "relation" ? ALL_NODES : { kind: "table", withEmbedded: pattern.admitsEmbedded };
    const entries = pattern.entries.flatMap((entry) => entryAtoms(entry, subject, table, term));
    if (pattern.kind === "relation") return [{ kind: "relation", relation: this.relation(pattern), terms }, ...entries];
    const index = pattern.classIndex;
    if (index === undefined) return entries.length > 0 ? entries : [{ kind: "in", source: table, subject }];
    const name = this.program.classes.patterns?.[index].text ?? "";
    return [{ kind: "in", source: { ...table, class: { index, name } }, subject }, ...entries];
  }

  private relation({ relation, terms }: checked.RelationPattern): string {
    const arity = this.program.relations.get(relation)?.arity ?? 0;
    if (terms.length === arity) return relation;
    const columns = Array.from({ length: arity }, (_, i) => variable(`column${i + 1}`));
    return memo(this.projections, relation, () =>
      ruleFor(`${relation}.first`, [columns[0]], [{ kind: "relation", relation, terms: columns }]),
    ).sink.relation;
  }

  private output(): Output {
    if (this.program.query.having.length > 0) unplanned("`HAVING`");
    const { body, grouped, groupBy, columns, orderBy, distinct, top, limit, offset } = this.program.query;
    const expressions = new ExpressionLowering(this.program, boundBy(body));
    const lower = (expression: ast.Expression): Expression => expressions.lower(expression);
    const keys = groupBy.map(lower);
    const cells = columns.map(({ name, value }) => ({ name: name.text, value: lower(value) }));
    const order = orderBy.map(({ expression, descending }) => ({ value: lower(expression), descending }));
    const { aggregates } = expressions;
    if (top) {
      const score: Expression = {
        kind: "score",
        of: similaritiesIn(body.where).map((similar) => lowerSimilar(similar, this.program)),
      };
      if (grouped) aggregates.push({ name: "MAX", distinct: false, operand: score, at: top.at });
      const value: Expression = grouped ? { kind: "aggregate", index: aggregates.length - 1, name: "MAX" } : score;
      order.push({ value, descending: true });
    }
    // A guard's groups differ already.
    const identity =
      cells.length > 0 ? cells.map(({ value }) => value) : grouped ? undefined : inOrderOfName(boundBy(body));
    return {
      kind: "output",
      grouping: grouped ? { keys, aggregates } : undefined,
      columns: cells,
      distinct: distinct ? identity : undefined,
      order,
      bounded: top !== undefined,
      top: top && lowerInvariant(top),
      offset: offset && lowerInvariant(offset),
      limit: limit && lowerInvariant(limit),
    };
  }
}

/** Patterns become atoms, and each `FIBER` starts a new clause. */
export const lower = (program: checked.Program, fresh: Fresh): Logic => new Lowering(program, fresh).run();

export function lowerSearches({ similarities, query: { top } }: checked.Program): Plan["searches"] {
  const searches = [...similarities.values()].sort((a, b) => a.index - b.index);
  return searches.map(({ text }) => ({ text: lowerInvariant(text), top: top && lowerInvariant(top) }));
}
