// What the writer and the reader agree on. docs/snapshots.md describes the format, and version 1 must never change.

/** `\x89EQLB\r\n\x1a`. As in PNG, it is no text in any encoding, and a copy that changes line ends spoils it. */
export const MAGIC: readonly number[] = [0x89, 0x45, 0x51, 0x4c, 0x42, 0x0d, 0x0a, 0x1a];
export const VERSION = 1;
/** The magic number, the version and the salt. */
export const HEADER_BYTES = 16;
/** The directory's offset, and the magic number again. */
export const TRAILER_BYTES = 16;
export const CHECKSUM_BYTES = 4;

/** How many entries a block holds. */
export const INTS_PER_BLOCK = 1024;
export const NUMBERS_PER_BLOCK = 1024;
export const TEXTS_PER_BLOCK = 64;
export const CHILDREN_PER_BLOCK = 256;

/** The first byte of a text that has a lone surrogate, and so is UTF-16. UTF-8 never has this byte. */
export const UTF16_MARK = 0xff;
/** The first byte of a block of numbers that are doubles. Any other is the count of their decimal places. */
export const DOUBLES = 0xff;
export const POWERS_OF_TEN: readonly number[] = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/** These have the last three ids. */
export const CONSTANTS = [null, false, true] as const;

/** Distinct values, IRIs included. The packer's hash table of them is one array, and ids must stay below 2^30. */
export const MAX_VALUES = 2 ** 28;
/** Properties and elements in all. A position among them is a 32-bit integer. */
export const MAX_CELLS = 2 ** 31 - 2;

/** A sequence: its number of entries, and the start and end of its root block. */
export type Extent = readonly [count: number, start: number, end: number];

/** The nodes that have a key, ascending, and the ids of their values. */
export type ColumnExtents = readonly [subjects: Extent, values: Extent];

/** The file's table of contents, which is stored as JSON. Ids go to IRIs, embedded resources, numbers, strings, arrays. */
export interface Directory {
  readonly iris: Extent;
  /** How often each embedded resource is held. */
  readonly references: Extent;
  readonly numbers: Extent;
  readonly strings: Extent;
  /** Where each array starts in `elements`, and where the last one ends. */
  readonly arrays: Extent;
  readonly elements: Extent;
  /** The hash table: where each bucket starts in `entries`, and where the last one ends. */
  readonly buckets: Extent;
  readonly entries: Extent;
  /** For each node, the array of its keys. */
  readonly shapes: Extent;
  readonly keys: readonly (readonly [key: string, ...ColumnExtents])[];
  readonly classes: readonly (readonly [iri: string, mentions: number, instances: Extent])[];
  /** For a resource in which an embedded one has its keys in another order than its node: the keys of all in it. */
  readonly orders: ColumnExtents;
}

export const bucketOf = (hash: number, bucketCount: number): number => (hash >>> 0) % bucketCount;

export const isSnapshot = (head: Uint8Array): boolean => MAGIC.every((byte, i) => head[i] === byte);
