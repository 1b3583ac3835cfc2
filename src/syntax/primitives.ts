import { Parser, type ParserState, withData } from "arcsecond";
import { failure, type Span } from "../../runtime/errors.js";
import { MAX_QUERY_NESTING } from "../../runtime/limits.js";
import type { TokenKind, Tokens } from "./tokens.js";

// The parsers of single tokens, and the state that all parsers share.

/**
 * The parsers run over tokens, since arcsecond's own text parsers take quadratic time.
 * The furthest failure is recorded here, since arcsecond's `many` and `possibly` discard their errors.
 */
interface Input {
  readonly tokens: Tokens;
  furthest: number;
  expected: string[];
  depth: number;
}

export type Syntax<T> = Parser<T, string, Input>;
export type State<T = unknown> = ParserState<T, string, Input>;

/** Where a parse failed: the token's index, and what could have stood there. */
export interface ParseFailure {
  readonly index: number;
  readonly expected: readonly string[];
}

/**
 * Builds the next state field by field.
 * Spreading the last one, as arcsecond does, makes a parse several times slower.
 */
export function succeed<T>({ dataView, inputType, data, error }: State, result: T, index: number): State<T> {
  return { dataView, inputType, isError: false, error, data, index, result };
}

/** The span of the tokens between two states. */
export const spanBetween = (before: State, after: State): Span =>
  before.data.tokens.span(before.index, after.index - 1);

/** Makes a parser from a function that returns `undefined` to fail. The function never sees a state with an error. */
export function syntax<T>(step: (state: State) => State<T> | undefined): Syntax<T> {
  return new Parser((state) => {
    if (state.isError) return state;
    const { dataView, inputType, data, error, index, result } = state;
    return step(state) ?? { dataView, inputType, isError: true, error, data, index, result };
  });
}

/** Takes one token, if `read` returns a result for it. */
function token<T>(label: string, read: (tokens: Tokens, index: number) => T | undefined): Syntax<T> {
  return syntax((state) => {
    const { data: input, index } = state;
    const result = read(input.tokens, index);
    if (result !== undefined) return succeed(state, result, index + 1);
    if (index === input.furthest) input.expected.push(label);
    else if (index > input.furthest) {
      input.furthest = index;
      input.expected = [label];
    }
    return undefined;
  });
}

export const ofKind = <T>(kind: TokenKind, label: string, build: (text: string, at: Span) => T): Syntax<T> =>
  token(label, (tokens, i) => (tokens.kinds[i] === kind ? build(tokens.texts[i], tokens.span(i)) : undefined));

/** A keyword, a symbol, or an identifier with a fixed spelling. */
export const word = <T extends string>(text: T): Syntax<T> =>
  token(`\`${text}\``, ({ texts }, i) => (texts[i] === text ? text : undefined));

export function oneOf<T extends string>(label: string, words: readonly T[]): Syntax<T> {
  const known = new Map<string, T>(words.map((text) => [text, text]));
  return token(label, ({ texts }, i) => known.get(texts[i]));
}

/** Runs the parser only if `allows` accepts the tokens ahead. */
export const when = <T>(allows: (tokens: Tokens, index: number) => boolean, parser: Syntax<T>): Syntax<T> =>
  syntax((state) => (allows(state.data.tokens, state.index) ? parser.p(state) : undefined));

/** Reports a failure at the parser's very start under one label, instead of listing its alternatives. */
export function labelled<T>(label: string, parser: Syntax<T>): Syntax<T> {
  return syntax((state) => {
    const { data: input, index } = state;
    const before = input.furthest === index ? input.expected.length : 0;
    const after = parser.p(state);
    if (after.isError && input.furthest === index) {
      while (input.expected.length > before) input.expected.pop();
      input.expected.push(label);
    }
    return after;
  });
}

/** Builds a node from a parser's result and the span of the tokens that it took. */
export function located<T, U>(parser: Syntax<T>, build: (result: T, at: Span) => U): Syntax<U> {
  return syntax((state) => {
    const after = parser.p(state);
    return after.isError ? undefined : succeed(state, build(after.result, spanBetween(state, after)), after.index);
  });
}

/** Wraps what follows an opening bracket or a prefix operator, to limit the nesting before the stack overflows. */
export function nested<T>(parser: Syntax<T>): Syntax<T> {
  return syntax((state) => {
    const input = state.data;
    if (++input.depth > MAX_QUERY_NESTING) {
      const message = `The nesting of brackets and prefix operators is deeper than the limit of ${MAX_QUERY_NESTING}.`;
      const help = "A chain such as `a OR b OR c` needs no brackets, and may be of any length.";
      throw failure("parser", "limit_exceeded", message, input.tokens.span(state.index - 1), help);
    }
    const after = parser.p(state);
    input.depth--;
    return after;
  });
}

export function runOver<T>(parser: Syntax<T>, tokens: Tokens): { readonly result: T } | ParseFailure {
  const input: Input = { tokens, furthest: 0, expected: [], depth: 0 };
  // `many` stops at the end of the buffer, so the buffer is as long as the token list.
  const outcome = withData<T, string, Input>(parser)(input).run(new Uint8Array(tokens.kinds.length));
  return outcome.isError ? { index: input.furthest, expected: [...new Set(input.expected)] } : outcome;
}
