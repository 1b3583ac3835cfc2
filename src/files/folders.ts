import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { refusal } from "./faults.js";

/** Whether a folder's search passes over an entry. */
export const isSkipped = (name: string): boolean => name.startsWith(".") || name === "node_modules";

export const isFolder = (path: string): Promise<boolean> =>
  stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );

/** The paths of the files in a folder and below it, in order. It does not follow links to folders, so it always ends. */
export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw refusal(folder, "read", error);
  });
  const found: string[][] = [];
  for (const entry of entries.filter(({ name }) => !isSkipped(name))) {
    const path = join(folder, entry.name);
    found.push(entry.isDirectory() ? await filesIn(path) : [path]);
  }
  return found.flat().sort();
}
