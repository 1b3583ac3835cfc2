import type { Span } from "../../runtime/errors.js";

export type TokenKind =
  "keyword" | "symbol" | "identifier" | "variable" | "parameter" | "string" | "integer" | "float" | "end";

export interface Token {
  readonly kind: TokenKind;
  /** As written. */
  readonly text: string;
  readonly at: Span;
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `USING NAMESPACE INSTITUTION AS DEFINE FROM MATCH FIBER INTO WHERE RETURN GROUP BY ORDER ASC DESC DISTINCT LIMIT
   OFFSET TOP AND OR NOT IN LIKE EXISTS HOLDS FAILS UNDECIDABLE DATE TIMESTAMP REGEX LENGTH CONTAINS CONCAT COUNT SUM
   AVG MIN MAX true false`.split(/\s+/),
);

/** The text that a string token stands for. Raw line breaks and tabs are the one addition to JSON's syntax. */
export const stringValue = ({ text }: Token): string =>
  JSON.parse(text.replace(/[\n\r\t]/g, (raw) => JSON.stringify(raw).slice(1, -1)));

export const spanning = (first: Span, last: Span): Span => [first[0], first[1], last[2], last[3]];
