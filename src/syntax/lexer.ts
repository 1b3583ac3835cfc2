import { type EigenQLError, failure, quote, type Span } from "../../runtime/errors.js";
import { MAX_QUERY_BYTES } from "../../runtime/limits.js";
import type { Rule } from "../../runtime/rules.js";
import { adviceOnCharacter } from "./advice/characters.js";
import { KEYWORDS, type TokenKind, Tokens } from "./tokens.js";

/** White space or a line comment. `\s` covers the byte-order mark, and all of Unicode's white space but U+0085. */
const SEPARATOR = /[\s\x85]+|(?:\/\/|--(?=[\s\x85]|$))[^\r\n]*/y;
const IDENTIFIER = /[A-Za-z_][\w-]*/y;
const VARIABLE = /\?[A-Za-z_]\w*/y;
const PARAMETER = /\$[A-Za-z_]\w*/y;
const NUMBER = /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SYMBOL = /\.\.\.|\*\*|\|\||<[=>]|>=|[(){}[\],.:+\-*/%<>=~]/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the language forbids exactly these in a string
const STRING_PART = /[^"\\\0-\x08\v\f\x0e-\x1f]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const PATH_NAME_PART = /\w+|-(?=[A-Za-z])/y;
const CLOSERS: ReadonlySet<string> = new Set(")]}");

class Lexer {
  private readonly tokens = new Tokens();
  private offset = 0;
  private line = 1;
  private column = 1;
  /** Whether a dot here would start a step of a dot-path. */
  private mayStep = false;
  /**
   * Whether the last token was such a dot.
   * In the name after it, `-` must be followed by a letter: `?x.a-1` subtracts.
   */
  private isAfterDot = false;

  constructor(private readonly source: string) {}

  run(): Tokens {
    let end: Span = [1, 1, 1, 1];
    while (this.skipSeparators()) end = this.readToken();
    this.tokens.add("end", "", [end[2], end[3], end[2], end[3] + 1]);
    return this.tokens;
  }

  /** Where a match of `pattern` at `from` ends, or 0. */
  private match(pattern: RegExp, from = this.offset): number {
    pattern.lastIndex = from;
    return pattern.test(this.source) ? pattern.lastIndex : 0;
  }

  /** Where repeated matches end. One regular expression for all of them would overflow the stack on a long token. */
  private matchAll(pattern: RegExp, from: number): number {
    let end = from;
    for (let next = from; next > 0; next = this.match(pattern, end)) end = next;
    return end;
  }

  private advanceTo(end: number): Span {
    const { source, line, column } = this;
    while (this.offset < end) {
      const point = source.codePointAt(this.offset) ?? 0;
      this.offset += point > 0xffff ? 2 : 1;
      const endsLine = point === 0x0a || (point === 0x0d && source[this.offset] !== "\n");
      this.line += endsLine ? 1 : 0;
      this.column = endsLine ? 1 : this.column + 1;
    }
    return [line, column, this.line, this.column];
  }

  private error(rule: Rule, message: string, end: number, help?: string): EigenQLError {
    return failure("lexer", rule, message, this.advanceTo(Math.min(end, this.source.length)), help);
  }

  /** Returns whether a token follows. */
  private skipSeparators(): boolean {
    for (;;) {
      let end = this.match(SEPARATOR);
      if (end === 0 && this.source.startsWith("/*", this.offset)) {
        const closer = this.source.indexOf("*/", this.offset + 2);
        if (closer < 0) throw this.error("unterminated_comment", "This comment has no end.", this.offset + 2);
        end = closer + 2;
      }
      if (end === 0) return this.offset < this.source.length;
      const isDashComment = this.source[this.offset] === "-";
      const at = this.advanceTo(end);
      if (isDashComment) this.tokens.dashComment ??= at;
    }
  }

  private readToken(): Span {
    const [kind, end] = this.scan();
    const text = this.source.slice(this.offset, end);
    const at = this.advanceTo(end);
    this.tokens.add(kind, text, at);
    const endsOperand =
      kind === "symbol" ? CLOSERS.has(text) : kind === "variable" || kind === "parameter" || this.isAfterDot;
    this.isAfterDot = this.mayStep && text === ".";
    this.mayStep = endsOperand;
    return at;
  }

  private scan(): [TokenKind, number] {
    const { source, offset } = this;
    if (source[offset] === '"') return ["string", this.scanString()];
    let end = this.match(SYMBOL);
    if (end) return ["symbol", end];
    end = this.match(VARIABLE);
    if (end) return ["variable", end];
    end = this.match(PARAMETER);
    if (end) return ["parameter", end];
    end = this.match(NUMBER);
    if (end) return [this.checkNumber(end), end];
    end = this.match(IDENTIFIER);
    if (end && this.isAfterDot) end = this.matchAll(PATH_NAME_PART, offset);
    if (end) return [KEYWORDS.has(source.slice(offset, end)) ? "keyword" : "identifier", end];
    const character = String.fromCodePoint(source.codePointAt(offset) ?? 0);
    const help = adviceOnCharacter(source, offset);
    throw this.error("unexpected_character", `Unexpected character ${quote(character)}.`, offset + 1, help);
  }

  private checkNumber(end: number): TokenKind {
    const text = this.source.slice(this.offset, end);
    const kind = /[.eE]/.test(text) ? "float" : "integer";
    if (Number(text) <= (kind === "float" ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER)) return kind;
    throw this.error("number_out_of_range", `The number ${quote(text)} cannot be held exactly.`, end);
  }

  private scanString(): number {
    const { source } = this;
    const end = this.matchAll(STRING_PART, this.offset + 1);
    if (source[end] === '"') return end + 1;
    if (end + (source[end] === "\\" ? 1 : 0) >= source.length) {
      throw this.error("unterminated_string", "This string has no closing quote.", this.offset + 1);
    }
    if (source[end] === "\\") {
      const written = source.slice(end + 1, end + (source[end + 1] === "u" ? 6 : 2));
      throw this.error("invalid_escape", `A backslash cannot be followed by ${quote(written)}.`, end + 2);
    }
    const message = `This string holds the raw control character ${quote(source[end])}.`;
    throw this.error("invalid_escape", message, end + 1, "Write it as that escape.");
  }
}

/** The tokens of a query, the last of them of kind `end`. */
export function tokenize(source: string): Tokens {
  // A UTF-16 code unit takes one to three bytes, so most texts need no encoding.
  const mayBeTooLong = source.length * 3 > MAX_QUERY_BYTES;
  if (source.length > MAX_QUERY_BYTES || (mayBeTooLong && new TextEncoder().encode(source).length > MAX_QUERY_BYTES)) {
    const help = "Pass long lists and texts as parameters.";
    throw failure("lexer", "limit_exceeded", "The query text is longer than the limit of 4 MiB.", [1, 1, 1, 2], help);
  }
  return new Lexer(source).run();
}
