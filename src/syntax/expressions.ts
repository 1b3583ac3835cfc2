import { choice, recursiveParser, sequenceOf } from "arcsecond";
import type { Span } from "../../runtime/errors.js";
import type { BinaryOperator, Expression, Hint, Name, Path, Variable } from "./ast.js";
import {
  after,
  byPrecedence,
  commaSeparated,
  listOf,
  oneOrMore,
  optional,
  orNone,
  present,
  suffixed,
  within,
} from "./combinators.js";
import { labelled, located, nested, oneOf, type Syntax, word } from "./primitives.js";
import { identifier, integer, name, numberOrBoolean, parameter, quotedName, string, variable } from "./terms.js";

/** The one label of everything that can continue an expression. */
export const OPERATOR = "an operator";

export const expression: Syntax<Expression> = recursiveParser(() => logical);

const inParentheses = <T>(parser: Syntax<T>): Syntax<T> => within("(", nested(parser), ")");
const operands = inParentheses(commaSeparated(expression));

const variableOrPath: Syntax<Variable | Path> = suffixed(
  variable,
  oneOrMore(after(oneOf(OPERATOR, ["."]), name)),
  (from, steps, at): Path => ({ kind: "path", from, steps, at }),
);

const array: Syntax<Expression> = located(within("[", nested(listOf(expression)), "]"), (found, at) => ({
  kind: "array",
  operands: found,
  at,
}));

const builtIn: Syntax<Expression> = located(
  sequenceOf([oneOf("a function", ["DATE", "TIMESTAMP", "REGEX", "LENGTH", "CONTAINS", "CONCAT"] as const), operands]),
  ([callee, found], at) => ({ kind: "function", name: callee, operands: found, at }),
);

const aggregate: Syntax<Expression> = located(
  sequenceOf([
    oneOf("an aggregate", ["COUNT", "SUM", "AVG", "MIN", "MAX"] as const),
    inParentheses(sequenceOf([present("DISTINCT"), expression])),
  ]),
  ([callee, [distinct, operand]], at) => ({ kind: "aggregate", name: callee, distinct, operand, at }),
);

const exists: Syntax<Expression> = located(after(word("EXISTS"), inParentheses(variableOrPath)), (operand, at) => ({
  kind: "exists",
  operand,
  at,
}));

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

const primary: Syntax<Expression> = choice([
  variableOrPath,
  inParentheses(expression),
  numberOrBoolean,
  stringOrCall,
  parameter,
  named,
  array,
  builtIn,
  aggregate,
  exists,
]);

const tested: Syntax<Expression> = suffixed(
  primary,
  oneOf(OPERATOR, ["HOLDS", "FAILS", "UNDECIDABLE"] as const),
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
  const tightness = (operator: BinaryOperator): number => levels.findIndex((level) => level.includes(operator));
  return byPrecedence(operand, oneOf(OPERATOR, levels.flat()), tightness, binary);
}

const sum = chain(unary, ARITHMETIC);

const hinted = <N extends string, V>(key: N, value: Syntax<V>): Syntax<{ name: N; value: V; at: Span }> =>
  located(sequenceOf([word(key), word(":"), value]), ([, , found], at) => ({ name: key, value: found, at }));

const wholeNumber = integer.map(({ value }) => value);

const hint: Syntax<Hint> = choice([
  hinted("via", choice([word("text"), word("vector"), word("hybrid")])),
  hinted(
    "model",
    quotedName.map(({ text }) => text),
  ),
  hinted("k", wholeNumber),
  hinted("limit", wholeNumber),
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
