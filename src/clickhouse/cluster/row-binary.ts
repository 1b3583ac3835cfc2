// ClickHouse's RowBinary format: cells one after another, a string or an array behind its length in LEB128.

import { encode, TAGS, writeNumber } from "../layout/encoding.js";

const INITIAL_SIZE = 2 ** 12;
/** The most bytes of a 32-bit number in LEB128. */
const MAX_COUNT_BYTES = 5;
const [STRING_TAG, NUMBER_TAG, ARRAY_TAG] = [TAGS.string, TAGS.number, TAGS.array].map((tag) => tag.charCodeAt(0));

export class RowWriter {
  buffer = Buffer.allocUnsafe(INITIAL_SIZE);
  length = 0;
  private spare: Buffer<ArrayBuffer> | undefined;

  /** What was written, valid until the next call. Two buffers take turns, since fresh memory costs page faults. */
  take(): Buffer {
    const full = this.buffer;
    this.buffer = this.spare ?? Buffer.allocUnsafe(full.length);
    this.spare = full;
    const written = full.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  uint32(value: number): void {
    this.reserve(4);
    for (let shift = 0; shift < 32; shift += 8) this.buffer[this.length++] = value >>> shift;
  }

  count(value: number): void {
    this.reserve(MAX_COUNT_BYTES);
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.buffer[this.length++] = (rest & 0x7f) | 0x80;
    this.buffer[this.length++] = rest;
  }

  /** Each character stands for one byte. */
  bytes(bytes: string): void {
    this.count(bytes.length);
    this.reserve(bytes.length);
    this.length += this.buffer.write(bytes, this.length, "latin1");
  }

  // The rest write what `bytes(encode(value))` would. A push spends its time here, so they make no strings.

  number(value: number): void {
    this.count(9);
    this.reserve(9);
    this.buffer[this.length] = NUMBER_TAG;
    writeNumber(value, this.buffer, this.length + 1);
    this.length += 9;
  }

  string(value: string): void {
    const start = this.length;
    this.count(value.length + 1);
    if (this.plain(value)) return;
    this.length = start;
    this.bytes(encode(value));
  }

  strings(values: string[]): void {
    const start = this.length;
    let size = 1;
    for (const value of values) size += value.length + 2;
    this.count(size);
    this.reserve(size);
    this.buffer[this.length++] = ARRAY_TAG;
    for (const value of values) {
      if (!this.plain(value)) {
        this.length = start;
        this.bytes(encode(values));
        return;
      }
      this.buffer[this.length++] = 0;
    }
  }

  /** Writes a tag and the string. Returns false if it has a character that is not ASCII, or that an array escapes. */
  private plain(value: string): boolean {
    this.reserve(value.length + 1);
    const { buffer } = this;
    let at = this.length;
    buffer[at++] = STRING_TAG;
    for (let i = 0; i < value.length; i++) {
      const unit = value.charCodeAt(i);
      if (unit < 2 || unit >= 0x80) return false;
      buffer[at++] = unit;
    }
    this.length = at;
    return true;
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}

/** Hands over the rows of `width` strings, as bytes, as they arrive. Returns false if the stream ends inside a row. */
export async function readRows(
  chunks: AsyncIterable<Buffer>,
  width: number,
  onRows: (rows: string[][]) => unknown,
): Promise<boolean> {
  let pending: Buffer[] = [];
  let available = 0;
  /** Joining chunks only once a long cell is whole keeps the time linear. */
  let needed = 1;
  let cells: string[] = [];
  for await (const chunk of chunks) {
    pending.push(chunk);
    available += chunk.length;
    if (available < needed) continue;
    const buffer = Buffer.concat(pending);
    const rows: string[][] = [];
    let at = 0;
    for (;;) {
      let start = at;
      let size = 0;
      for (let scale = 1, more = true; more; scale *= 0x80) {
        const byte = buffer[start++] ?? 0;
        size += (byte & 0x7f) * scale;
        more = byte >= 0x80;
      }
      needed = start + size - at;
      if (at + needed > buffer.length) break;
      at += needed;
      cells.push(buffer.toString("latin1", start, at));
      if (cells.length < width) continue;
      rows.push(cells);
      cells = [];
    }
    pending = [buffer.subarray(at)];
    available = buffer.length - at;
    await onRows(rows);
  }
  return available === 0 && cells.length === 0;
}
