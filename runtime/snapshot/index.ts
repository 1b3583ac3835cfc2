// `eigenql/snapshot`: a layer as bytes that can be queried without being parsed.

import { failure } from "../errors.js";
import { Layer } from "../layer.js";
import { Packer } from "./packer.js";
import { Snapshot } from "./store.js";

export interface UnpackOptions {
  /** The file's name, for error messages. */
  readonly name?: string;
}

/** The layer's snapshot. The same resources in the same order give the same bytes. */
export function pack(layer: Layer): Uint8Array<ArrayBuffer> {
  if (!(layer instanceof Layer))
    throw failure("load", "invalid_argument", "Expected a Layer. Make one with Layer.from.");
  const packer = new Packer();
  for (const resource of layer.version.resources()) packer.keep(resource);
  const chunks = [...packer.write()];
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** A layer over a snapshot's bytes. They are not copied, so they must not be changed. */
export function unpack(input: Uint8Array | ArrayBuffer, options?: UnpackOptions): Layer {
  if (!(input instanceof ArrayBuffer || ArrayBuffer.isView(input))) {
    throw failure("load", "invalid_argument", "Expected a snapshot's bytes, as a Uint8Array or an ArrayBuffer.");
  }
  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);
  return Layer.of(
    new Snapshot({ name: options?.name, size: bytes.length, read: (start, end) => bytes.subarray(start, end) }),
  );
}
