import { constant, propertyKey, type Table, type Term, variable } from "../../codegen/ir/data.js";
import type { Expression } from "../../codegen/ir/expressions.js";
import type { Span } from "../../runtime/errors.js";
import { memo } from "../../runtime/memo.js";
import type * as checked from "../check/checked.js";
import type * as ast from "../syntax/ast.js";
import { isTerm, termsOf } from "../syntax/walk.js";
import { type Atom, type Fresh, type Rule, ruleFor } from "./logic.js";
import {
  ALL_NODES,
  columnOf,
  type Environment,
  ExpressionLowering,
  isGiven,
  lowerTerm,
  operation,
} from "./lower-expression.js";
import { equals, filter } from "./terms.js";

/** A body's environment, and what else its patterns need. */
export interface Context extends Environment {
  readonly isAfterFiber: boolean;
  /** The array of the values that `value` has in the bindings of `atoms`, which share `given`. */
  collect(value: Term, atoms: readonly Atom[], given: readonly Term[], at: Span): Expression;
}

/** A relation's columns as the planner orders them: the key, and then the aggregates. */
export function keyFirst<T>(columns: readonly T[], { aggregates }: checked.Relation): T[] {
  const isAggregate = (position: number): boolean => aggregates.some(({ column }) => column === position);
  return [...columns.filter((_, i) => !isAggregate(i)), ...columns.filter((_, i) => isAggregate(i))];
}

export const termsIn = ({ terms, entries }: checked.Pattern): ast.Term[] => [
  ...terms,
  ...entries.flatMap(({ value }) => termsOf(value)),
];

const call = (relation: string, ...terms: Term[]): Atom => ({ kind: "relation", relation, terms });

/** Turns patterns into atoms, and writes the rules that some of them stand for. */
export class PatternLowering {
  private readonly helpers = new Map<string, Rule[]>();

  constructor(private readonly fresh: Fresh) {}

  get rules(): Rule[] {
    return [...this.helpers.values()].flat();
  }

  lower(patterns: readonly checked.Pattern[], context: Context): Atom[] {
    return patterns.flatMap((pattern): Atom[] => {
      if (pattern.kind === "definition") {
        const [element, value] = [lowerTerm(pattern.terms[0]), new ExpressionLowering(context).lower(pattern.value)];
        const { at } = pattern;
        return [
          pattern.operator === "=" ? filter(equals(element, value, at)) : { kind: "each", element, list: value, at },
        ];
      }
      const own = new Map<string, Term>();
      const term = (written: ast.Term): Term =>
        written.kind === "variable" && !context.bound.has(written.name)
          ? memo(own, written.name, () => variable(this.fresh.name(written.name)))
          : lowerTerm(written);
      const optional = termsIn(pattern)
        .filter((each) => each.kind === "parameter")
        .filter(({ name }) => context.isOptional(name));
      const atoms = [
        ...optional.map(({ name, at }) => filter(isGiven(name, at))),
        ...this.pattern(pattern, term, context),
      ];
      return pattern.negated ? [{ kind: "not", atoms }] : atoms;
    });
  }

  private pattern(
    pattern: checked.ResourcePattern | checked.RelationPattern,
    term: (term: ast.Term) => Term,
    context: Context,
  ): Atom[] {
    const terms = pattern.terms.map(term);
    const [subject] = terms;
    const table: Table =
      pattern.kind === "relation" ? ALL_NODES : { kind: "table", withEmbedded: pattern.admitsEmbedded };
    const entries = pattern.entries.flatMap((entry) => this.entry(entry, subject, table, term, context));
    if (pattern.kind === "relation") return [this.relation(pattern.relation, terms, context.program), ...entries];
    const index = pattern.classIndex;
    if (index === undefined) return entries.length > 0 ? entries : [{ kind: "in", source: table, subject }];
    const name = context.program.classes.patterns?.[index].text ?? "";
    return [{ kind: "in", source: { ...table, class: { index, name } }, subject }, ...entries];
  }

  private entry(
    { name, value }: ast.Entry<ast.Target>,
    subject: Term,
    table: Table,
    term: (term: ast.Term) => Term,
    context: Context,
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
    if (value.kind === "hops")
      return [
        { kind: "in", source: table, subject },
        this.hops(name, value.reflexive, subject, term(value.term), context),
      ];
    const items = value.terms.map((item, position) => property(term(item), position));
    return value.open ? items : [property(constant(items.length), "length"), ...items];
  }

  /** `p+` is a transitive closure like any other, and `p*` adds each resource itself. */
  private hops(property: ast.Name, reflexive: boolean, subject: Term, target: Term, context: Context): Atom {
    const column = columnOf(ALL_NODES, property);
    const [plus, star] = ["+", "*"].map((sign) => propertyKey(column) + sign);
    const [a, b, c] = ["from", "via", "to"].map(variable);
    const hop = (from: Term): Atom => ({ kind: "element", column, subject: from, target: c, once: true, isHop: true });
    memo(this.helpers, plus, () => [
      ruleFor(plus, [a, c], [hop(a)]),
      ruleFor(plus, [a, c], [call(plus, a, b), hop(b)]),
    ]);
    if (!reflexive) return call(plus, subject, target);
    if (context.isAfterFiber) {
      // No rule sees a response, which still reaches itself.
      const { at } = property;
      const isOther = filter(operation("NOT", [equals(a, c)], at));
      const others = context.collect(c, [{ kind: "arguments", terms: [a] }, call(plus, a, c), isOther], [subject], at);
      const list: Expression = {
        kind: "function",
        name: "CONCAT",
        operands: [operation("array", [subject], at), others],
        at,
      };
      return { kind: "each", element: target, list, at };
    }
    memo(this.helpers, star, () => [
      ruleFor(star, [a, a], [{ kind: "in", source: ALL_NODES, subject: a }]),
      ruleFor(star, [a, c], [call(plus, a, c)]),
    ]);
    return call(star, subject, target);
  }

  /** With one argument, a wider relation stands for the set of its first column. */
  private relation(name: string, terms: readonly Term[], { relations }: checked.Program): Atom {
    const relation = relations.get(name);
    if (relation === undefined) throw new Error("The checker left a relation unresolved.");
    if (terms.length === relation.arity) return call(name, ...keyFirst(terms, relation));
    const first = `${name}.first`;
    const columns = Array.from({ length: relation.arity }, (_, i) => variable(`column${i + 1}`));
    memo(this.helpers, first, () => [ruleFor(first, [columns[0]], [call(name, ...keyFirst(columns, relation))])]);
    return call(first, ...terms);
  }
}
