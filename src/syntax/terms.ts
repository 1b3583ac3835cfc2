import { choice, sequenceOf } from "arcsecond";
import type { Entry, Literal, Name, Parameter, Term, Variable } from "./ast.js";
import { after, listOf, within } from "./combinators.js";
import { labelled, located, ofKind, oneOf, type Syntax, word } from "./primitives.js";
import { stringValue } from "./tokens.js";

export const identifier: Syntax<Name> = ofKind("identifier", "a name", (text, at) => ({ text, quoted: false, at }));

export const quotedName: Syntax<Name> = ofKind("string", "a string", (text, at) => ({
  text: stringValue(text),
  quoted: true,
  at,
}));

export const name: Syntax<Name> = labelled("a name", choice([identifier, quotedName]));

export const variable: Syntax<Variable> = ofKind("variable", "a variable", (text, at) => ({
  kind: "variable",
  name: text.slice(1),
  at,
}));

export const parameter: Syntax<Parameter> = ofKind("parameter", "a parameter", (text, at) => ({
  kind: "parameter",
  name: text.slice(1),
  at,
}));

type NumberLiteral = Literal & { readonly value: number };

const numberOf = (kind: "integer" | "float", label: string): Syntax<NumberLiteral> =>
  ofKind(kind, label, (text, at) => ({ kind: "literal", value: Number(text), integer: kind === "integer", at }));

export const integer: Syntax<NumberLiteral> = numberOf("integer", "a whole number");

const number: Syntax<NumberLiteral> = choice([numberOf("integer", "a number"), numberOf("float", "a number")]);

export const string: Syntax<Literal & { readonly value: string }> = ofKind("string", "a string", (text, at) => ({
  kind: "literal",
  value: stringValue(text),
  at,
}));

const boolean: Syntax<Literal> = located(oneOf("a boolean", ["true", "false"]), (text, at) => ({
  kind: "literal",
  value: text === "true",
  at,
}));

export const numberOrBoolean: Syntax<Literal> = choice([number, boolean]);

const negative: Syntax<Literal> = located(after(word("-"), number), (found, at) => ({
  kind: "literal",
  value: 0 - found.value,
  integer: found.integer,
  at,
}));

export const term: Syntax<Term> = labelled(
  "a variable or a constant",
  choice([variable, string, numberOrBoolean, parameter, negative]),
);

/** `{ name: value, … }`. `inside` wraps what stands between the braces. */
export function entriesOf<T>(value: Syntax<T>, inside = (list: Syntax<Entry<T>[]>) => list): Syntax<Entry<T>[]> {
  const entry = located(sequenceOf([name, word(":"), value]), ([key, , found]) => ({ name: key, value: found }));
  return within("{", inside(listOf(entry)), "}");
}
