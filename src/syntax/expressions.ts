import { choice, recursiveParser, sequenceOf } from "arcsecond";
import type { Span } from "../../runtime/errors.js";
import { AGGREGATES, FUNCTIONS, isAggregateName, isFunctionName, SIGNATURES } from "../../runtime/signatures.js";
import type { BinaryOperator, Body, Expression, Hint, Name, Subquery, VerdictTest } from "./ast.js";
import { clausesWith, count } from "./clauses.js";
import {
  after,
  byPrecedence,
  commaSeparated,
  extended,
  listOf,
  oneOrMore,
  optional,
  orNone,
  present,
  suffixed,
  within,
} from "./combinators.js";
import { labelled, located, nested, oneOf, type Syntax, when, word } from "./primitives.js";
import {
  entriesOf,
  identifier,
  integer,
  name,
  numberOrBoolean,
  parameter,
  quotedName,
  string,
  variable,
} from "./terms.js";
import type { Tokens } from "./tokens.js";

/** The one label of everything that can continue an expression. */
export const OPERATOR = "an operator";

export const expression: Syntax<Expression> = recursiveParser(() => logical);

const inParentheses = <T>(parser: Syntax<T>): Syntax<T> => within("(", nested(parser), ")");
const operands = inParentheses(commaSeparated(expression));

export const clauses = clausesWith(expression);

/** The names after dots in a row, or the expression in square brackets. */
const step: Syntax<Name[] | Expression> = choice([
  oneOrMore(after(oneOf(OPERATOR, ["."]), name)),
  labelled(OPERATOR, within("[", nested(expression), "]")),
]);

function stepFrom(from: Expression, found: Name[] | Expression, at: Span): Expression {
  if (!Array.isArray(found)) return { kind: "index", from, index: found, at };
  // Parentheses change nothing, so `(?x.a).b` is one path.
  if (from.kind === "path") return { kind: "path", from: from.from, steps: from.steps.concat(found), at };
  return { kind: "path", from, steps: found, at };
}

const withSteps = (start: Syntax<Expression>): Syntax<Expression> => extended(start, step, stepFrom);

type SubqueryParts = Omit<Subquery, "kind" | "form" | "at">;

const subqueryBody: Syntax<Body> = sequenceOf([oneOrMore(clauses.match), orNone(clauses.where)]).map(
  ([lists, where]) => ({ usings: [], clauses: lists.flat(), where }),
);

const selection: Syntax<SubqueryParts> = sequenceOf([
  subqueryBody,
  clauses.grouping,
  after(word("RETURN"), expression),
  clauses.orderBy,
  count("LIMIT"),
  count("OFFSET"),
  present("DISTINCT"),
]).map(([body, groups, value, orderBy, limit, offset, distinct]) => ({
  body,
  ...groups,
  value,
  orderBy,
  limit,
  offset,
  distinct,
}));

const existsBody: Syntax<SubqueryParts> = subqueryBody.map((body) => ({
  body,
  groupBy: [],
  having: [],
  orderBy: [],
  distinct: false,
}));

/** Looks ahead for `MATCH`, so that errors do not list it as expected after every opening bracket. */
const subquery = (form: Subquery["form"], bracketed: Syntax<SubqueryParts>): Syntax<Expression> =>
  when(
    ({ texts }, index) => texts[index + (form === "exists" ? 2 : 1)] === "MATCH",
    located(bracketed, (inside, at) => ({ kind: "subquery", form, ...inside, at })),
  );

const array: Syntax<Expression> = located(within("[", nested(listOf(expression)), "]"), (found, at) => ({
  kind: "array",
  operands: found,
  at,
}));

const object: Syntax<Expression> = located(entriesOf(expression, nested), (entries, at) => ({
  kind: "object",
  keys: entries.map((entry) => entry.name),
  operands: entries.map(({ value }) => value),
  at,
}));

const VERDICT_TESTS: readonly VerdictTest[] = ["HOLDS", "FAILS", "UNDECIDABLE"];

/** A built-in's name that is no keyword calls it only before `(`, and only if no verdict test follows the `)`. */
function callsBuiltIn(tokens: Tokens, index: number): boolean {
  const { kinds, texts } = tokens;
  if (!Object.hasOwn(SIGNATURES, texts[index])) return false;
  if (kinds[index] === "keyword") return true;
  return texts[index + 1] === "(" && !VERDICT_TESTS.some((test) => test === texts[tokens.closerOf(index + 1) + 1]);
}

const functionCall: Syntax<Expression> = located(
  sequenceOf([oneOf("a function", Object.keys(FUNCTIONS).filter(isFunctionName)), operands]),
  ([callee, found], at) => ({ kind: "function", name: callee, operands: found, at }),
);

