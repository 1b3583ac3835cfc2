import type { Position, Span } from "../errors.js";

export const START: Position = { line: 1, column: 1 };

/** Where `text` ends, if it starts at `from`. */
export function advance(from: Position, text: string): Position {
  let { line, column } = from;
  let lineStart = 0;
  for (const breaks = /\r\n?|\n/g; breaks.test(text); lineStart = breaks.lastIndex) {
    line++;
    column = 1;
  }
  const rest = text.slice(lineStart);
  const pairs = rest.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0;
  return { line, column: column + rest.length - pairs };
}

export const pointAt = ({ line, column }: Position): Span => [line, column, line, column + 1];
