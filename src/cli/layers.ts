import { type Diagnostic, EigenQLError, type Layer, type Params } from "../../runtime/index.js";
import { type DataPath, type FileOptions, loadFiles, streamFiles } from "../files/data.js";
import type { Batch } from "../import/load.js";
import { type DataFlags, fileOptions } from "./data-options.js";
import { nameOf, open, type QueryText, STDIN } from "./inputs.js";
import { ProgressLine } from "./progress.js";
import { report } from "./report.js";

const dataPath = (path: string): DataPath => (path === STDIN ? { name: nameOf(path), contents: open(path) } : path);

/** The options for reading files, with warnings and progress shown on standard error. */
function withTerminalOutput(flags: DataFlags, progress: ProgressLine): FileOptions {
  const onWarning = (warning: Diagnostic): void => {
    progress.clear();
    report([warning]);
  };
  return { ...fileOptions(flags), onWarning, onProgress: progress.show };
}

/** Loads each file on top of the one before. No files give no layer. */
export async function loadLayers(paths: readonly string[], flags: DataFlags): Promise<Layer | undefined> {
  if (paths.length === 0) return undefined;
  const progress = new ProgressLine();
  return loadFiles(paths.map(dataPath), withTerminalOutput(flags, progress)).finally(() => progress.clear());
}

/** The resources of a command's DATA, as they are read, for a command that does not hold them all. */
export async function* streamLayers(paths: readonly string[], flags: DataFlags): AsyncIterable<Batch> {
  const progress = new ProgressLine();
  try {
    yield* streamFiles(paths.map(dataPath), withTerminalOutput(flags, progress));
  } finally {
    progress.clear();
  }
}

/**
 * Loads a query's data and prints the query's warnings against it. An error in the query is reported before the data is
 * read.
 */
export async function loadLayersFor(
  input: QueryText,
  paths: readonly string[],
  flags: DataFlags & { readonly param?: Params },
): Promise<Layer | undefined> {
  const { check } = await import("../analyse.js");
  const warningsAgainst = (schema?: Layer): Diagnostic[] => {
    const found = check(input.source, { filename: input.filename, schema, params: flags.param });
    if (found.some(({ severity }) => severity === "error")) throw new EigenQLError(found);
    return found;
  };
  const warnings = warningsAgainst();
  const layer = await loadLayers(paths, flags);
  report(layer ? warningsAgainst(layer) : warnings, input);
  return layer;
}
