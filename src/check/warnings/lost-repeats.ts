import type { Report } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import { localName } from "../../../runtime/vocabulary.js";
import type * as ast from "../../syntax/ast.js";
import { isTerm, nodesOf, termsOf } from "../../syntax/walk.js";
import { type Body, bodiesOf, boundBy, type Program, patternsIn, type Relation, type Rule } from "../checked.js";
import { variableNames, variablesRead } from "../variables.js";

/** The relations of a component that can have no tuple, because each of their rules needs one of theirs first. */
function withoutBaseCase(component: readonly Relation[]): Set<string> {
  const empty = new Set(component.map(({ name }) => name));
  const waiting = new Map<string, { name: string; needs: Set<string> }[]>();
  const started = new Set<string>();
  for (const { name, rules } of component) {
    for (const { body } of rules) {
      const read = patternsIn(body).flatMap((each) =>
        each.kind === "relation" && !each.negated ? [each.relation] : [],
      );
      const needs = new Set(read.filter((relation) => empty.has(relation)));
      if (needs.size === 0) started.add(name);
      for (const needed of needs) memo(waiting, needed, () => []).push({ name, needs });
    }
  }
  for (const filled of started) {
    empty.delete(filled);
    for (const { name, needs } of waiting.get(filled) ?? [])
      if (needs.delete(filled) && needs.size === 0) started.add(name);
  }
  return empty;
}

/** Warns once for each cycle of relations that nothing starts. */
export function checkBaseCases(rules: readonly ast.Rule[], { components, relations }: Program, report: Report): void {
  for (const component of components) {
    const empty = withoutBaseCase(component.flatMap((name) => relations.get(name) ?? []));
    const first = empty.size > 0 ? rules.find(({ name }) => empty.has(name.text)) : undefined;
    if (first === undefined) continue;
    const { text, at } = first.name;
    const mayMeanClass = first.body.clauses.some(
      (clause) => clause.kind === "pattern" && clause.name?.text === text && clause.terms.length === 1,
    );
    const help = mayMeanClass
      ? `A relation hides the class of its name. If the class \`${text}\` is meant, rename the relation.`
      : undefined;
    report.warn(
      "no_base_case",
      `\`${text}\` is always empty: each of its rules needs a tuple of its own recursion.`,
      at,
      help,
    );
  }
}

/**
 * What tells one occurrence of a value from an equal one: the variables, or the columns, that identify the resource
 * which it was read from. "lost" means that a relation has dropped them, and so merged equal values.
 */
type Owners<T> = readonly T[] | "lost";

/** Names of properties that are likely to identify their resource. */
const KEY_NAME = /^(id|no|nr|number|key|code|sku|uuid|name)$/i;

/** The given variables, and those that have only one value for each value of theirs. */
function determinedBy(start: readonly string[], body: Body, { relations }: Program): Set<string> {
  const rules = patternsIn(body).flatMap((pattern): { from: readonly string[]; to: readonly string[] }[] => {
    const terms = variableNames(pattern.terms);
    if (pattern.negated) return [];
    if (pattern.kind === "definition") return pattern.operator === "=" ? [{ from: pattern.reads, to: terms }] : [];
    const subject = variableNames([pattern.terms[0]]);
    const aggregates = (pattern.kind === "relation" && relations.get(pattern.relation)?.aggregates) || [];
    const keys = variableNames(pattern.terms.filter((_, i) => aggregates.every(({ column }) => column !== i)));
    return pattern.entries
      .filter(({ value }) => isTerm(value) || value.kind === "items")
      .flatMap(({ name, value }) => {
        const targets = variableNames(termsOf(value));
        const identifies = value.kind === "variable" && KEY_NAME.test(localName(name.text));
        return [{ from: subject, to: targets }, ...(identifies ? [{ from: targets, to: subject }] : [])];
      })
      .concat({ from: keys, to: terms });
  });
  const known = new Set(start);
  for (let size = -1; size < known.size; ) {
    size = known.size;
    for (const { from, to } of rules) if (from.every((name) => known.has(name))) for (const name of to) known.add(name);
  }
  return known;
}

/** Whether it appends to a column of a relation, as a rule does that records each derivation to keep them apart. */
function extendsTrail(argument: ast.Expression, body: Body): boolean {
  const appends =
    argument.kind === "function"
      ? argument.name === "CONCAT"
      : argument.kind === "binary" && argument.operator === "||";
  if (!appends) return false;
  const columns = patternsIn(body).flatMap(({ kind, terms }) => (kind === "relation" ? variableNames(terms) : []));
  return variablesRead(argument, boundBy(body)).some((name) => columns.includes(name));
}

/** Follows values through the rules, to find the columns in which a set has merged values of different resources. */
class Provenance {
  private readonly columns = new Map<string, Owners<number>[]>();
  private readonly variables = new Map<Body, Map<string, Owners<string>>>();

