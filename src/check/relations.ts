import type { Report } from "../../runtime/link/linker.js";
import { memo } from "../../runtime/memo.js";
import { localName } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { type Block, blocksIn } from "../syntax/walk.js";
import type { AggregateColumn } from "./checked.js";
import { components } from "./components.js";
import { variableNames } from "./variables.js";

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A pattern on a relation. */
interface Read {
  readonly relation: string;
  readonly pattern: ast.Pattern;
  readonly inSubquery: boolean;
}

/** What the rules say of the relations: their columns, and which are recursive through which. */
export class Relations {
  readonly rules = new Map<string, ast.Rule[]>();
  readonly components: string[][];
  /** The relations whose rules disagree on the number of columns. Their uses get no arity errors. */
  readonly arityConflicts = new Set<string>();
  /** The relations whose rules disagree on their aggregates. */
  readonly aggregateConflicts = new Set<string>();
  private readonly readsOf = new Map<string, Read[]>();
  private readonly componentOf = new Map<string, string[]>();
  private readonly closureProperties = new Map<string, Set<string>>();

  constructor(rules: readonly ast.Rule[]) {
    for (const rule of rules) memo(this.rules, rule.name.text, () => []).push(rule);
    for (const rule of rules) {
      const name = rule.name.text;
      if (rule.head.length !== this.arity(name)) this.arityConflicts.add(name);
      if (describeAggregates(aggregatesIn(rule)) !== describeAggregates(this.aggregates(name)))
        this.aggregateConflicts.add(name);
    }
    this.components = components(this.rules.keys(), (name) => this.namesReadBy(name));
    for (const component of this.components) for (const name of component) this.componentOf.set(name, component);
  }

  /** The relation that a pattern reads, unless the pattern names a class. */
  readBy({ name }: ast.Pattern): string | undefined {
    return name && !name.quoted && this.rules.has(name.text) ? name.text : undefined;
  }

  arity(name: string): number {
    return this.rules.get(name)?.[0].head.length ?? 0;
  }

  inOneComponent(a: string, b: string | undefined): boolean {
    return b !== undefined && this.componentOf.get(a) === this.componentOf.get(b);
  }

  /** The aggregates in the head of the relation's first rule. */
  aggregates(name: string): AggregateColumn[] {
    const first = this.rules.get(name)?.[0];
    return first ? aggregatesIn(first) : [];
  }

  /** The relation patterns in the rules of a relation. */
  reads(name: string): readonly Read[] {
    return memo(this.readsOf, name, () => (this.rules.get(name) ?? []).flatMap((rule) => this.readsIn(rule)));
  }

  /** The reads that lead back to the relation. */
  cyclicReads(name: string): Read[] {
    return this.reads(name).filter(({ relation }) => this.inOneComponent(name, relation));
  }

  isRecursive(name: string): boolean {
    return this.cyclicReads(name).length > 0;
  }

  namesReadIn(query: ast.Query): string[] {
    return namesOf(this.readsIn(query));
  }

  namesReadBy(name: string): string[] {
    return namesOf(this.reads(name));
  }

  private readsIn(outermost: Block): Read[] {
    if (this.rules.size === 0) return [];
    return blocksIn(outermost).flatMap((block) =>
      patternsOf(block).flatMap((pattern) => {
        const relation = this.readBy(pattern);
        return relation === undefined ? [] : [{ relation, pattern, inSubquery: block !== outermost }];
      }),
    );
  }

  /** The local names of the properties that the closure idiom reads as the relation's second column. */
  closurePropertiesOf(name: string): ReadonlySet<string> {
    return memo(this.closureProperties, name, () => {
      const rules = this.isRecursive(name) && this.arity(name) === 2 ? (this.rules.get(name) ?? []) : [];
      return new Set(rules.flatMap((rule) => this.linksOfHead(rule)));
    });
  }

  private linksOfHead(rule: ast.Rule): string[] {
    const head = variableNames(rule.head);
    if (head.length !== 2) return [];
    const is = (target: ast.Target, column: number): boolean =>
      target.kind === "variable" && target.name === head[column];
    return patternsOf(rule)
      .filter((pattern) => !pattern.negated && this.readBy(pattern) === undefined && is(pattern.terms[0], 0))
      .flatMap(({ entries }) => entries.filter(({ value }) => is(value, 1)))
      .map(({ name }) => localName(name.text));
  }
}

const namesOf = (reads: readonly Read[]): string[] => [...new Set(reads.map(({ relation }) => relation))];

const patternsOf = ({ body }: Block): ast.Pattern[] => body.clauses.filter((clause) => clause.kind === "pattern");

const aggregatesIn = ({ head }: ast.Rule): AggregateColumn[] =>
  head.flatMap((node, column) =>
    node.kind === "aggregate" ? [{ column, name: node.name, distinct: node.distinct }] : [],
  );

const describeAggregates = (aggregates: readonly AggregateColumn[]): string =>
  aggregates
    .map(({ name, distinct, column }) => `\`${name}${distinct ? "(DISTINCT …)" : ""}\` in column ${column + 1}`)
    .join(" and ") || "no aggregate";

/** Reports the rules whose heads disagree with the first rule of their relation. */
export function checkHeads(rules: readonly ast.Rule[], relations: Relations, report: Report): void {
  for (const rule of rules) {
    const { name, head } = rule;
    const arity = relations.arity(name.text);
    const [first, own] = [describeAggregates(relations.aggregates(name.text)), describeAggregates(aggregatesIn(rule))];
    if (head.length !== arity) {
      const message = `\`${name.text}\` has ${plural(arity, "column")} in its first rule, but ${head.length} here.`;
      report.error("relation_arity_mismatch", message, name.at, "Give all its rules the same number of columns.");
    } else if (own !== first) {
      report.error("aggregate_mismatch", `\`${name.text}\` has ${first} in its first rule, but ${own} here.`, name.at);
    }
  }
}
