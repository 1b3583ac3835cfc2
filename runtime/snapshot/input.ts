import { diagnostic, EigenQLError, inFile } from "../errors.js";
import { checksumOf } from "./crc.js";
import {
  CHECKSUM_BYTES,
  CHILDREN_PER_BLOCK,
  DOUBLES,
  type Extent,
  HEADER_BYTES,
  isSnapshot,
  MAGIC,
  NUMBERS_PER_BLOCK,
  POWERS_OF_TEN,
  TRAILER_BYTES,
  VERSION,
} from "./format.js";

/** Where a snapshot's bytes come from. */
export interface Storage {
  /** The file's name, for error messages. */
  readonly name?: string;
  readonly size: number;
  /** May give fewer bytes if the file has shrunk. Unless they are to be kept, the next call may overwrite them. */
  read(start: number, end: number, isKept?: boolean): Uint8Array;
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Making a `DataView` for each block would cost more than reading it. */
const intAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

/** A snapshot's blocks. Each is checked when it is read. */
export class Input {
  /** Decoded blocks of integers, by where their sequence starts and their number. */
  readonly cache = new Map<number, Int32Array>();
  private readonly salt: number;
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
    this.salt = intAt(header, MAGIC.length + 4);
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

  /** The payload of a sequence's n-th block. Unless it is to be kept, it lasts only until the next is read. */
  blockOf(extent: Extent, perBlock: number, n: number, isKept = false): Uint8Array {
    const count = extent[0];
    let start = extent[1];
    let end = extent[2];
    let reach = 1;
    while (reach * perBlock < count) reach *= CHILDREN_PER_BLOCK;
    while (reach > 1) {
      reach /= CHILDREN_PER_BLOCK;
      const child = Math.floor(n / reach) % CHILDREN_PER_BLOCK;
      const offsets = this.offsetsAt(start, end);
      start = offsets[child];
      end = offsets[child + 1];
    }
    return this.block(start, end, isKept);
  }

  /** Fills `target` from a block of integers. */
  unpackInts(bytes: Uint8Array, target: Int32Array): void {
    const width = bytes[0] & 7;
    const isDelta = bytes[0] >> 3 === 1;
    let at = isDelta ? 9 : 5;
    let i = isDelta ? 1 : 0;
    if (bytes[0] > 12 || width > 4 || bytes.length !== at + width * (target.length - i)) throw this.malformed();
    const base = intAt(bytes, 1);
    if (isDelta) target[0] = intAt(bytes, 5);
    if (width === 0) target.fill(base, i);
    else if (width === 1) for (; i < target.length; i++) target[i] = base + bytes[at++];
    else if (width === 2) for (; i < target.length; i++, at += 2) target[i] = base + (bytes[at] | (bytes[at + 1] << 8));
    else {
      for (; i < target.length; i++, at += width) {
        const top = width === 4 ? bytes[at + 3] << 24 : 0;
        target[i] = (base + (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | top)) | 0;
      }
    }
    if (isDelta) for (i = 1; i < target.length; i++) target[i] += target[i - 1];
  }

  numbers(extent: Extent, n: number): Float64Array {
    const bytes = this.blockOf(extent, NUMBERS_PER_BLOCK, n);
    const numbers = new Float64Array(Math.min(NUMBERS_PER_BLOCK, extent[0] - n * NUMBERS_PER_BLOCK));
    if (bytes[0] === DOUBLES && bytes.length === 1 + 8 * numbers.length) {
      const view = viewOf(bytes);
      for (let i = 0; i < numbers.length; i++) numbers[i] = view.getFloat64(1 + 8 * i, true) + 0;
    } else {
      const ints = new Int32Array(numbers.length);
      this.unpackInts(bytes.subarray(1), ints);
      const scale = POWERS_OF_TEN[bytes[0]];
      for (let i = 0; i < numbers.length; i++) numbers[i] = ints[i] / scale;
    }
    for (let i = 0; i < numbers.length; i++) if (!Number.isFinite(numbers[i])) throw this.malformed();
    return numbers;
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

  private block(start: number, end: number, isKept = false): Uint8Array {
    const isInside = start >= HEADER_BYTES && start + CHECKSUM_BYTES < end && end <= this.storage.size;
    if (!isInside || !Number.isInteger(start) || !Number.isInteger(end)) throw this.damaged("a block lies outside it");
    const bytes = this.storage.read(start, end, isKept);
    if (bytes.length < end - start) throw this.cutOff();
    const payload = bytes.subarray(0, -CHECKSUM_BYTES);
    if (checksumOf(payload, this.salt, start) !== intAt(bytes, payload.length)) {
      throw this.damaged(`the checksum of its bytes ${start} to ${end} is wrong`);
    }
    return payload;
  }

  malformed(): EigenQLError {
    return this.damaged("a block is malformed");
  }

  private cutOff(): EigenQLError {
    return this.invalid("The snapshot is cut off, or its end is damaged.");
  }
}
