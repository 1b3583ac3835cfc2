import { encode, Tagged, type Token } from "cborg";
import { compareStrings } from "../../order.js";
import type { Result } from "../../query/result.js";
import { type Embedded, isEmbedded, type Resource, type Value } from "../../values.js";
import { inRanges } from "../chunks.js";
import { documentRows, gridOf, isGuard } from "../grid.js";
import { checkAllText } from "../unicode.js";
import { type Writer, writerOf } from "../writer.js";
import { OPAQUE_JSON } from "./read.js";

type Entry = (Token | Token[])[];

const keyOf = ([key]: Entry): string => (Array.isArray(key) ? key[0] : key).value;

function idFirst(first: Entry, second: Entry): number {
  const [a, b] = [keyOf(first), keyOf(second)];
  return a === "@id" ? -1 : b === "@id" ? 1 : compareStrings(a, b);
}

const IRI = /^[a-z][a-z\d+.-]*:/i;

function isResource(object: Embedded): boolean {
  const keys = Object.keys(object).filter((key) => key !== "@id" || typeof object[key] !== "string");
  return keys.length > 0 && keys.every((key) => IRI.test(key));
}

function withTaggedValues(resource: Embedded): object {
  const copy: Record<string, unknown> = { ...resource };
  for (const key in resource) copy[key] = tagged(resource[key]);
  return copy;
}

/** The kernel reads every map as a resource and has no `null`. Other JSON needs a tag, which covers all inside it. */
function tagged(value: Value): unknown {
  if (isEmbedded(value)) return isResource(value) ? withTaggedValues(value) : new Tagged(OPAQUE_JSON, value);
  if (Array.isArray(value)) return value.includes(null) ? new Tagged(OPAQUE_JSON, value) : value.map(tagged);
  return value === null ? new Tagged(OPAQUE_JSON, value) : value;
}

const bytesOf = (value: unknown): Uint8Array => encode(value, { mapSorter: idFirst });

const MAJOR_TYPE_ARRAY = 0x80;

/** An array's head is its length, encoded as an integer but with another major type. */
const arrayHead = (length: number): Uint8Array =>
  bytesOf(length).map((byte, index) => (index === 0 ? byte | MAJOR_TYPE_ARRAY : byte));

function* documentChunks(result: Result, frame: Resource[]): Generator<Uint8Array> {
  if (isGuard(result)) {
    yield bytesOf(frame[0]);
    return;
  }
  // `query:rows` sorts last in the last resource, so its empty array is the frame's last byte.
  yield bytesOf(frame).subarray(0, -1);
  yield arrayHead(result.rows.length);
  yield* inRanges(result.rows.length, (start, end) =>
    bytesOf(documentRows(result, start, end).map(withTaggedValues)).subarray(arrayHead(end - start).length),
  );
}

/** The result document, as Eigon-CBOR. */
export const cbor = (): Writer<Uint8Array> =>
  writerOf("application/cbor", (result) => {
    const frame = result.documentFrame();
    checkAllText([frame, gridOf(result).rows], "CBOR");
    return documentChunks(result, frame);
  });
