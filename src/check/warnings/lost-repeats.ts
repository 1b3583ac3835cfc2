import type { Report } from "../../../runtime/link/linker.js";
import { memo } from "../../../runtime/memo.js";
import { localName } from "../../../runtime/vocabulary.js";
import type * as ast from "../../syntax/ast.js";
import { isTerm, nodesOf, termsOf } from "../../syntax/walk.js";
import {
  type Body,
  bodiesOf,
  boundBy,
  type Program,
  patternsIn,
  positivePatterns,
  type Relation,
  type Rule,
} from "../checked.js";
import { variableNames, variablesRead } from "../variables.js";

// A relation is a set, so `Price(?p)` holds two equal prices once.
// This finds the sums and averages that it makes wrong.

/**
 * What tells one occurrence of a value from an equal one: the variables, or the columns, that identify the resource
 * which it was read from. "lost" means that a relation has dropped them, and so merged equal values.
 */
type Owners<T> = readonly T[] | "lost";

/** Names of properties that are likely to identify their resource. */
const KEY_NAME = /^(id|no|nr|number|key|code|sku|uuid|name)$/i;

/** The given variables, and those that depend on them functionally. */
function determinedBy(start: readonly string[], body: Body, { relations }: Program): Set<string> {
  const dependencies = patternsIn(body).flatMap((pattern): { from: readonly string[]; to: readonly string[] }[] => {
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
  for (let changed = true; changed; ) {
    const before = known.size;
    for (const { from, to } of dependencies) {
      if (from.every((name) => known.has(name))) for (const name of to) known.add(name);
    }
    changed = known.size > before;
  }
  return known;
}

/**
 * Whether a head's argument appends to a relation's column.
 * Such a rule records its path, which keeps derivations distinct.
 */
function extendsPath(argument: ast.Expression, body: Body): boolean {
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
    return ownersOfExpression(expression, this.ownersIn(body), body);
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
    if (head.some((argument) => extendsPath(argument, body))) return [];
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
      const patterns = positivePatterns(body);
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
          owners.set(pattern.terms[0].name, ownersOfExpression(pattern.value, owners, body));
      }
      return owners;
    });
  }
}

function merge<T>(all: readonly Owners<T>[]): Owners<T> {
  return all.includes("lost") ? "lost" : [...new Set(all.flatMap((owners) => (owners === "lost" ? [] : owners)))];
}

/** A step's value belongs to the variable that it starts from, and so does a subquery's to those that it shares. */
function ownersOfExpression(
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
