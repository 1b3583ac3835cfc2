import { basename, relative, resolve } from "node:path";
import type { Command } from "commander";
import { wrongFile } from "../files/faults.js";
import { isQueryName } from "../files/query-names.js";
import { filesIn, isFolder } from "../files/read.js";
import type { Diagnostic } from "../index.js";
import { addDataOptions, type DataFlags, repeatable } from "./data-options.js";
import { diagnosticsOf } from "./report.js";

export interface QueryFile {
  readonly path: string;
  /** Its path from the folder that was named, or its base name if it was named itself. */
  readonly name: string;
}

export interface ProjectOptions extends DataFlags {
  readonly schema?: readonly string[];
}

/** Declares `FILES...` and `--schema`, with the options for reading it. */
export const addQueryFiles = (command: Command): Command =>
  addDataOptions(
    command
      .argument("<FILES...>", "queries, or folders to search for .eql and .eigenql files")
      .option(
        "--schema <DATA>",
        "a layer to check names against (repeatable; each on top of the one before)",
        repeatable,
      ),
  );

async function expand(path: string): Promise<QueryFile[]> {
  if (!(await isFolder(path))) return [{ path, name: basename(path) }];
  const paths = (await filesIn(path)).filter(isQueryName);
  if (paths.length === 0) throw wrongFile(path, "The folder holds no .eql file.", "Name the folder of your queries.");
  return paths.map((file) => ({ path: file, name: relative(path, file) }));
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
