import { createReadStream } from "node:fs";
import { refusal } from "./faults.js";

export type Bytes = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;

/** A file's bytes. It is opened when the first are asked for. */
export async function* bytesOf(file: string): Bytes {
  try {
    yield* createReadStream(file, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw refusal(file, "read", error);
  }
}