const aggregate: Syntax<Expression> = located(
  sequenceOf([
    oneOf("an aggregate", Object.keys(AGGREGATES).filter(isAggregateName)),
    inParentheses(sequenceOf([present("DISTINCT"), expression])),
  ]),
  ([callee, [distinct, operand]], at) => ({ kind: "aggregate", name: callee, distinct, operand, at }),
);

const exists: Syntax<Expression> = located(
  after(word("EXISTS"), inParentheses(withSteps(choice([variable, parameter])))),
  (operand, at) => ({ kind: "exists", operand, at }),
);

const stringOrCall: Syntax<Expression> = suffixed(
  string,
  labelled(OPERATOR, operands),
  (callee, found, at): Expression => ({
    kind: "call",
    name: { text: callee.value, quoted: true, at: callee.at },
    operands: found,
    at,
  }),
);

function callOrBare([first, second, found]: [Name, Name | undefined, Expression[] | undefined], at: Span): Expression {
  if (found) return { kind: "call", prefix: second && first.text, name: second ?? first, operands: found, at };
  return { kind: "bare", text: second ? `${first.text}:${second.text}` : first.text, at };
}

const named: Syntax<Expression> = located(
  sequenceOf([identifier, optional(after(oneOf(OPERATOR, [":"]), identifier)), optional(labelled(OPERATOR, operands))]),
  callOrBare,
);

/** The expressions that a `.name` or an `[index]` may follow. */
const steppable: Syntax<Expression> = choice([
  variable,
  subquery("single", inParentheses(selection)),
  inParentheses(expression),
  parameter,
  subquery("array", within("[", nested(selection), "]")),
  array,
  object,
  when(callsBuiltIn, choice([functionCall, aggregate])),
]);

// No alternative may parse the same brackets again after another has failed in them: that takes exponential time.
const primary: Syntax<Expression> = choice([
  numberOrBoolean,
  stringOrCall,
  withSteps(steppable),
  when((tokens, index) => !callsBuiltIn(tokens, index), named),
  subquery("exists", after(word("EXISTS"), inParentheses(existsBody))),
  exists,
]);

const tested: Syntax<Expression> = suffixed(
  primary,
  oneOf(OPERATOR, VERDICT_TESTS),
  (operand, test, at): Expression => ({ kind: "verdict", test, operand, at }),
);

const prefixed: Syntax<Expression> = located(
  sequenceOf([oneOf(OPERATOR, ["NOT", "+", "-"] as const), nested(recursiveParser(() => unary))]),
  ([operator, operand], at) => ({ kind: "unary", operator, operand, at }),
);

const unary: Syntax<Expression> = labelled("an expression", choice([tested, prefixed]));

/** Loosest first. The comparisons stand between the two groups, since `~` has a grammar of its own. */
const LOGICAL: readonly BinaryOperator[][] = [["OR"], ["AND"], ["=", "<>"]];
const ARITHMETIC: readonly BinaryOperator[][] = [["+", "-", "||"], ["*", "/", "%"], ["**"]];

const binary = (operator: BinaryOperator, left: Expression, right: Expression, at: Span): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
  at,
});

function chain(operand: Syntax<Expression>, levels: readonly BinaryOperator[][]): Syntax<Expression> {
  const precedence = (operator: BinaryOperator): number => levels.findIndex((level) => level.includes(operator));
  return byPrecedence(operand, oneOf(OPERATOR, levels.flat()), precedence, binary);
}

const sum = chain(unary, ARITHMETIC);

const hintOf = <N extends string, V>(key: N, value: Syntax<V>): Syntax<{ name: N; value: V; at: Span }> =>
  located(sequenceOf([word(key), word(":"), value]), ([, , found], at) => ({ name: key, value: found, at }));

const wholeNumber = integer.map(({ value }) => value);

const hint: Syntax<Hint> = choice([
  hintOf("via", choice([word("text"), word("vector"), word("hybrid")])),
  hintOf(
    "model",
    quotedName.map(({ text }) => text),
  ),
  hintOf("k", wholeNumber),
  hintOf("limit", wholeNumber),
]);

const similar: Syntax<Expression> = located(
  sequenceOf([variable, oneOf(OPERATOR, ["~"]), sum, orNone(within("{", listOf(hint), "}"))]),
  ([left, , right, hints], at) => ({ kind: "similar", left, right, hints, at }),
);

const negatedComparison = after(
  oneOf(OPERATOR, ["NOT"]),
  choice([word("IN"), word("LIKE")]).map((operator) => `NOT ${operator}` as const),
);

const comparator = choice([oneOf(OPERATOR, ["<", "<=", ">", ">=", "IN", "LIKE"] as const), negatedComparison]);

const comparison: Syntax<Expression> = labelled(
  "an expression",
  choice([similar, byPrecedence(sum, comparator, () => 0, binary)]),
);

const logical: Syntax<Expression> = chain(comparison, LOGICAL);
