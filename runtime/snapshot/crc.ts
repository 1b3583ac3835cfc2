let tables: Int32Array | undefined;

/** Eight tables, so that a step takes eight bytes. */
function makeTables(): Int32Array {
  const made = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    made[byte] = crc;
  }
  for (let i = 256; i < made.length; i++) made[i] = (made[i - 256] >>> 8) ^ made[made[i - 256] & 255];
  return made;
}

/** The CRC-32 of zlib, of the bytes from `start` to `end`, continued from `seed`. */
export function crc32(bytes: DataView, start: number, end: number, seed: number): number {
  tables ??= makeTables();
  const table = tables;
  let crc = ~seed;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const low = crc ^ bytes.getInt32(at, true);
    const high = bytes.getInt32(at + 4, true);
    crc =
      table[1792 + (low & 255)] ^
      table[1536 + ((low >>> 8) & 255)] ^
      table[1280 + ((low >>> 16) & 255)] ^
      table[1024 + (low >>> 24)] ^
      table[768 + (high & 255)] ^
      table[512 + ((high >>> 8) & 255)] ^
      table[256 + ((high >>> 16) & 255)] ^
      table[high >>> 24];
  }
  for (; at < end; at++) crc = table[(crc ^ bytes.getUint8(at)) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** A block's checksum. It depends on the file and the place, so a whole block from elsewhere does not pass. */
export const checksumOf = (bytes: DataView, start: number, end: number, salt: number, offset: number): number =>
  crc32(bytes, start, end, salt ^ offset);
