import type { Span } from "../../runtime/errors.js";
import { SIGNATURES } from "../../runtime/signatures.js";

export type TokenKind =
  "keyword" | "symbol" | "identifier" | "variable" | "parameter" | "string" | "integer" | "float" | "end";

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...`USING NAMESPACE INSTITUTION AS DEFINE FROM MATCH FIBER INTO WHERE RETURN GROUP BY ORDER ASC DESC DISTINCT LIMIT
      OFFSET TOP AND OR NOT IN LIKE EXISTS HOLDS FAILS UNDECIDABLE true false`.split(/\s+/),
  ...Object.entries(SIGNATURES).flatMap(([name, { portable }]) => (portable ? [name] : [])),
]);

/** A query's tokens, in parallel arrays: there can be four million, and an object for each would fill the heap. */
export class Tokens {
  readonly kinds: TokenKind[] = [];
  /** As written. */
  readonly texts: string[] = [];
  /** The first comment that starts with `--`. */
  dashComment: Span | undefined;
  /** The four numbers of each token's span. */
  private spans = new Int32Array(1024);
  private closers: Int32Array | undefined;

  add(kind: TokenKind, text: string, [line, column, endLine, endColumn]: Span): void {
    const offset = 4 * this.kinds.length;
    if (offset === this.spans.length) {
      const full = this.spans;
      this.spans = new Int32Array(2 * offset);
      this.spans.set(full);
    }
    const { spans } = this;
    spans[offset] = line;
    spans[offset + 1] = column;
    spans[offset + 2] = endLine;
    spans[offset + 3] = endColumn;
    this.kinds.push(kind);
    this.texts.push(text);
  }

  /** The index of the `)` that closes the `(` at `index`, or the last token's if none does. */
  closerOf(index: number): number {
    if (this.closers === undefined) {
      this.closers = new Int32Array(this.texts.length).fill(this.texts.length - 1);
      const open: number[] = [];
      for (const [i, text] of this.texts.entries()) {
        if (text === "(") open.push(i);
        const opener = text === ")" ? open.pop() : undefined;
        if (opener !== undefined) this.closers[opener] = i;
      }
    }
    return this.closers[index];
  }

  /** From the start of one token to the end of another. */
  span(first: number, last = first): Span {
    const { spans } = this;
    return [spans[4 * first], spans[4 * first + 1], spans[4 * last + 2], spans[4 * last + 3]];
  }
}

/** The text that a string token stands for. Raw line breaks and tabs are the one addition to JSON's syntax. */
export const stringValue = (text: string): string =>
  text.includes("\\")
    ? JSON.parse(text.replace(/[\n\r\t]/g, (raw) => JSON.stringify(raw).slice(1, -1)))
    : text.slice(1, -1);
