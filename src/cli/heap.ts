import type { Bytes } from "../files/bytes.js";
import { fileFault } from "../files/faults.js";
import { heapExhaustion } from "../heap.js";

/** Passes bytes on, and ends a load with a diagnostic shortly before it would end the process. */
export async function* withinHeap(bytes: Bytes, name: string): Bytes {
  for await (const chunk of bytes) {
    const refusal = heapExhaustion("load", "The data");
    if (refusal) throw fileFault(name, refusal);
    yield chunk;
  }
}
