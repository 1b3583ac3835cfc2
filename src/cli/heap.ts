import { getHeapStatistics } from "node:v8";
import { diagnostic } from "../../runtime/errors.js";
import type { Bytes } from "../files/bytes.js";
import { fileFault } from "../files/faults.js";

const MIB = 2 ** 20;
/** The part of V8's limit that is for new objects, where a layer cannot stay. */
const YOUNG_GENERATION = 48 * MIB;
/** Fuller than this, V8 does little but collect garbage, and then aborts. */
const FULL = 0.85;

/** Passes bytes on, and ends a load with a diagnostic shortly before it would end the process. */
export async function* withinHeap(bytes: Bytes, name: string): Bytes {
  for await (const chunk of bytes) {
    const { used_heap_size: used, heap_size_limit: total } = getHeapStatistics();
    const limit = total - YOUNG_GENERATION;
    if (used > FULL * limit) {
      const mebibytes = Math.round(limit / MIB);
      const message = `The data does not fit in Node's heap of ${mebibytes} MiB.`;
      const help = `Raise the limit, as with \`NODE_OPTIONS=--max-old-space-size=${2 * mebibytes}\`.`;
      throw fileFault(name, diagnostic("load", "limit_exceeded", message, undefined, help));
    }
    yield chunk;
  }
}
