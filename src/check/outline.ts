import { memo } from "../../runtime/memo.js";
import type { Outline, PropertyName } from "../../runtime/query/outline.js";
import type * as ast from "../syntax/ast.js";
import { nodesOf, termsOf } from "../syntax/walk.js";
import type { Body, Program, Query } from "./checked.js";
import { Identities } from "./identity.js";
import { outlineColumns } from "./outline-columns.js";
import { positivePatterns, propertyName, relationsRead, withoutRepeats } from "./sources.js";
import { variableNames } from "./variables.js";

const mayBeReference = (term: ast.Term): boolean => term.kind !== "literal" || typeof term.value === "string";

const propertiesMatched = (body: Body): ast.Name[] =>
  positivePatterns(body)
    .flatMap(({ entries }) => entries.filter(({ value }) => termsOf(value).some(mayBeReference)))
    .map(({ name }) => name);

const stepsTested = ({ where }: Body): ast.Name[] =>
  where.flatMap((condition) => [...nodesOf(condition)]).flatMap((node) => (node.kind === "path" ? node.steps : []));

function propertiesFollowed(program: Program): PropertyName[] {
  const ofRules = relationsRead(program)
    .flatMap(({ rules }) => rules)
    .flatMap(({ body }) => [...propertiesMatched(body), ...stepsTested(body)]);
  return withoutRepeats([...propertiesMatched(program.query.body), ...ofRules].map(propertyName));
}

function patternsBetweenColumns({ body, columns }: Query): Required<Pick<Outline, "edges" | "relations">> {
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
        columnsOf(termsOf(value)).map((to) => ({ from, to, property: propertyName(name) })),
      ),
    ),
  );
  const relations = patterns
    .filter((pattern) => pattern.kind === "relation")
    .map(({ relation, terms }) => ({ name: relation, columns: columnsOf(terms) }));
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
  const { edges, relations } = query.grouped ? { edges: [], relations: [] } : patternsBetweenColumns(query);
  return {
    columns,
    ...(sources.length > 0 && { sources }),
    ...(follows.length > 0 && { follows }),
    ...(edges.length > 0 && { edges }),
    ...(relations.length > 0 && { relations }),
    ...(query.grouped && { grouping: groupingOf(query) }),
  };
}
