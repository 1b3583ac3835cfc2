import { choice, sequenceOf } from "arcsecond";
import type { Count, Definition, Entry, Expression, Pattern, Selection, SortKey, Target } from "./ast.js";
import { after, commaSeparated, listOf, optional, orNone, present, within } from "./combinators.js";
import { labelled, located, oneOf, type Syntax, word } from "./primitives.js";
import { integer, name, parameter, string, term, variable } from "./terms.js";

// The grammar of patterns, and of the clauses that rules, the query and subqueries share.

const element: Syntax<Target> = within("...", term, "...").map((found) => ({ kind: "element", term: found }));

const items: Syntax<Target> = optional(
  sequenceOf([commaSeparated(term), optional(after(word(","), present("...")))]),
).map((found) => ({ kind: "items", terms: found?.[0] ?? [], open: found?.[1] ?? false }));

/** `+: term` or `*: term`. An error here asks for `:`, which is nearly always what is missing after a name. */
const hops: Syntax<Target> = located(sequenceOf([oneOf("`:`", ["+", "*"]), word(":"), term]), ([repeat, , found]) => ({
  kind: "hops",
  term: found,
  reflexive: repeat === "*",
}));

const target: Syntax<Target> = choice([
  after(word(":"), choice([term, within("[", choice([element, items]), "]")])),
  hops,
]);

const entry: Syntax<Entry<Target>> = located(sequenceOf([name, target]), ([key, value]) => ({ name: key, value }));

const braces = within("{", listOf(entry), "}");

type PatternParts = Pick<Pattern, "name" | "terms" | "entries">;

const namedPattern: Syntax<PatternParts> = located(
  sequenceOf([name, within("(", commaSeparated(term), ")"), orNone(braces)]),
  ([found, terms, entries]) => ({ name: found, terms, entries }),
);

const subjectPattern: Syntax<PatternParts> = located(
  sequenceOf([choice([variable, parameter, string]), braces]),
  ([subject, entries]) => ({ terms: [subject], entries }),
);

const pattern: Syntax<Pattern> = located(
  sequenceOf([present("NOT"), labelled("a pattern", choice([namedPattern, subjectPattern]))]),
  ([negated, parts], at) => ({
    kind: "pattern",
    negated,
    name: parts.name,
    terms: parts.terms,
    entries: parts.entries,
    at,
  }),
);

export const count = (keyword: string): Syntax<Count | undefined> =>
  optional(after(word(keyword), choice([integer, parameter])));

export interface Clauses {
  readonly match: Syntax<(Pattern | Definition)[]>;
  readonly where: Syntax<Expression[]>;
  readonly grouping: Syntax<Pick<Selection, "groupBy" | "having">>;
  readonly orderBy: Syntax<SortKey[]>;
}

/**
 * The clauses that hold expressions.
 * Subqueries make the two grammars mutually recursive, so `expression` is passed in.
 */
export function clausesWith(expression: Syntax<Expression>): Clauses {
  const definition: Syntax<Definition> = located(
    sequenceOf([variable, choice([word("="), word("IN")]), expression]),
    ([left, operator, value], at) => ({ kind: "definition", variable: left, operator, value, at }),
  );
  const sortKey: Syntax<SortKey> = sequenceOf([expression, optional(choice([word("ASC"), word("DESC")]))]).map(
    ([key, direction]) => ({ expression: key, descending: direction === "DESC" }),
  );
  const expressions = commaSeparated(expression);
  const by = <T>(keyword: string, list: Syntax<T>): Syntax<T> => after(word(keyword), after(word("BY"), list));
  return {
    match: after(word("MATCH"), commaSeparated(labelled("a pattern", choice([pattern, definition])))),
    where: after(word("WHERE"), expressions),
    grouping: optional(by("GROUP", sequenceOf([expressions, orNone(after(word("HAVING"), expressions))]))).map(
      (found) => ({ groupBy: found?.[0] ?? [], having: found?.[1] ?? [] }),
    ),
    orderBy: orNone(by("ORDER", commaSeparated(sortKey))),
  };
}
