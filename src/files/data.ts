import { buffer } from "node:stream/consumers";
import { isCbor, parseCbor } from "../../runtime/formats/cbor/read.js";
import { Layer } from "../../runtime/layer.js";
import { type Bytes, bytesOf } from "./bytes.js";

/** Enough to tell CBOR from text in any encoding. */
const HEAD_BYTES = 16;

/** Looks at the first bytes of a stream without taking them from it. */
async function peek(bytes: Bytes): Promise<{ head: Uint8Array; whole: Bytes }> {
  const iterator = bytes[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array();
  while (head.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): Bytes {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, whole: whole() };
}

/** Reads Eigon-JSON as it arrives, or Eigon-CBOR whole. */
export async function readLayer(name: string, parent?: Layer, bytes: Bytes = bytesOf(name)): Promise<Layer> {
  const { head, whole } = await peek(bytes);
  return isCbor(head) ? parseCbor(await buffer(whole), { name, parent }) : Layer.read(whole, { name, parent });
}
