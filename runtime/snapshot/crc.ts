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

/** The CRC-32 of zlib, continued from `seed`. */
export function crc32(bytes: Uint8Array, seed: number): number {
  tables ??= makeTables();
  const table = tables;
  let crc = ~seed;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    crc =
      table[1792 + ((crc ^ bytes[at]) & 255)] ^
      table[1536 + (((crc >>> 8) ^ bytes[at + 1]) & 255)] ^
      table[1280 + (((crc >>> 16) ^ bytes[at + 2]) & 255)] ^
      table[1024 + ((crc >>> 24) ^ bytes[at + 3])] ^
      table[768 + bytes[at + 4]] ^
      table[512 + bytes[at + 5]] ^
      table[256 + bytes[at + 6]] ^
      table[bytes[at + 7]];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** A block's checksum. It depends on the file and the place, so a whole block from elsewhere does not pass. */
export const checksumOf = (payload: Uint8Array, salt: number, offset: number): number => crc32(payload, salt ^ offset);
