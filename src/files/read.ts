// Reads files and searches folders. What the operating system refuses becomes a diagnostic.
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { accessFault } from "./faults.js";

export type Bytes = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;

/** A file's bytes. It is opened when the first are asked for. */
export async function* bytesOf(file: string): Bytes {
  try {
    yield* createReadStream(file, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw accessFault(file, "read", error);
  }
}

/** Whether a folder's search passes over an entry. */
export const isSkipped = (name: string): boolean => name.startsWith(".") || name === "node_modules";

export const isFolder = (path: string): Promise<boolean> =>
  stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );

/**
 * The paths of the files in a folder and below it, in order. It does not follow links to folders, so it always ends.
 */
export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw accessFault(folder, "read", error);
  });
  const found: string[][] = [];
  for (const entry of entries.filter(({ name }) => !isSkipped(name))) {
    const path = join(folder, entry.name);
    found.push(entry.isDirectory() ? await filesIn(path) : [path]);
  }
  return found.flat().sort();
}
