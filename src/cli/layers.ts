import { stat } from "node:fs/promises";
import { type Diagnostic, EigenQLError, type Layer } from "../../runtime/index.js";
import { readLayer } from "../files/data.js";
import { withinHeap } from "./heap.js";
import { nameOf, open, type QueryText, STDIN } from "./inputs.js";
import { withProgress } from "./progress.js";
import { report } from "./report.js";

/** Loads each file on top of the one before. No files give no layer. */
export async function loadLayers(paths: readonly string[]): Promise<Layer | undefined> {
  let layer: Layer | undefined;
  for (const path of paths) {
    const size = path === STDIN ? undefined : (await stat(path).catch(() => undefined))?.size;
    const name = nameOf(path);
    layer = await readLayer(name, layer, withProgress(withinHeap(open(path), name), name, size));
  }
  return layer;
}

/** Loads a query's data and prints the query's warnings against it. A typo is reported before the wait. */
export async function loadLayersFor(input: QueryText, paths: readonly string[]): Promise<Layer | undefined> {
  const { check } = await import("../analyse.js");
  const warningsAgainst = (schema?: Layer): Diagnostic[] => {
    const found = check(input.source, { filename: input.filename, schema });
    if (found.some(({ severity }) => severity === "error")) throw new EigenQLError(found);
    return found;
  };
  const warnings = warningsAgainst();
  const layer = await loadLayers(paths);
  report(layer ? warningsAgainst(layer) : warnings, input);
  return layer;
}
