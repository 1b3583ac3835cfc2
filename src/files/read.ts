// Reads files and searches folders. What the operating system refuses becomes a diagnostic.
import { open, readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { accessFault } from "./faults.js";

/** A chunk lasts only until the next is asked for. */
export type Bytes = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;

/**
 * A file's bytes. It is opened when the first are asked for. Each chunk overwrites the one before: V8 collects the
 * whole heap after every 64 MB of new buffers, which would make a large load take quadratic time.
 */
export async function* bytesOf(path: string): Bytes {
  const refuse = (error: unknown): never => {
    throw accessFault(path, "read", error);
  };
  const file = await open(path).catch(refuse);
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null).catch(refuse);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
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
