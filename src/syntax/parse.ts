import { type EigenQLError, failure, quote, type Span } from "../../runtime/errors.js";
import type { Program } from "./ast.js";
import { runOver, type Stuck } from "./combinators.js";
import { program } from "./grammar.js";
import { tokenize } from "./lexer.js";
import type { Token } from "./tokens.js";

/** A `FIBER` up to `index` that stands directly after `FROM`, or between two `DEFINE`s. */
function fiberInRule(tokens: readonly Token[], index: number): Token | undefined {
  const isDefine = ({ text }: Token): boolean => text === "DEFINE";
  const [first, last] = [tokens.findIndex(isDefine), tokens.findLastIndex(isDefine)];
  return tokens.find(
    ({ text }, i) =>
      text === "FIBER" && i <= index && first >= 0 && i > first && (i < last || tokens[i - 1].text === "FROM"),
  );
}

function syntaxError(tokens: readonly Token[], { index, expected }: Stuck): EigenQLError {
  const fiber = fiberInRule(tokens, index);
  if (fiber) return failure("type_check", "fiber_in_define", "A rule cannot have a `FIBER` clause.", fiber.at);
  const { kind, text, at } = tokens[index];
  const wanted = expected.length > 1 ? `${expected.slice(0, -1).join(", ")} or ${expected.at(-1)}` : expected[0];
  const found = kind === "end" ? "the query ends" : `found ${kind === "string" ? "a string" : quote(text)}`;
  return failure("parser", "unexpected_token", `Expected ${wanted}, but ${found}.`, at);
}

/** The keyword after a last rule that took only its first `MATCH`, if it starts a line to the right of `DEFINE`. */
function indentedStart({ rules, query }: Program, tokens: readonly Token[]): Span | undefined {
  const last = rules.at(-1);
  if (last === undefined || last.body.where.length > 0 || query.body.usings.length > 0) return undefined;
  const [, defineColumn, endLine, endColumn] = last.at;
  const next = tokens.find(({ at: [line, column] }) => line > endLine || (line === endLine && column >= endColumn));
  return next && next.at[0] > endLine && next.at[1] > defineColumn ? next.at : undefined;
}

/** Throws the first lexer error, else the first parser error. */
export function parse(source: string): Program {
  const tokens = tokenize(source);
  const outcome = runOver(program, tokens);
  if (!("result" in outcome)) throw syntaxError(tokens, outcome);
  return { ...outcome.result, indentedStart: indentedStart(outcome.result, tokens) };
}
