import { memo } from "../../../runtime/memo.js";
import type { EdgeOutline, Outline, PropertyName } from "../../../runtime/query/outline.js";
import type * as ast from "../../syntax/ast.js";
import { nodesOf, termsOf } from "../../syntax/walk.js";
import {
  type Body,
  type Pattern,
  type Program,
  positivePatterns,
  type Query,
  type Relation,
  type Rule,
  ruleInUse,
} from "../checked.js";
import { Identities } from "../identity.js";
import { variableNames } from "../variables.js";
import { outlineColumns } from "./columns.js";
import { outlineRules } from "./rules.js";
import { propertyName, withoutRepeats } from "./sources.js";

// Builds the outline: what a module tells the result formats about its query.

const mayBeReference = (term: ast.Term): boolean => term.kind !== "literal" || typeof term.value === "string";

const propertiesMatched = (body: Body): ast.Name[] =>
  positivePatterns(body)
    .flatMap(({ entries }) => entries.filter(({ value }) => termsOf(value).some(mayBeReference)))
    .map(({ name }) => name);

const stepsRead = (rule: Rule): ast.Name[] =>
  ruleInUse(rule)
    .expressions.flatMap((expression) => [...nodesOf(expression)])
    .flatMap((node) => (node.kind === "path" ? node.steps : []));

/** The relations whose tuples can reach the query's variables. */
function relationsRead({ query, relations }: Program): Relation[] {
  const readBy = (body: Body): string[] =>
    positivePatterns(body).flatMap((pattern) => (pattern.kind === "relation" ? [pattern.relation] : []));
  const names = new Set(readBy(query.body));
  for (const name of names) {
    for (const { body } of relations.get(name)?.rules ?? []) for (const next of readBy(body)) names.add(next);
  }
  return [...names].flatMap((name) => relations.get(name) ?? []);
}

function propertiesFollowed(program: Program): PropertyName[] {
  const ofRules = relationsRead(program)
    .flatMap(({ rules }) => rules)
    .flatMap((rule) => [...propertiesMatched(rule.body), ...stepsRead(rule)]);
  return withoutRepeats([...propertiesMatched(program.query.body), ...ofRules].map(propertyName));
}

function patternsBetweenColumns(
  { body, columns }: Query,
  atomOf: (origin: Pattern | ast.Target) => number,
): Required<Pick<Outline, "edges" | "relations">> {
  const returned = new Map<string, number>();
  for (const [index, { value }] of columns.entries()) {
    if (value.kind === "variable") memo(returned, value.name, () => index);
  }
  const columnsOf = (terms: readonly ast.Term[]): number[] =>
    variableNames(terms).flatMap((name) => returned.get(name) ?? []);
  const patterns = positivePatterns(body);
  const edges = patterns.flatMap(({ terms, entries }) =>
    columnsOf([terms[0]]).flatMap((from) =>
      entries.flatMap(({ name, value }) =>
        columnsOf(termsOf(value)).map(
          (to): EdgeOutline => ({
            from,
            to,
            property: propertyName(name),
            ...(value.kind === "hops" && { hops: { atom: atomOf(value), reflexive: value.reflexive } }),
          }),
        ),
      ),
    ),
  );
  const relations = patterns
    .filter((pattern) => pattern.kind === "relation")
    .map((pattern) => ({ name: pattern.relation, columns: columnsOf(pattern.terms), atom: atomOf(pattern) }));
  return { edges, relations: relations.filter((relation) => relation.columns.length > 1) };
}

function groupingOf({ groupBy, columns }: Query): Outline["grouping"] {
  if (groupBy.length !== 1) return { keys: groupBy.length };
  const identities = new Identities();
  const key = identities.of(groupBy[0]);
  const column = columns.findIndex(({ value }) => identities.of(value) === key);
  return { keys: 1, ...(column >= 0 && { column }) };
}

export function outlineOf(program: Program): Outline {
  const { query } = program;
  if (query.columns.length === 0) return query.grouped ? { grouping: groupingOf(query) } : {};
  const { columns, sources } = outlineColumns(program);
  const follows = propertiesFollowed(program);
  const { rules, positionOf } = outlineRules(program);
  const { edges, relations } = query.grouped ? { edges: [], relations: [] } : patternsBetweenColumns(query, positionOf);
  const ends = withoutRepeats(rules.columns.filter((column) => column.length > 0));
  const hasPaths = ends.length > 1 || edges.length > 0 || relations.length > 0;
  return {
    columns,
    ...(sources.length > 0 && { sources }),
    ...(follows.length > 0 && { follows }),
    ...(edges.length > 0 && { edges }),
    ...(relations.length > 0 && { relations }),
    ...(query.grouped && { grouping: groupingOf(query) }),
    ...(hasPaths && { rules }),
  };
}
