import { diagnostic, EigenQLError, inFile } from "../errors.js";
import { firstFailing } from "../store/ids.js";
import { Blocks, viewOf } from "./blocks.js";
import { CHILDREN_PER_BLOCK, type Extent, HEADER_BYTES, isSnapshot, MAGIC, TRAILER_BYTES, VERSION } from "./format.js";

/** Where a snapshot's bytes come from. */
export interface Storage {
  /** The file's name, for error messages. */
  readonly name?: string;
  readonly size: number;
  /** May give fewer bytes if the file has shrunk. Unless they are to be kept, the next call may overwrite them. */
  read(start: number, end: number, isKept?: boolean): Uint8Array;
}

/** Adjacent blocks are read at once up to this many bytes. */
const LONGEST_RUN = 2 ** 16;

/** A snapshot's blocks. Each is checked when it is read. */
export class Input {
  /** Decoded blocks of integers, by where their sequence starts and their number. */
  readonly cache = new Map<number, Int32Array>();
  readonly salt: number;
  private readonly offsets = new Map<number, Float64Array>();

  constructor(readonly storage: Storage) {
    const header = storage.read(0, Math.min(HEADER_BYTES, storage.size));
    if (!isSnapshot(header) && !(header.length > 0 && header.every((byte, i) => byte === MAGIC[i]))) {
      throw this.invalid("This is not a snapshot.");
    }
    if (storage.size < HEADER_BYTES + TRAILER_BYTES || header.length < HEADER_BYTES) throw this.cutOff();
    const version = viewOf(header).getUint32(MAGIC.length, true);
    if (version !== VERSION) {
      const message = `The snapshot has version ${version}, and this eigenql reads only version ${VERSION}.`;
      throw this.invalid(message, "Upgrade eigenql, or pack the data again.");
    }
    this.salt = viewOf(header).getInt32(MAGIC.length + 4, true);
  }

  invalid(message: string, help?: string): EigenQLError {
    return new EigenQLError(
      inFile([diagnostic("load", "invalid_snapshot", message, undefined, help)], this.storage.name),
    );
  }

  damaged(what: string): EigenQLError {
    return this.invalid(`The snapshot is damaged: ${what}.`);
  }

  /** The directory, not yet checked. */
  directory(): unknown {
    const end = this.storage.size - TRAILER_BYTES;
    const trailer = this.storage.read(end, this.storage.size);
    if (!isSnapshot(trailer.subarray(8))) throw this.cutOff();
    const bytes = this.block(viewOf(trailer).getFloat64(0, true), end);
    try {
      return JSON.parse(new TextDecoder().decode(bytes));
    } catch {
      throw this.damaged("its directory is no JSON");
    }
  }

  /**
   * A sequence's n-th block, with as many after it, up to the `last`, as one read gives. Unless they are to be kept,
   * they last only until the next are read.
   */
  blocksOf(extent: Extent, perBlock: number, n: number, last = n, isKept = false): Blocks {
    let offsets: Float64Array = Float64Array.of(extent[1], extent[2]);
    let child = 0;
    let reach = 1;
    while (reach * perBlock < extent[0]) reach *= CHILDREN_PER_BLOCK;
    while (reach > 1) {
      reach /= CHILDREN_PER_BLOCK;
      offsets = this.offsetsAt(offsets[child], offsets[child + 1]);
      child = Math.floor(n / reach) % CHILDREN_PER_BLOCK;
    }
    const wanted = offsets.subarray(child, child + last - n + 2);
    const count = firstFailing(wanted.length, (i) => i < 2 || wanted[i] - wanted[0] <= LONGEST_RUN);
    return this.read(wanted.subarray(0, count), n, isKept);
  }

  private offsetsAt(start: number, end: number): Float64Array {
    let offsets = this.offsets.get(start);
    if (offsets === undefined) {
      const view = viewOf(this.block(start, end));
      offsets = new Float64Array(view.byteLength >> 3).map((_, i) => view.getFloat64(8 * i, true));
      this.offsets.set(start, offsets);
    }
    return offsets;
  }

  private block(start: number, end: number): Uint8Array {
    return this.read(Float64Array.of(start, end), 0, false).open(0).payload;
  }

  private read(offsets: Float64Array, first: number, isKept: boolean): Blocks {
    const [start, end] = [offsets[0], offsets[offsets.length - 1]];
    const isInside = start >= HEADER_BYTES && start < end && end <= this.storage.size;
    if (!isInside || !Number.isInteger(start) || !Number.isInteger(end)) throw this.damaged("a block lies outside it");
    const bytes = this.storage.read(start, end, isKept);
    if (bytes.length < end - start) throw this.cutOff();
    return new Blocks(this, bytes, offsets, first);
  }

  malformed(): EigenQLError {
    return this.damaged("a block is malformed");
  }

  private cutOff(): EigenQLError {
    return this.invalid("The snapshot is cut off, or its end is damaged.");
  }
}
