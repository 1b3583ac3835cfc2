import type { Result } from "../query/result.js";
import { QUERY } from "../vocabulary.js";
import { inRanges } from "./chunks.js";
import { documentRows, gridOf, isGuard } from "./grid.js";
import { type Writer, writerOf } from "./writer.js";

/** An array's elements, without its brackets. One call of `JSON.stringify` for many is much faster than one for each. */
const elements = (count: number, slice: (start: number, end: number) => readonly object[]): Iterable<string> =>
  inRanges(count, (start, end) => (start > 0 ? "," : "") + JSON.stringify(slice(start, end)).slice(1, -1));

const LONG_WHOLE_NUMBER = /[:,[]-?\d{16,}[,\]}]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|[\d.e+-]+/g;

/** Writes whole numbers beyond 2^53−1 with an exponent. In plain digits, loading refuses them as possibly rounded. */
function loadable(json: string): string {
  if (!LONG_WHOLE_NUMBER.test(json)) return json;
  return json.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? Number(token).toExponential() : token,
  );
}

function* documentChunks(result: Result): Generator<string> {
  const frame = JSON.stringify(result.documentFrame());
  if (isGuard(result)) {
    yield `${frame}\n`;
    return;
  }
  const opening = `"${QUERY}rows":[`;
  const gap = frame.lastIndexOf(opening) + opening.length;
  yield frame.slice(0, gap);
  for (const chunk of elements(result.rows.length, (start, end) => documentRows(result, start, end)))
    yield loadable(chunk);
  yield `${frame.slice(gap)}\n`;
}

function* arrayChunks(result: Result): Generator<string> {
  const { rows } = gridOf(result);
  yield "[";
  yield* elements(rows.length, (start, end) => rows.slice(start, end));
  yield "]\n";
}

function lines(rows: readonly object[]): string {
  // One call of `JSON.stringify` is faster than one for each row.
  const parts = JSON.stringify(rows).slice(1, -1).split("},{");
  // If there are more parts than rows, a row has that text inside it.
  return `${parts.length === rows.length ? parts.join("}\n{") : rows.map((row) => JSON.stringify(row)).join("\n")}\n`;
}

function lineChunks(result: Result): Iterable<string> {
  const { rows } = gridOf(result);
  return inRanges(rows.length, (start, end) => lines(rows.slice(start, end)));
}

/** The result document, as Eigon-JSON. */
export const eigon = (): Writer<string> => writerOf("application/eigon+json", documentChunks);

/** The rows, as one JSON array. */
export const rows = (): Writer<string> => writerOf("application/json", arrayChunks);

/** The rows, as JSON Lines. */
export const jsonl = (): Writer<string> => writerOf("application/x-ndjson", lineChunks);
