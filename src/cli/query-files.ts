import { readdir, stat } from "node:fs/promises";
import { basename, join, relative, resolve } from "node:path";
import type { Command } from "commander";
import { refusal, wrongFile } from "../files/faults.js";
import { isQueryName } from "../files/query-names.js";
import type { Diagnostic } from "../index.js";
import { diagnosticsOf } from "./report.js";

export interface QueryFile {
  readonly path: string;
  /** Its path from the folder that was named, or its base name if it was named itself. */
  readonly name: string;
}

export interface ProjectOptions {
  readonly schema?: readonly string[];
}

/** Declares `FILES...` and `--schema`. */
export const addQueryFiles = (command: Command): Command =>
  command
    .argument("<FILES...>", "queries, or folders to search for .eql and .eigenql files")
    .option(
      "--schema <DATA>",
      "a layer to check names against (repeatable; each on top of the one before)",
      (path: string, earlier: string[] = []) => [...earlier, path],
    );

/** Whether a folder's search passes over an entry. */
export const isSkipped = (name: string): boolean => name.startsWith(".") || name === "node_modules";

/** The files below a folder whose names are wanted. Does not follow links to folders, so it always ends. */
export async function search(folder: string, isWanted: (name: string) => boolean): Promise<string[]> {
  const found: string[] = [];
  const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
    throw refusal(folder, "read", error);
  });
  for (const entry of entries.filter(({ name }) => !isSkipped(name))) {
    if (entry.isDirectory()) found.push(...(await search(join(folder, entry.name), isWanted)));
    else if (isWanted(entry.name)) found.push(join(folder, entry.name));
  }
  return found;
}

export const isFolder = (path: string): Promise<boolean> =>
  stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );

async function expand(path: string): Promise<QueryFile[]> {
  if (!(await isFolder(path))) return [{ path, name: basename(path) }];
  const paths = await search(path, isQueryName);
  if (paths.length === 0) throw wrongFile(path, "The folder holds no .eql file.", "Name the folder of your queries.");
  return paths.sort().map((file) => ({ path: file, name: relative(path, file) }));
}

/** The queries that the arguments name, each once, and what was wrong with the other arguments. */
export async function findQueries(paths: readonly string[]): Promise<{ files: QueryFile[]; faults: Diagnostic[] }> {
  const files = new Map<string, QueryFile>();
  const faults: Diagnostic[] = [];
  for (const path of paths) {
    try {
      for (const file of await expand(path)) if (!files.has(resolve(file.path))) files.set(resolve(file.path), file);
    } catch (error) {
      faults.push(...diagnosticsOf(error));
    }
  }
  return { files: [...files.values()], faults };
}
