import { memo } from "../../runtime/memo.js";
import type { PropertyName, Source } from "../../runtime/query/outline.js";
import type * as ast from "../syntax/ast.js";
import { termsOf } from "../syntax/walk.js";
import type { Body, Pattern, Program, Relation } from "./checked.js";
import { components } from "./components.js";
import { variableNames } from "./variables.js";

export const propertyName = ({ text, quoted }: ast.Name): PropertyName => (quoted ? { key: text } : text);

export const withoutRepeats = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

export const positivePatterns = ({ stages }: Body): Pattern[] =>
  stages.flatMap(({ patterns }) => patterns.filter(({ negated }) => !negated));

/** The variable that a pattern takes for a resource. A relation with no braces takes none. */
export const subjectOf = ({ kind, terms: [first], entries }: Pattern): string | undefined =>
  first.kind === "variable" && (kind === "resource" || entries.length > 0) ? first.name : undefined;

/** The relations whose tuples can reach the query's variables. */
export function relationsRead({ query, relations }: Program): Relation[] {
  const readBy = (body: Body): string[] =>
    positivePatterns(body).flatMap((pattern) => (pattern.kind === "relation" ? [pattern.relation] : []));
  const names = new Set(readBy(query.body));
  for (const name of names) {
    for (const { body } of relations.get(name)?.rules ?? []) for (const next of readBy(body)) names.add(next);
  }
  return [...names].flatMap((name) => relations.get(name) ?? []);
}

/** A body's variable, or a relation's column. */
interface Place {
  subject: boolean;
  readonly properties: PropertyName[];
  /** The places that it passes values to or takes them from. */
  readonly neighbours: Place[];
}

const placeIn = (places: Map<string, Place>, name: string): Place =>
  memo(places, name, () => ({ subject: false, properties: [], neighbours: [] }));

/** Returns the places of the query's variables. */
function connectPlaces(program: Program): Map<string, Place> {
  const columns = new Map<string, Place>();
  const connect = (relation: string, terms: readonly ast.Expression[], variables: Map<string, Place>): void => {
    terms.forEach((term, index) => {
      if (term.kind !== "variable") return;
      const [column, variable] = [placeIn(columns, `${relation}/${index}`), placeIn(variables, term.name)];
      column.neighbours.push(variable);
      variable.neighbours.push(column);
    });
  };
  const placesOf = (body: Body): Map<string, Place> => {
    const variables = new Map<string, Place>();
    for (const pattern of positivePatterns(body)) {
      if (pattern.kind === "relation") connect(pattern.relation, pattern.terms, variables);
      const subject = subjectOf(pattern);
      if (subject !== undefined) placeIn(variables, subject).subject = true;
      for (const { name: property, value } of pattern.entries) {
        for (const name of variableNames(termsOf(value)))
          placeIn(variables, name).properties.push(propertyName(property));
      }
    }
    return variables;
  };
  for (const { name, rules } of relationsRead(program)) {
    for (const { head, body } of rules) connect(name, head, placesOf(body));
  }
  return placesOf(program.query.body);
}

/**
 * The source of each of the query's variables. Those that rules connect share one, whichever way the values flow,
 * so that the sources together are no larger than the program.
 */
export function variableSources(program: Program): Map<string, Source | undefined> {
  const variables = connectPlaces(program);
  const sources = new Map<Place, Source>();
  for (const places of components(variables.values(), ({ neighbours }) => neighbours)) {
    const properties = withoutRepeats(places.flatMap((place) => place.properties));
    const source: Source = {
      ...(places.some(({ subject }) => subject) && { subject: true }),
      ...(properties.length > 0 && { properties }),
    };
    for (const place of places) sources.set(place, source);
  }
  return new Map([...variables].map(([name, place]) => [name, sources.get(place)]));
}
