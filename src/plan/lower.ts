import { constant, type Invariant, type Term, variable } from "../../codegen/ir/data.js";
import { type Expression, isTerm, type SubqueryForm, variablesOf } from "../../codegen/ir/expressions.js";
import { canFail } from "../../codegen/ir/outcomes.js";
import { type Fiber, type Output, type Plan, type Select, shownBy } from "../../codegen/ir/plan.js";
import type { Span } from "../../runtime/errors.js";
import { memo } from "../../runtime/memo.js";
import type * as checked from "../check/checked.js";
import { bodiesOf, boundBy, patternsIn, subqueryOf } from "../check/checked.js";
import { similaritiesIn } from "../check/similarity.js";
import type * as ast from "../syntax/ast.js";
import type { Atom, Clause, Fresh, Logic, Rule } from "./logic.js";
import { aggregateOf, ExpressionLowering, lowerSimilar, lowerTerm, operation } from "./lower-expression.js";
import { type Context, keyFirst, PatternLowering, termsIn } from "./lower-patterns.js";
import { conjuncts, equals, filter, rewriteSink, substitution } from "./terms.js";

const lowerInvariant = (term: ast.Literal | ast.Parameter): Invariant =>
  term.kind === "literal" ? constant(term.value) : { kind: "parameter", name: term.name };

const inOrderOfName = (names: Iterable<string>): Term[] => [...names].sort().map(variable);

function computes(program: checked.Program): boolean {
  const heads = [...program.relations.values()].flatMap(({ rules }) => rules.flatMap(({ head }) => head));
  const patterns = bodiesOf(program).flatMap(({ body }) => patternsIn(body));
  return heads.some(({ kind }) => kind !== "variable") || patterns.some(({ kind }) => kind === "definition");
}

/** The variables that a body's patterns match against the layer. */
function storedIn({ stages }: checked.Body): Set<string> {
  const matched = stages.flatMap(({ patterns, fiber }) => [
    ...patterns.flatMap((pattern) => {
      if (pattern.negated || (pattern.kind !== "resource" && pattern.entries.length === 0)) return [];
      return termsIn(pattern).toSpliced(1, pattern.terms.length - 1);
    }),
    ...(fiber ? [fiber.variable] : []),
  ]);
  return new Set(matched.flatMap((term) => (term.kind === "variable" ? [term.name] : [])));
}

class Lowering {
  private readonly patterns: PatternLowering;
  private readonly subqueries: Clause<Select>[] = [];
  private readonly optional: ReadonlySet<string>;
  private readonly computes: boolean;

  constructor(
    private readonly program: checked.Program,
    private readonly fresh: Fresh,
  ) {
    this.patterns = new PatternLowering(fresh);
    this.optional = new Set(program.parameters.flatMap(({ name, optional }) => (optional ? [name] : [])));
    this.computes = computes(program);
  }

  run(): Logic {
    const { relations, query } = this.program;
    const rules = [...relations.values()].flatMap((relation) =>
      relation.rules.map((rule) => this.rule(rule, relation)),
    );
    const stages = query.body.stages.map((_, index) => this.stage(index));
    return { rules: [...rules, ...this.patterns.rules], stages, subqueries: this.subqueries, computes: this.computes };
  }

  /** The context of one stage of a body. A subquery's has that of the body around it. */
  private context(body: checked.Body, stage: number, outer?: Context, shared: readonly string[] = []): Context {
    const stored = storedIn({ ...body, stages: body.stages.slice(0, stage + 1) });
    const calls = new Map<ast.Subquery, Map<SubqueryForm, Expression>>();
    const context: Context = {
      program: this.program,
      bound: body.stages[stage].bound,
      isAfterFiber: stage > 0 || outer?.isAfterFiber === true,
      isStored: (name) =>
        !this.computes || stored.has(name) || (shared.includes(name) && outer?.isStored(name) === true),
      isOptional: (name) => this.optional.has(name),
      subquery: (node, form) => {
        const forms = memo(calls, node, () => new Map());
        return memo(forms, form, () => this.subquery(node, form, context));
      },
      collect: (value, atoms, given, at) => {
        const order = [{ value, descending: false }];
        const output: Output = { kind: "output", columns: [{ name: "value", value }], order, bounded: false };
        return this.addSubquery({ atoms, sink: output }, "array", given, context, at);
      },
    };
    return context;
  }

  private filters({ where }: checked.Body, context: Context): Atom[] {
    const expressions = new ExpressionLowering(context);
    return where.flatMap((condition) => conjuncts(expressions.lower(condition))).map(filter);
  }

