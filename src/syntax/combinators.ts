import { many, Parser, possibly, sequenceOf, withData } from "arcsecond";
import { failure, type Span } from "../../runtime/errors.js";
import { MAX_QUERY_NESTING } from "../../runtime/limits.js";
import { spanning, type Token, type TokenKind } from "./tokens.js";

/**
 * What the combinators share. They run over tokens, since arcsecond's own text parsers take quadratic time, and
 * they note the furthest failure here, since `many` and `possibly` forget theirs.
 */
interface Input {
  readonly tokens: readonly Token[];
  furthest: number;
  expected: string[];
  depth: number;
}

export type Syntax<T> = Parser<T, string, Input>;

/** Where a parse got stuck: the token's index, and what could have stood there. */
export interface Stuck {
  readonly index: number;
  readonly expected: readonly string[];
}

function expect(input: Input, index: number, label: string): void {
  if (index < input.furthest) return;
  if (index > input.furthest) input.expected = [];
  input.furthest = index;
  input.expected.push(label);
}

/** One token that `read` makes something of. */
export function token<T>(label: string, read: (token: Token) => T | undefined): Syntax<T> {
  return new Parser((state) => {
    if (state.isError) return state;
    const input: Input = state.data;
    const result = read(input.tokens[state.index]);
    if (result !== undefined) return { ...state, result, index: state.index + 1 };
    expect(input, state.index, label);
    return { ...state, isError: true };
  });
}

export const ofKind = (kind: TokenKind, label: string): Syntax<Token> =>
  token(label, (found) => (found.kind === kind ? found : undefined));

/** A keyword, a symbol, or an identifier with a fixed spelling. */
export const word = <T extends string>(text: T): Syntax<T> =>
  token(`\`${text}\``, (found) => (found.text === text ? text : undefined));

export const oneOf = <T extends string>(label: string, texts: readonly T[]): Syntax<T> =>
  token(label, (found) => texts.find((text) => text === found.text));

/** Reports a failure at the parser's very start under one label, instead of listing its alternatives. */
export function labelled<T>(label: string, parser: Syntax<T>): Syntax<T> {
  return new Parser((state) => {
    if (state.isError) return state;
    const input: Input = state.data;
    const before = input.furthest === state.index ? input.expected.length : 0;
    const after = parser.p(state);
    if (input.furthest === state.index) input.expected.splice(before, Infinity, label);
    return after;
  });
}

/** Builds a node from a parser's result and the span of the tokens that it took. */
export function located<T, U>(parser: Syntax<T>, build: (result: T, at: Span) => U): Syntax<U> {
  return new Parser((state) => {
    const after = parser.p(state);
    if (after.isError) return { ...state, isError: true };
    const { tokens }: Input = state.data;
    return { ...after, result: build(after.result, spanning(tokens[state.index].at, tokens[after.index - 1].at)) };
  });
}

/** What follows an opening bracket or a prefix operator. Counting these keeps the parser's stack shallow. */
export function nested<T>(parser: Syntax<T>): Syntax<T> {
  return new Parser((state) => {
    if (state.isError) return state;
    const input: Input = state.data;
    if (++input.depth > MAX_QUERY_NESTING) {
      const message = `The nesting of brackets and prefix operators is deeper than the limit of ${MAX_QUERY_NESTING}.`;
      throw failure("parser", "limit_exceeded", message, input.tokens[state.index - 1].at);
    }
    const after = parser.p(state);
    input.depth--;
    return after;
  });
}

export const after = <T>(first: Syntax<unknown>, parser: Syntax<T>): Syntax<T> =>
  sequenceOf([first, parser]).map(([, result]) => result);

export const within = <T>(open: string, parser: Syntax<T>, close: string): Syntax<T> =>
  sequenceOf([word(open), parser, word(close)]).map(([, result]) => result);

export const optional = <T>(parser: Syntax<T>): Syntax<T | undefined> =>
  possibly(parser).map((result) => result ?? undefined);

export const present = (text: string): Syntax<boolean> => possibly(word(text)).map((result) => result !== null);

export const oneOrMore = <T>(parser: Syntax<T>): Syntax<T[]> =>
  sequenceOf([parser, many(parser)]).map(([first, rest]) => [first, ...rest]);

export const commaSeparated = <T>(item: Syntax<T>): Syntax<T[]> =>
  sequenceOf([item, many(after(word(","), item))]).map(([first, rest]) => [first, ...rest]);

export const orNone = <T>(parser: Syntax<T[]>): Syntax<T[]> => possibly(parser).map((items) => items ?? []);

/** Items with commas between them, and perhaps after them; perhaps none. */
export const listOf = <T>(item: Syntax<T>): Syntax<T[]> =>
  orNone(sequenceOf([commaSeparated(item), present(",")]).map(([items]) => items));

export function runOver<T>(parser: Syntax<T>, tokens: readonly Token[]): { readonly result: T } | Stuck {
  const input: Input = { tokens, furthest: 0, expected: [], depth: 0 };
  // `many` stops at the end of the buffer, so the buffer is as long as the token list.
  const outcome = withData<T, string, Input>(parser)(input).run(new Uint8Array(tokens.length));
  return outcome.isError ? { index: input.furthest, expected: [...new Set(input.expected)] } : outcome;
}
