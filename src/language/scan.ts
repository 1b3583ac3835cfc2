import { EigenQLError, type Position } from "../../runtime/errors.js";
import type { Rule } from "../../runtime/rules.js";
import { tokenize } from "../syntax/lexer.js";
import type { TokenKind } from "../syntax/tokens.js";
import type { Range } from "./types.js";

export interface Token extends Range {
  readonly kind: TokenKind | "comment";
  readonly text: string;
}

/** Converts the compiler's positions, which count code points, to offsets. */
export class Offsets {
  private readonly lineStarts = [0];
  /** The last answer. Positions mostly come in order, so a long line is walked only once. */
  private last = { line: 0, column: 0, offset: 0 };

  constructor(private readonly source: string) {
    for (const found of source.matchAll(/\r\n?|\n/g)) this.lineStarts.push(found.index + found[0].length);
  }

  of({ line, column }: Position): number {
    const { source, last } = this;
    const resumes = line === last.line && column >= last.column;
    let offset = resumes ? last.offset : (this.lineStarts[line - 1] ?? source.length);
    for (let at = resumes ? last.column : 1; at < column; at++)
      offset += (source.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    this.last = { line, column, offset };
    return Math.min(offset, source.length);
  }
}

/** A text with more lexer errors than this is hardly a query, and the rest of it gets no tokens. */
const MAX_ERRORS = 500;

/** What stands between two tokens is white space and comments. */
const COMMENT = /\/\*.*?\*\/|[/-][^\r\n]*/gs;

const BROKEN_STRING = /^"(?:[^"\\\r\n]|\\.){0,10000}"?/;

/** Adds the tokens of a stretch of text that starts at `base`, or throws and adds none. */
function addTokens(text: string, base: number, found: Token[]): void {
  const tokens = tokenize(text);
  const offsets = new Offsets(text);
  let previous = 0;
  for (const [index, kind] of tokens.kinds.entries()) {
    const [line, column] = tokens.span(index);
    const start = kind === "end" ? text.length : offsets.of({ line, column });
    if (start > previous + 1) {
      for (const comment of text.slice(previous, start).matchAll(COMMENT))
        found.push(tokenAt("comment", comment[0], base + previous + comment.index));
    }
    if (kind !== "end") found.push(tokenAt(kind, tokens.texts[index], base + start));
    previous = start + tokens.texts[index].length;
  }
}

export const tokenAt = (kind: Token["kind"], text: string, from: number): Token => ({
  kind,
  text,
  from,
  to: from + text.length,
});

/** The token that the writer most likely means by the text that the lexer refused, which `rest` starts with. */
function repair(rule: Rule, refused: string, rest: string): [Token["kind"], string] {
  if (rule === "unterminated_comment") return ["comment", rest];
  if (rule === "number_out_of_range") return ["float", refused];
  if (rest[0] === '"') return ["string", BROKEN_STRING.exec(rest)?.[0] ?? refused];
  return [refused === "?" ? "variable" : refused === "$" ? "parameter" : "symbol", refused];
}

/** The lexer's tokens, with the comments. Where the lexer stops at an error, this goes on after it. */
export function scan(source: string): Token[] {
  const found: Token[] = [];
  for (let base = 0, errors = 0; errors < MAX_ERRORS; errors++) {
    const text = source.slice(base);
    try {
      addTokens(text, base, found);
      break;
    } catch (error) {
      if (!(error instanceof EigenQLError)) throw error;
      const { rule, position, end } = error.diagnostics[0];
      if (rule === "limit_exceeded" || !position || !end) break;
      const offsets = new Offsets(text);
      const [from, to] = [offsets.of(position), offsets.of(end)];
      addTokens(text.slice(0, from), base, found);
      const token = tokenAt(...repair(rule, text.slice(from, to), text.slice(from)), base + from);
      found.push(token);
      base = token.to;
    }
  }
  return found;
}
