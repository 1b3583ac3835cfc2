import { checksumOf } from "./crc.js";
import { CHECKSUM_BYTES, INTS_PER_BLOCK } from "./format.js";

/** The bits of an integer of each width in bytes. */
const MASKS = /* @__PURE__ */ Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** What blocks need of their file. */
export interface BlockFile {
  readonly salt: number;
  damaged(what: string): Error;
  malformed(): Error;
}

/** Adjacent blocks that were read at once. Loops go through them without making an object for each. */
export class Blocks {
  readonly view: DataView;
  /** Where in `bytes` the payload of the open block lies. */
  start = 0;
  end = 0;
  /** The number after the last block's. */
  readonly past: number;
  private readonly isVerified: Uint8Array;

  /** `offsets` says where in the file each block starts, and the last ends. They are numbered from `first`. */
  constructor(
    private readonly file: BlockFile,
    readonly bytes: Uint8Array,
    private readonly offsets: Float64Array,
    private readonly first: number,
  ) {
    this.view = viewOf(bytes);
    this.past = first + offsets.length - 1;
    this.isVerified = new Uint8Array(offsets.length);
  }

  get payload(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  /** Moves to the block with this number, and verifies it the first time. */
  open(n: number): this {
    const { offsets } = this;
    const i = n - this.first;
    this.start = offsets[i] - offsets[0];
    this.end = offsets[i + 1] - offsets[0] - CHECKSUM_BYTES;
    if (this.isVerified[i] !== 1) this.verify(i);
    return this;
  }

  /** Fills `target` from blocks of integers that lie from 0 to `most`. The sequence's first goes to `origin`. */
  unpackAll(target: Int32Array, origin: number, most: number): void {
    for (let n = this.first; n < this.past; n++) {
      const at = origin + n * INTS_PER_BLOCK;
      const isInRange = this.open(n).unpackInts(target, at, Math.min(INTS_PER_BLOCK, target.length - at), most);
      if (!isInRange) throw this.file.damaged("an id is out of range");
    }
  }

  /** Puts the open block's `count` integers in `target`, from `from` on. Returns whether all lie from 0 to `most`. */
  unpackInts(target: Int32Array, from: number, count: number, most: number): boolean {
    const { view, start } = this;
    const width = this.bytes[start] & 7;
    const deltas = this.bytes[start] >> 3;
    let at = start + 5 + 4 * deltas;
    if (deltas > 1 || width > 4 || this.end !== at + width * (count - deltas)) throw this.file.malformed();
    const base = view.getInt32(start + 1, true);
    const mask = MASKS[width];
    const carried = 0 - deltas;
    let int = view.getInt32(start + 5, true) & carried;
    // The sign bit gets set by any integer that is out of range.
    let signs = int | (most - int);
    target[from] = int;
    // One loop serves every width, so V8 compiles it once. It reads four bytes at a time, the last from the checksum.
    for (let i = from + deltas, end = from + count; i < end; i++, at += width) {
      int = ((int & carried) + base + (view.getInt32(at, true) & mask)) | 0;
      signs |= int | (most - int);
      target[i] = int;
    }
    return signs >= 0;
  }

  private verify(i: number): void {
    const { view, start, end, offsets, file } = this;
    const isInside = start >= 0 && start < end && end + CHECKSUM_BYTES <= view.byteLength;
    if (!isInside || !Number.isInteger(start) || !Number.isInteger(end)) throw file.malformed();
    if (checksumOf(view, start, end, file.salt, offsets[i]) !== view.getInt32(end, true)) {
      throw file.damaged(`the checksum of its bytes ${offsets[i]} to ${offsets[i + 1]} is wrong`);
    }
    this.isVerified[i] = 1;
  }
}
