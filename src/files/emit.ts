import { basename } from "node:path";
import { type Diagnostic, EigenQLError, type Layer } from "../../runtime/index.js";
import { type Emitted, emit } from "../compile.js";

/**
 * Compiles a file's query. The module knows only the file's base name, so that it is the same on every machine
 * and from every folder. Diagnostics have the whole path.
 */
export function emitFile(path: string, source: string, schema: Layer | undefined): Emitted {
  const placed = (diagnostics: readonly Diagnostic[]) => diagnostics.map((found) => ({ ...found, file: path }));
  try {
    const emitted = emit(source, { filename: basename(path), schema });
    return { ...emitted, warnings: placed(emitted.warnings) };
  } catch (error) {
    throw error instanceof EigenQLError ? new EigenQLError(placed(error.diagnostics)) : error;
  }
}
