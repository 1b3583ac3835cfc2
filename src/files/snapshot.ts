import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { diagnostic, failure } from "../../runtime/errors.js";
import { Layer } from "../../runtime/layer.js";
import type { Storage } from "../../runtime/snapshot/input.js";
import { Snapshot } from "../../runtime/snapshot/store.js";
import { accessFault, fileFault, notAFile } from "./faults.js";

/** A layer that reads a file as queries need it. */
export interface SnapshotLayer extends Layer {
  /** Closes the file. This layer, and those made from it, then fail wherever they would read it. */
  close(): void;
}

/** What is not kept passes through one buffer, since fresh memory costs more than reading. Blocks in a row fill all of it. */
const WINDOW_BYTES = 2 ** 17;
/** Node refuses to read 2 GiB at once. */
const LONGEST_READ = 2 ** 30;

/** Closes the file of a layer that is collected without having been closed. */
const unclosed = new FinalizationRegistry(closeSync);

class FileStorage implements Storage {
  readonly size: number;
  private descriptor: number | undefined;
  private readonly buffer = new Uint8Array(WINDOW_BYTES);
  /** The part of `buffer` that is filled, and its place in the file. */
  private window: Uint8Array = new Uint8Array();
  private windowStart = 0;

  constructor(readonly name: string) {
    // Opening a pipe would otherwise wait for a writer.
    const descriptor = openSync(name, constants.O_RDONLY | constants.O_NONBLOCK);
    const found = fstatSync(descriptor);
    this.descriptor = descriptor;
    this.size = found.size;
    unclosed.register(this, descriptor, this);
    if (found.isFile()) return;
    this.close();
    throw notAFile(name, "read", found);
  }

  read(start: number, end: number, isKept = false): Uint8Array {
    if (!isKept && end - start <= WINDOW_BYTES) return this.readThroughWindow(start, end);
    return this.fill(new Uint8Array(end - start), start);
  }

  private readThroughWindow(start: number, end: number): Uint8Array {
    const windowEnd = this.windowStart + this.window.length;
    if (start < this.windowStart || end > windowEnd) {
      const isNext = start >= this.windowStart && start <= windowEnd;
      const length = Math.min(WINDOW_BYTES, Math.max(end - start, isNext ? 2 * this.window.length : 0));
      // If reading fails, the window must not pass for what it held before.
      this.window = this.buffer.subarray(0, 0);
      this.window = this.fill(this.buffer.subarray(0, length), start);
      this.windowStart = start;
    }
    return this.window.subarray(start - this.windowStart, end - this.windowStart);
  }

  /** Returns the part of `bytes` that the file has. */
  private fill(bytes: Uint8Array, start: number): Uint8Array {
    const { length } = bytes;
    const { descriptor, name } = this;
    if (descriptor === undefined)
      throw fileFault(name, diagnostic("load", "invalid_argument", "The snapshot is closed."));
    let done = 0;
    try {
      while (done < length) {
        const count = readSync(descriptor, bytes, done, Math.min(length - done, LONGEST_READ), start + done);
        if (count === 0) break;
        done += count;
      }
    } catch (error) {
      throw accessFault(name, "read", error);
    }
    return bytes.subarray(0, done);
  }

  close(): void {
    if (this.descriptor === undefined) return;
    unclosed.unregister(this);
    closeSync(this.descriptor);
    this.descriptor = undefined;
    this.window = new Uint8Array();
  }
}

export function pathOf(path: string | URL): string {
  if (path instanceof URL) return fileURLToPath(path);
  if (typeof path === "string") return path;
  throw failure("load", "invalid_argument", "Expected a file's path.");
}

/** Opens a snapshot, reading only its directory. The file stays open until `close`, or until the layer is collected. */
export function openSnapshot(path: string | URL): SnapshotLayer {
  const name = pathOf(path);
  let storage: FileStorage | undefined;
  try {
    storage = new FileStorage(name);
    const close = storage.close.bind(storage);
    return Object.assign(Layer.of(new Snapshot(storage)), { close, [Symbol.dispose]: close });
  } catch (error) {
    storage?.close();
    throw accessFault(name, "read", error);
  }
}
