import { heapExhaustion } from "../../runtime/heap.js";
import type { Bytes } from "../files/bytes.js";
import { fileFault } from "../files/faults.js";

/** So little cannot fill a heap, and the first look at one loads several of Node's modules. */
const UNCHECKED_BYTES = 1 << 16;

let loadedBytes = 0;

/** Passes bytes on, and ends a load with a diagnostic shortly before it would end the process. */
export async function* withinHeap(bytes: Bytes, name: string): Bytes {
  for await (const chunk of bytes) {
    loadedBytes += chunk.length;
    const refusal = loadedBytes > UNCHECKED_BYTES && heapExhaustion("load", "The data");
    if (refusal) throw fileFault(name, refusal);
    yield chunk;
  }
}
