import { type EigenQLError, failure, quote, type Span } from "../../runtime/errors.js";
import { adviceOnToken } from "./advice/tokens.js";
import type { Program } from "./ast.js";
import { program } from "./grammar.js";
import { tokenize } from "./lexer.js";
import { type ParseFailure, runOver } from "./primitives.js";
import type { Tokens } from "./tokens.js";

/**
 * The index of a `FIBER`, at or before `index`, that stands directly after a rule's `FROM`, or between two `DEFINE`s;
 * else -1.
 */
function fiberInRule({ texts }: Tokens, index: number): number {
  const [first, last] = [texts.indexOf("DEFINE"), texts.lastIndexOf("DEFINE")];
  if (first < 0) return -1;
  return texts.findIndex(
    (text, i) => text === "FIBER" && i > first && i <= index && (i < last || texts[i - 1] === "FROM"),
  );
}

function describe({ kinds, texts }: Tokens, index: number): string {
  if (kinds[index] === "end") return "the query ends";
  if (kinds[index] === "string") return "found a string";
  return `found \`${quote(texts[index]).replaceAll('"', "")}\``;
}

function syntaxError(tokens: Tokens, failed: ParseFailure): EigenQLError {
  const { index, expected } = failed;
  const fiber = fiberInRule(tokens, index);
  if (fiber >= 0) {
    return failure("type_check", "fiber_in_define", "A rule cannot have a `FIBER` clause.", tokens.span(fiber));
  }
  const wanted = expected.length > 1 ? `${expected.slice(0, -1).join(", ")} or ${expected.at(-1)}` : expected[0];
  const message = `Expected ${wanted}, but ${describe(tokens, index)}.`;
  return failure("parser", "unexpected_token", message, tokens.span(index), adviceOnToken(tokens, failed));
}

/**
 * The query's first keyword, if it could pass for more of the last rule: it starts a line, to the right of `DEFINE`.
 */
function indentedStart({ rules, query }: Program): Span | undefined {
  const last = rules.at(-1);
  if (last === undefined || last.body.clauses.length === 0) return undefined;
  if (last.body.where.length > 0 || query.body.usings.length > 0) return undefined;
  const [line, column] = query.at;
  const [, defineColumn, endLine] = last.at;
  // `MATCH` and `FIBER` are equally long.
  return line > endLine && column > defineColumn ? [line, column, line, column + "MATCH".length] : undefined;
}

/** Throws the first lexer error, else the first parser error. */
export function parse(source: string): Program {
  const tokens = tokenize(source);
  const outcome = runOver(program, tokens);
  if (!("result" in outcome)) throw syntaxError(tokens, outcome);
  return { ...outcome.result, indentedStart: indentedStart(outcome.result), dashComment: tokens.dashComment };
}
