import type { Span } from "../../runtime/errors.js";

export type TokenKind =
  "keyword" | "symbol" | "identifier" | "variable" | "parameter" | "string" | "integer" | "float" | "end";

export const KEYWORDS: ReadonlySet<string> = new Set(
  `USING NAMESPACE INSTITUTION AS DEFINE FROM MATCH FIBER INTO WHERE RETURN GROUP BY ORDER ASC DESC DISTINCT LIMIT
   OFFSET TOP AND OR NOT IN LIKE EXISTS HOLDS FAILS UNDECIDABLE DATE TIMESTAMP REGEX LENGTH CONTAINS CONCAT COUNT SUM
   AVG MIN MAX true false`.split(/\s+/),
);

/** A query's tokens, in parallel arrays: there can be four million, and an object for each would fill the heap. */
export class Tokens {
  readonly kinds: TokenKind[] = [];
  /** As written. */
  readonly texts: string[] = [];
  /** The four numbers of each token's span. */
  private places = new Int32Array(1024);

  add(kind: TokenKind, text: string, [line, column, endLine, endColumn]: Span): void {
    const offset = 4 * this.kinds.length;
    if (offset === this.places.length) {
      const full = this.places;
      this.places = new Int32Array(2 * offset);
      this.places.set(full);
    }
    const { places } = this;
    places[offset] = line;
    places[offset + 1] = column;
    places[offset + 2] = endLine;
    places[offset + 3] = endColumn;
    this.kinds.push(kind);
    this.texts.push(text);
  }

  /** From the start of one token to the end of another. */
  span(first: number, last = first): Span {
    const { places } = this;
    return [places[4 * first], places[4 * first + 1], places[4 * last + 2], places[4 * last + 3]];
  }
}

/** The text that a string token stands for. Raw line breaks and tabs are the one addition to JSON's syntax. */
export const stringValue = (text: string): string =>
  text.includes("\\")
    ? JSON.parse(text.replace(/[\n\r\t]/g, (raw) => JSON.stringify(raw).slice(1, -1)))
    : text.slice(1, -1);
