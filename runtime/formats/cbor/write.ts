import { encode, type Token } from "cborg";
import { compareStrings } from "../../order.js";
import type { Result } from "../../query/result.js";
import type { Resource, Value } from "../../values.js";
import { inRanges } from "../chunks.js";
import { documentRows, gridOf, isGuard } from "../grid.js";
import { checkAllText } from "../unicode.js";
import { type Writer, writerOf } from "../writer.js";

type Entry = (Token | Token[])[];

const keyOf = ([key]: Entry): string => (Array.isArray(key) ? key[0] : key).value;

function idFirst(first: Entry, second: Entry): number {
  const [a, b] = [keyOf(first), keyOf(second)];
  return a === "@id" ? -1 : b === "@id" ? 1 : compareStrings(a, b);
}

const bytesOf = (value: Value): Uint8Array => encode(value, { mapSorter: idFirst });

const MAJOR_TYPE_ARRAY = 0x80;

/** An array starts as its length would as an integer, but for the major type. */
const arrayHead = (length: number): Uint8Array =>
  bytesOf(length).map((byte, index) => (index === 0 ? byte | MAJOR_TYPE_ARRAY : byte));

function* documentChunks(result: Result, frame: Resource[]): Generator<Uint8Array> {
  if (isGuard(result)) return yield bytesOf(frame[0]);
  // `query:rows` sorts last in the last resource, so its empty array is the frame's last byte.
  yield bytesOf(frame).subarray(0, -1);
  yield arrayHead(result.rows.length);
  yield* inRanges(result.rows.length, (start, end) =>
    bytesOf(documentRows(result, start, end)).subarray(arrayHead(end - start).length),
  );
}

/** The result document, as Eigon-CBOR. */
export const cbor = (): Writer<Uint8Array> =>
  writerOf("application/cbor", (result) => {
    const frame = result.documentFrame();
    checkAllText([frame, gridOf(result).rows], "CBOR");
    return documentChunks(result, frame);
  });
