import { type Directory, type Extent, INTS_PER_BLOCK, MAX_CELLS, MAX_VALUES } from "./format.js";
import type { Input } from "./input.js";

/** The least that a block takes. It bounds how much a sequence can claim to hold. */
const LEAST_BLOCK_BYTES = 9;

const SEQUENCES = ["iris", "references", "numbers", "strings", "arrays", "elements", "buckets", "entries", "shapes"];

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0;

function isDirectory(value: unknown, fileSize: number): value is Directory {
  const most = Math.min(MAX_CELLS + 1, (fileSize / LEAST_BLOCK_BYTES) * INTS_PER_BLOCK);
  const isExtent = (extent: unknown): extent is Extent =>
    Array.isArray(extent) && extent.length === 3 && extent.every(isCount) && extent[0] <= most;
  const isColumn = (column: unknown): boolean =>
    Array.isArray(column) && isExtent(column[0]) && isExtent(column[1]) && column[0][0] === column[1][0];
  const isList = (list: unknown, test: (rest: unknown[]) => boolean): boolean =>
    Array.isArray(list) &&
    list.every((entry) => Array.isArray(entry) && typeof entry[0] === "string" && test(entry.slice(1)));
  const members = new Map<string, unknown>(Object.entries(value ?? {}));
  return (
    SEQUENCES.every((name) => isExtent(members.get(name))) &&
    isColumn(members.get("orders")) &&
    isList(members.get("keys"), isColumn) &&
    isList(members.get("classes"), ([mentions, instances]) => isCount(mentions) && isExtent(instances))
  );
}

function isConsistent(directory: Directory, fileSize: number): boolean {
  const { iris, references, numbers, strings, arrays, buckets, entries, shapes, keys, classes } = directory;
  const nodes = iris[0] + references[0];
  const values = nodes + numbers[0] + strings[0] + arrays[0] - 1;
  return (
    arrays[0] > 0 &&
    buckets[0] > 1 &&
    // Every value takes at least a byte of the hash table, but for a block's worth of them in a row.
    values <= Math.min(MAX_VALUES, fileSize + INTS_PER_BLOCK) &&
    entries[0] === values &&
    shapes[0] === nodes &&
    keys.every(([, subjects]) => subjects[0] <= nodes) &&
    classes.every(([, , instances]) => instances[0] <= nodes)
  );
}

/** The directory, checked so far that no count in it can cause a huge allocation. */
export function readDirectory(input: Input): Directory {
  const directory = input.directory();
  const { size } = input.storage;
  if (isDirectory(directory, size) && isConsistent(directory, size)) return directory;
  throw input.damaged("its directory is malformed");
}
