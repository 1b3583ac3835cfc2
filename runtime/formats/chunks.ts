import type { Chunk } from "./writer.js";

/** Long enough to amortise the cost of a write, short enough to be collected in the young generation. */
const CHUNK_LENGTH = 1 << 15;

/** Encodes `count` items, a range at a time. The last chunk's length sets the size of the next range. */
export function* inRanges<C extends Chunk>(count: number, encode: (start: number, end: number) => C): Generator<C> {
  for (let start = 0, size = 4; start < count; ) {
    const end = Math.min(start + size, count);
    const chunk = encode(start, end);
    yield chunk;
    start = end;
    size = Math.min(2 * size, Math.ceil((size * CHUNK_LENGTH) / chunk.length));
  }
}

/** Joins small pieces of text into chunks. */
export function* gather(pieces: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk !== "") yield chunk;
}

/** The texts of the items, with a separator between each two. */
export function* separated<T>(items: Iterable<T>, separator: string, textOf: (item: T) => string): Generator<string> {
  let before = "";
  for (const item of items) {
    yield before + textOf(item);
    before = separator;
  }
}

/** A body for a Fetch `Response`. It takes a chunk only when its reader wants one. */
export function toStream(chunks: Iterable<Chunk>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.iterator]();
  const encoder = new TextEncoder();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? encoder.encode(value) : value);
    },
    cancel() {
      iterator.return?.();
    },
  });
}