  private rule({ head, body }: checked.Rule, relation: checked.Relation): Rule {
    const context = this.context(body, 0);
    const expressions = new ExpressionLowering(context);
    const atoms = [...this.patterns.lower(body.stages[0].patterns, context), ...this.filters(body, context)];
    const columns = keyFirst(head, relation);
    const terms = columns
      .filter(({ kind }) => kind !== "aggregate")
      .map((column) => {
        const value = expressions.lower(column);
        if (isTerm(value)) return value;
        const computed = variable(this.fresh.name("column"));
        atoms.push(filter(equals(computed, value, column.at)));
        return computed;
      });
    const aggregates = columns
      .filter((column) => column.kind === "aggregate")
      .map((column) => {
        const value = expressions.lower(column.operand);
        return aggregateOf(column, canFail(value) ? operation("lenient", [value], column.operand.at) : value);
      });
    const sink = { kind: "insert", relation: relation.name, terms } as const;
    return { atoms, sink: aggregates.length > 0 ? { ...sink, aggregates, extremum: relation.extremum } : sink };
  }

  private stage(index: number): Clause<Fiber | Output> {
    const { query } = this.program;
    const { body } = query;
    const { fiber, bound, patterns } = body.stages[index];
    const context = this.context(body, index);
    const before: checked.Stage | undefined = body.stages[index - 1];
    const atoms: Atom[] = [
      ...(before?.fiber
        ? [{ kind: "responses", terms: [...inOrderOfName(before.bound), lowerTerm(before.fiber.variable)] } as const]
        : []),
      ...this.patterns.lower(patterns, context),
    ];
    if (fiber === undefined) {
      const columns = query.columns.map(({ name, value }) => ({ name: name.text, value }));
      return { atoms: [...atoms, ...this.filters(body, context)], sink: this.output(query, columns, context) };
    }
    const expressions = new ExpressionLowering(context);
    const parameters = fiber.parameters.map(({ value }) => expressions.lower(value));
    return { atoms, sink: { kind: "fiber", index, variables: inOrderOfName(bound), parameters } };
  }

  private subquery(node: ast.Subquery, form: SubqueryForm, outer: Context): Expression {
    const subquery = subqueryOf(node, this.program);
    const { body, shared, value } = subquery;
    const context = this.context(body, 0, outer, shared);
    const isCounted = form === "length" && !subquery.distinct && value?.kind === "variable";
    const shownValue: ast.Expression | undefined = isCounted ? { kind: "literal", value: 1, at: value.at } : value;
    const output = this.output(subquery, shownValue ? [{ name: "value", value: shownValue }] : [], context);
    const order = [...output.order, ...output.columns.map((column) => ({ value: column.value, descending: false }))];
    // The one group of no bindings can still show a shared variable. Under another name, no pass ties it to the body.
    const shown = output.grouping?.keys.length === 0 ? variablesOf(shownBy(output)) : [];
    const copies = new Map(shown.map((name) => [name, variable(this.fresh.name(name))]));
    const renamed = rewriteSink({ ...output, order }, substitution(copies));
    const grouping = output.grouping && { ...output.grouping, having: renamed.grouping?.having ?? [] };
    const atoms: Atom[] = [
      { kind: "arguments", terms: [...shared.map(variable), ...copies.values()] },
      ...this.patterns.lower(body.stages[0].patterns, context),
      ...this.filters(body, context),
    ];
    return this.addSubquery(
      { atoms, sink: { ...renamed, grouping } },
      form,
      [...shared, ...shown].map(variable),
      outer,
      node.at,
    );
  }

  private addSubquery(
    { atoms, sink }: Clause<Output>,
    form: SubqueryForm,
    terms: readonly Term[],
    { isAfterFiber }: Context,
    at: Span,
  ): Expression {
    const name = this.fresh.name("subquery");
    this.subqueries.push({ atoms, sink: { ...sink, subquery: { name, form, isAfterFiber, at } } });
    const mayFail = form === "single" || [...shownBy(sink), ...(sink.grouping?.keys ?? [])].some(canFail);
    return { kind: "subquery", name, form, terms, canFail: mayFail, at };
  }

  private output(
    selection: checked.Selection & { readonly top?: ast.Count },
    columns: readonly { name: string; value: ast.Expression }[],
    context: Context,
  ): Output {
    const { body, grouped, groupBy, orderBy, distinct, top, limit, offset } = selection;
    const expressions = new ExpressionLowering(context);
    const lower = (expression: ast.Expression): Expression => expressions.lower(expression);
    const keys = groupBy.map(lower);
    const cells = columns.map(({ name, value }) => ({ name, value: lower(value) }));
    const having = selection.having.map(lower);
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
      grouping: grouped ? { keys, aggregates, having } : undefined,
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

/** Patterns become atoms, each `FIBER` starts a new clause, and each subquery is a clause of its own. */
export const lower = (program: checked.Program, fresh: Fresh): Logic => new Lowering(program, fresh).run();

export function lowerSearches({ similarities, query: { top } }: checked.Program): Plan["searches"] {
  const searches = [...similarities.values()].sort((a, b) => a.index - b.index);
  return searches.map(({ text }) => ({ text: lowerInvariant(text), top: top && lowerInvariant(top) }));
}