  constructor(private readonly program: Program) {
    for (const component of program.components) {
      for (const relation of component.flatMap((name) => program.relations.get(name) ?? [])) {
        const isRecursive = component.length > 1 || relation.reads.includes(relation.name);
        this.columns.set(relation.name, this.ownersOfColumns(relation, isRecursive));
      }
    }
  }

  ownersOf(expression: ast.Expression, body: Body): Owners<string> {
    return combine(expression, this.ownersIn(body), body);
  }

  private ownersOfColumns({ arity, rules, aggregates }: Relation, isRecursive: boolean): Owners<number>[] {
    const all = Array.from({ length: arity }, (_, column) => column);
    const key = all.filter((column) => aggregates.every((aggregate) => aggregate.column !== column));
    if (aggregates.length > 0) return all.map((column) => (key.includes(column) ? [] : key));
    const ofRules = rules.map((rule) => this.ownersInHead(rule, isRecursive));
    return all.map((column) => merge(ofRules.map((owners) => owners[column] ?? [])));
  }

  private ownersInHead({ head, body }: Rule, isRecursive: boolean): Owners<number>[] {
    const names = head.map((argument) => (argument.kind === "variable" ? argument.name : undefined));
    const parts = head.flatMap((argument) =>
      argument.kind === "array" || argument.kind === "object" ? argument.operands : [argument],
    );
    const kept = determinedBy(variableNames(parts), body, this.program);
    if (head.some((argument) => extendsTrail(argument, body))) return [];
    const defined = variableNames(patternsIn(body).flatMap(({ kind, terms }) => (kind === "definition" ? terms : [])));
    return head.map((argument) => {
      // What a recursion only passes on is a node of its graph, which is meant to be there once.
      if (isRecursive && argument.kind === "variable" && !defined.includes(argument.name)) return [];
      const owners = this.ownersOf(argument, body);
      if (owners === "lost" || !owners.every((name) => kept.has(name))) return "lost";
      return owners.map((name) => names.indexOf(name)).filter((column) => column >= 0);
    });
  }

  private ownersIn(body: Body): Map<string, Owners<string>> {
    return memo(this.variables, body, () => {
      const owners = new Map<string, Owners<string>>();
      const patterns = patternsIn(body).filter(({ negated }) => !negated);
      for (const pattern of patterns) {
        if (pattern.kind !== "relation") continue;
        for (const [i, term] of pattern.terms.entries()) {
          if (term.kind !== "variable") continue;
          const columns = this.columns.get(pattern.relation)?.[i] ?? [];
          const isLost = columns === "lost" || columns.some((column) => column >= pattern.terms.length);
          owners.set(term.name, isLost ? "lost" : variableNames(columns.map((column) => pattern.terms[column])));
        }
      }
      for (const { terms, entries } of patterns) {
        const subject = variableNames([terms[0]]);
        for (const name of variableNames(entries.flatMap(({ value }) => termsOf(value)))) owners.set(name, subject);
      }
      for (const pattern of patterns) {
        if (pattern.kind === "definition" && pattern.operator === "=" && !owners.has(pattern.terms[0].name))
          owners.set(pattern.terms[0].name, combine(pattern.value, owners, body));
      }
      return owners;
    });
  }
}

function merge<T>(all: readonly Owners<T>[]): Owners<T> {
  return all.includes("lost") ? "lost" : [...new Set(all.flatMap((owners) => (owners === "lost" ? [] : owners)))];
}

/** A step's value belongs to the variable that it starts from, and so does a subquery's to those that it shares. */
function combine(
  expression: ast.Expression,
  variables: ReadonlyMap<string, Owners<string>>,
  body: Body,
): Owners<string> {
  const found: Owners<string>[] = [];
  for (const node of nodesOf(expression, ({ kind }) => kind !== "path")) {
    if (node.kind === "variable") found.push(variables.get(node.name) ?? []);
    else if (node.kind === "path" || node.kind === "subquery") found.push(variablesRead(node, boundBy(body)));
  }
  return merge(found);
}

const SENSITIVE_TO_REPEATS: ReadonlySet<string> = new Set(["SUM", "AVG", "MEDIAN"]);

/** Warns of sums over a column in which equal values of different resources have become one tuple. */
export function checkLostRepeats(program: Program, report: Report): void {
  if (program.relations.size === 0) return;
  let provenance: Provenance | undefined;
  for (const { body, expressions } of bodiesOf(program)) {
    for (const root of expressions) {
      for (const node of nodesOf(root)) {
        if (node.kind !== "aggregate" || node.distinct || !SENSITIVE_TO_REPEATS.has(node.name)) continue;
        provenance ??= new Provenance(program);
        if (provenance.ownersOf(node.operand, body) !== "lost") continue;
        const message = `\`${node.name}\` sees equal values only once: they come from a relation, which is a set, without the resource that has them.`;
        report.warn("lost_repeats", message, node.at);
      }
    }
  }
}
