import type { Span } from "../../runtime/errors.js";
import { located, type State, type Syntax, spanBetween, succeed, syntax, word } from "./primitives.js";

export function after<T>(first: Syntax<unknown>, parser: Syntax<T>): Syntax<T> {
  return syntax((state) => parser.p(first.p(state)));
}

function before<T>(parser: Syntax<T>, last: Syntax<unknown>): Syntax<T> {
  return syntax((state) => {
    const kept = parser.p(state);
    const end = last.p(kept);
    return end.isError ? undefined : succeed(state, kept.result, end.index);
  });
}

export const within = <T>(open: string, parser: Syntax<T>, close: string): Syntax<T> =>
  after(word(open), before(parser, word(close)));

function orElse<T, U>(parser: Syntax<T>, fallback: () => U): Syntax<T | U> {
  return syntax<T | U>((state) => {
    const found = parser.p(state);
    return found.isError ? succeed(state, fallback(), state.index) : found;
  });
}

export const optional = <T>(parser: Syntax<T>): Syntax<T | undefined> => orElse(parser, () => undefined);

export const orNone = <T>(parser: Syntax<T[]>): Syntax<T[]> => orElse(parser, () => []);

/** Takes the word if it is there, and tells whether it was. */
export const present = (text: string): Syntax<boolean> =>
  orElse(
    located(word(text), () => true),
    () => false,
  );

/** `first`, and then `next` for as long as it fits. */
export function oneOrMore<T>(first: Syntax<T>, next = first): Syntax<T[]> {
  return syntax((state) => {
    let last = first.p(state);
    if (last.isError) return undefined;
    const results = [last.result];
    for (let found = next.p(last); !found.isError; found = next.p(last)) {
      last = found;
      results.push(found.result);
    }
    return succeed(state, results, last.index);
  });
}

export const commaSeparated = <T>(item: Syntax<T>): Syntax<T[]> => oneOrMore(item, after(word(","), item));

/** Zero or more items with commas between them, and an optional trailing comma. */
export const listOf = <T>(item: Syntax<T>): Syntax<T[]> => orNone(before(commaSeparated(item), optional(word(","))));

/** A `base`, which becomes part of a larger node if a `suffix` follows. */
export function suffixed<T, S, U>(
  base: Syntax<T>,
  suffix: Syntax<S>,
  build: (base: T, suffix: S, at: Span) => U,
): Syntax<T | U> {
  return syntax<T | U>((state) => {
    const found = base.p(state);
    const end = suffix.p(found);
    return end.isError ? found : succeed(state, build(found.result, end.result, spanBetween(state, end)), end.index);
  });
}

/** A `base`, which becomes part of a larger node for each `suffix` that follows. */
export function extended<T, S>(
  base: Syntax<T>,
  suffix: Syntax<S>,
  build: (base: T, suffix: S, at: Span) => T,
): Syntax<T> {
  return syntax((state) => {
    let found = base.p(state);
    for (let end = suffix.p(found); !end.isError; end = suffix.p(found)) {
      found = succeed(state, build(found.result, end.result, spanBetween(state, end)), end.index);
    }
    return found;
  });
}

/**
 * Precedence climbing, left-associative. It recurses only for a higher precedence, so a chain may be of any length.
 */
export function byPrecedence<T, O>(
  operand: Syntax<T>,
  operator: Syntax<O>,
  precedence: (operator: O) => number,
  build: (operator: O, left: T, right: T, at: Span) => T,
): Syntax<T> {
  const climb = (state: State, minimum: number): State<T> => {
    for (let left = operand.p(state); ; ) {
      const between = operator.p(left);
      if (between.isError || precedence(between.result) < minimum) return left;
      const right = climb(between, precedence(between.result) + 1);
      if (right.isError) return right;
      left = succeed(state, build(between.result, left.result, right.result, spanBetween(state, right)), right.index);
    }
  };
  return syntax((state) => climb(state, 0));
}
