import type { Report } from "../../runtime/link/linker.js";
import { memo } from "../../runtime/memo.js";
import { localName } from "../../runtime/vocabulary.js";
import type * as ast from "../syntax/ast.js";
import { components } from "./components.js";

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A pattern on a relation. */
interface Read {
  readonly relation: string;
  readonly pattern: ast.Pattern;
}

/** What the rules say of the relations: their columns, and which are recursive through which. */
export class Relations {
  readonly rules = new Map<string, ast.Rule[]>();
  readonly components: string[][];
  /** The relations whose rules disagree on the number of columns, so that no use of them can be called wrong. */
  readonly inconsistent = new Set<string>();
  private readonly readsOf = new Map<string, Read[]>();
  private readonly componentOf = new Map<string, string[]>();
  private readonly closureProperties = new Map<string, Set<string>>();

  constructor(rules: readonly ast.Rule[]) {
    for (const rule of rules) memo(this.rules, rule.name.text, () => []).push(rule);
    for (const { name, head } of rules) if (head.length !== this.arity(name.text)) this.inconsistent.add(name.text);
    this.components = components(this.rules.keys(), (name) => this.reads(name).map(({ relation }) => relation));
    for (const component of this.components) for (const name of component) this.componentOf.set(name, component);
  }

  /** The relation that a pattern reads, if it is no class's. */
  readBy({ name }: ast.Pattern): string | undefined {
    return name && !name.quoted && this.rules.has(name.text) ? name.text : undefined;
  }

  arity(name: string): number {
    return this.rules.get(name)?.[0].head.length ?? 0;
  }

  inOneComponent(a: string, b: string | undefined): boolean {
    return b !== undefined && this.componentOf.get(a) === this.componentOf.get(b);
  }

  /** The relation patterns in the rules of a relation. */
  reads(name: string): readonly Read[] {
    return memo(this.readsOf, name, () =>
      (this.rules.get(name) ?? []).flatMap(patternsOf).flatMap((pattern) => {
        const relation = this.readBy(pattern);
        return relation === undefined ? [] : [{ relation, pattern }];
      }),
    );
  }

  /** The local names of the properties that the closure idiom reads as the relation's second column. */
  about(name: string): ReadonlySet<string> {
    return memo(this.closureProperties, name, () => {
      const isRecursive = this.reads(name).some(({ relation }) => this.inOneComponent(name, relation));
      const rules = isRecursive && this.arity(name) === 2 ? (this.rules.get(name) ?? []) : [];
      return new Set(rules.flatMap((rule) => this.linksOfHead(rule)));
    });
  }

  private linksOfHead(rule: ast.Rule): string[] {
    const is = (target: ast.Target, column: number): boolean =>
      target.kind === "variable" && target.name === rule.head[column]?.name;
    return patternsOf(rule)
      .filter((pattern) => !pattern.negated && this.readBy(pattern) === undefined && is(pattern.terms[0], 0))
      .flatMap(({ entries }) => entries.filter(({ value }) => is(value, 1)))
      .map(({ name }) => localName(name.text));
  }
}

const patternsOf = ({ body }: ast.Rule): ast.Pattern[] => body.clauses.filter((clause) => clause.kind === "pattern");

/** A shortest chain of relations that leads from `from` to `to`, which are in one component. */
function chain(relations: Relations, from: string, to: string): string[] {
  const previous = new Map<string, string | undefined>([[from, undefined]]);
  for (const name of previous.keys()) {
    for (const { relation } of relations.reads(name)) {
      if (!previous.has(relation) && relations.inOneComponent(relation, to)) previous.set(relation, name);
    }
  }
  const names: string[] = [];
  for (let name: string | undefined = to; name !== undefined; name = previous.get(name)) names.push(name);
  return names.reverse();
}

function checkStrata(relations: Relations, report: Report): void {
  for (const component of relations.components) {
    const [first] = component.flatMap((name) =>
      relations
        .reads(name)
        .filter(({ relation, pattern }) => pattern.negated && relations.inOneComponent(name, relation))
        .map((read) => ({ name, ...read })),
    );
    if (first === undefined) continue;
    const cycle = `${first.name} -> NOT ${chain(relations, first.relation, first.name).join(" -> ")}`;
    report.error("stratification", `\`${first.name}\` depends on its own negation: ${cycle}.`, first.pattern.at);
  }
}

export function checkRelations(rules: readonly ast.Rule[], relations: Relations, report: Report): void {
  for (const { name, head } of rules) {
    const arity = relations.arity(name.text);
    if (head.length !== arity) {
      const message = `\`${name.text}\` has ${plural(arity, "column")} in its first rule, but ${head.length} here.`;
      report.error("relation_arity_mismatch", message, name.at, "Give all its rules the same number of columns.");
    }
  }
  checkStrata(relations, report);
}
