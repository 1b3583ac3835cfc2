import { choice, sequenceOf } from "arcsecond";
import type { Entry, Literal, Name, Parameter, Term, Variable } from "./ast.js";
import { after, labelled, listOf, located, ofKind, type Syntax, token, within, word } from "./combinators.js";
import { stringValue } from "./tokens.js";

export const identifier: Syntax<Name> = ofKind("identifier", "a name").map(({ text, at }) => ({
  text,
  quoted: false,
  at,
}));

export const quotedName: Syntax<Name> = ofKind("string", "a string").map((found) => ({
  text: stringValue(found),
  quoted: true,
  at: found.at,
}));

export const name: Syntax<Name> = labelled("a name", choice([identifier, quotedName]));

export const variable: Syntax<Variable> = ofKind("variable", "a variable").map(({ text, at }) => ({
  kind: "variable",
  name: text.slice(1),
  at,
}));

export const parameter: Syntax<Parameter> = ofKind("parameter", "a parameter").map(({ text, at }) => ({
  kind: "parameter",
  name: text.slice(1),
  at,
}));

type NumberLiteral = Literal & { readonly value: number };

export const integer: Syntax<NumberLiteral> = ofKind("integer", "a whole number").map(({ text, at }) => ({
  kind: "literal",
  value: Number(text),
  integer: true,
  at,
}));

const number: Syntax<NumberLiteral> = token("a number", ({ kind, text, at }) =>
  kind === "integer" || kind === "float"
    ? { kind: "literal", value: Number(text), integer: kind === "integer", at }
    : undefined,
);

export const string: Syntax<Literal> = quotedName.map(({ text, at }) => ({ kind: "literal", value: text, at }));

const boolean: Syntax<Literal> = token("a boolean", ({ text, at }) =>
  text === "true" || text === "false" ? { kind: "literal", value: text === "true", at } : undefined,
);

export const literal: Syntax<Literal> = choice([number, string, boolean]);

const negative: Syntax<Literal> = located(after(word("-"), number), (found, at) => ({
  ...found,
  value: 0 - found.value,
  at,
}));

export const term: Syntax<Term> = labelled(
  "a variable or a constant",
  choice([variable, literal, parameter, negative]),
);

/** `{ name: value, … }`. */
export function entriesOf<T>(value: Syntax<T>): Syntax<Entry<T>[]> {
  const entry = sequenceOf([name, word(":"), value]).map(([key, , found]) => ({ name: key, value: found }));
  return within("{", listOf(entry), "}");
}
