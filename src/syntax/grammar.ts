import { choice, lookAhead, many, sequenceOf } from "arcsecond";
import type { Body, Count, Fiber, Name, Pattern, Program, Query, Rule, SortKey, Target, Using } from "./ast.js";
import { after, commaSeparated, listOf, oneOrMore, optional, orNone, present, within } from "./combinators.js";
import { expression } from "./expressions.js";
import { labelled, located, ofKind, type Syntax, word } from "./primitives.js";
import { entriesOf, identifier, integer, name, parameter, quotedName, string, term, variable } from "./terms.js";

const irisOf = (kind: "class" | "namespace"): Syntax<Using[]> =>
  commaSeparated(quotedName).map((iris) => iris.map((iri) => ({ kind, iri })));

const institution: Syntax<Using[]> = sequenceOf([quotedName, word("AS"), identifier]).map(([iri, , alias]) => [
  { kind: "institution", iri, alias },
]);

const usings: Syntax<Using[]> = many(
  after(
    word("USING"),
    choice([irisOf("class"), after(word("NAMESPACE"), irisOf("namespace")), after(word("INSTITUTION"), institution)]),
  ),
).map((lists) => lists.flat());

const element: Syntax<Target> = within("...", term, "...").map((found) => ({ kind: "element", term: found }));

const items: Syntax<Target> = optional(
  sequenceOf([commaSeparated(term), optional(after(word(","), present("...")))]),
).map((found) => ({ kind: "items", terms: found?.[0] ?? [], open: found?.[1] ?? false }));

const braces = entriesOf<Target>(choice([term, within("[", choice([element, items]), "]")]));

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
  labelled("a pattern", sequenceOf([present("NOT"), labelled("a pattern", choice([namedPattern, subjectPattern]))])),
  ([negated, parts], at) => ({
    kind: "pattern",
    negated,
    name: parts.name,
    terms: parts.terms,
    entries: parts.entries,
    at,
  }),
);

const match: Syntax<Pattern[]> = after(word("MATCH"), commaSeparated(pattern));

const fiber: Syntax<Fiber[]> = located(
  sequenceOf([
    after(word("FIBER"), name),
    after(choice([word(":"), word(".")]), name),
    entriesOf(expression),
    after(word("AS"), variable),
    optional(after(word("INTO"), quotedName)),
  ]),
  ([of, queryClass, parameters, response, into], at) => [
    { kind: "fiber", institution: of, queryClass, parameters, variable: response, into, at },
  ],
);

const where = after(word("WHERE"), commaSeparated(expression));

type Clauses = Omit<Body, "usings">;

const nextBody = choice([word("DEFINE"), word("USING")]);

/** A rule takes all its `MATCH` clauses if it is plain that another body follows them. */
const closedClauses: Syntax<Clauses> = sequenceOf([
  oneOrMore(match),
  choice([
    sequenceOf([where, lookAhead(choice([nextBody, word("MATCH"), word("FIBER")]))]).map(([conditions]) => conditions),
    lookAhead(nextBody).map(() => []),
  ]),
]).map(([matches, conditions]) => ({ clauses: matches.flat(), where: conditions }));

const firstClause: Syntax<Clauses> = match.map((clauses) => ({ clauses, where: [] }));

const rule: Syntax<Rule> = located(
  sequenceOf([
    after(word("DEFINE"), identifier),
    within("(", commaSeparated(variable), ")"),
    after(word("FROM"), usings),
    choice([closedClauses, firstClause]),
  ]),
  ([relation, head, own, clauses], at) => ({ name: relation, head, body: { usings: own, ...clauses }, at }),
);

const by = <T>(keyword: string, item: Syntax<T>): Syntax<T[]> =>
  orNone(after(word(keyword), after(word("BY"), commaSeparated(item))));

const resultClasses: Syntax<Name[]> = orNone(choice([within("[", listOf(name), "]"), name.map((only) => [only])]));

const sortKey: Syntax<SortKey> = sequenceOf([expression, optional(choice([word("ASC"), word("DESC")]))]).map(
  ([key, direction]) => ({ expression: key, descending: direction === "DESC" }),
);

const count = (keyword: string): Syntax<Count | undefined> =>
  optional(after(word(keyword), choice([integer, parameter])));

const query: Syntax<Query> = sequenceOf([
  usings,
  oneOrMore<(Pattern | Fiber)[]>(choice([match, fiber])),
  orNone(where),
  by("GROUP", expression),
  optional(after(word("RETURN"), sequenceOf([resultClasses, entriesOf(expression)]))),
  by("ORDER", sortKey),
  count("LIMIT"),
  count("TOP"),
  count("OFFSET"),
  present("DISTINCT"),
]).map(([own, clauses, conditions, groupBy, returned, orderBy, limit, top, offset, distinct]) => ({
  body: { usings: own, clauses: clauses.flat(), where: conditions },
  groupBy,
  classes: returned?.[0] ?? [],
  columns: returned?.[1] ?? [],
  orderBy,
  limit,
  top,
  offset,
  distinct,
}));

export const program: Syntax<Program> = sequenceOf([
  optional(sequenceOf([usings, oneOrMore(rule)])),
  query,
  ofKind("end", "the end of the query", () => true),
]).map(([definitions, main]) => ({ usings: definitions?.[0] ?? [], rules: definitions?.[1] ?? [], query: main }));
