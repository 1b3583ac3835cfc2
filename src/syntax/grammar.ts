import { choice, lookAhead, many, sequenceOf } from "arcsecond";
import type { Body, Clause, Fiber, Name, Program, Query, Rule, Using } from "./ast.js";
import { count } from "./clauses.js";
import { after, commaSeparated, listOf, oneOrMore, optional, orNone, present, within } from "./combinators.js";
import { clauses, expression } from "./expressions.js";
import { located, ofKind, type Syntax, word } from "./primitives.js";
import { entriesOf, identifier, name, quotedName, variable } from "./terms.js";

// The grammar of a whole program: `USING`s, rules and the query.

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

const { match, where, grouping, orderBy } = clauses;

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

type Clauses = Omit<Body, "usings">;

const nextBody = choice([word("DEFINE"), word("USING")]);

/**
 * A rule takes all the `MATCH` clauses if another body must follow.
 * Otherwise it takes one, and the rest are the query's.
 */
const allClauses: Syntax<Clauses> = sequenceOf([
  oneOrMore(match),
  choice([
    sequenceOf([where, lookAhead(choice([nextBody, word("MATCH"), word("FIBER")]))]).map(([conditions]) => conditions),
    lookAhead(nextBody).map(() => []),
  ]),
]).map(([matches, conditions]) => ({ clauses: matches.flat(), where: conditions }));

const firstClause: Syntax<Clauses> = match.map((patterns) => ({ clauses: patterns, where: [] }));

const ruleBody: Syntax<Body> = sequenceOf([after(word("FROM"), usings), choice([allClauses, firstClause])]).map(
  ([own, rest]) => ({ usings: own, ...rest }),
);

const rule: Syntax<Rule> = located(
  sequenceOf([after(word("DEFINE"), identifier), within("(", commaSeparated(expression), ")"), optional(ruleBody)]),
  ([relation, head, body], at) => ({ name: relation, head, body: body ?? { usings: [], clauses: [], where: [] }, at }),
);

const resultClasses: Syntax<Name[]> = orNone(choice([within("[", listOf(name), "]"), name.map((only) => [only])]));

const body: Syntax<Body> = sequenceOf([usings, oneOrMore<Clause[]>(choice([match, fiber])), orNone(where)]).map(
  ([own, lists, conditions]) => ({ usings: own, clauses: lists.flat(), where: conditions }),
);

const query: Syntax<Query> = located(
  sequenceOf([
    body,
    grouping,
    optional(after(word("RETURN"), sequenceOf([resultClasses, entriesOf(expression)]))),
    orderBy,
    count("LIMIT"),
    count("TOP"),
    count("OFFSET"),
    present("DISTINCT"),
  ]),
  ([own, groups, returned, keys, limit, top, offset, distinct], at) => ({
    body: own,
    ...groups,
    classes: returned?.[0] ?? [],
    columns: returned?.[1] ?? [],
    orderBy: keys,
    limit,
    top,
    offset,
    distinct,
    at,
  }),
);

export const program: Syntax<Program> = sequenceOf([
  optional(sequenceOf([usings, oneOrMore(rule)])),
  query,
  ofKind("end", "the end of the query", () => true),
]).map(([definitions, main]) => ({ usings: definitions?.[0] ?? [], rules: definitions?.[1] ?? [], query: main }));
