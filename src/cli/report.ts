import { type Diagnostic, EigenQLError } from "../../runtime/index.js";
import { formatDiagnostic } from "../diagnostics/render.js";
import { hasColor } from "./terminal.js";

export const EXIT_FAULT = 1;
export const EXIT_USAGE = 2;

/** The query that diagnostics may point into. */
export interface QuerySource {
  readonly filename?: string;
  readonly source?: string;
}

/** Prints diagnostics on standard error. Those in the query's file show their line. */
export function report(diagnostics: readonly Diagnostic[], { filename, source }: QuerySource = {}): void {
  const color = hasColor(process.stderr);
  for (const found of diagnostics) {
    const text = formatDiagnostic(found, { source: found.file === filename ? source : undefined, color });
    process.stderr.write(`${text}\n\n`);
  }
}

/** The diagnostics of a user's mistake. Any other error is a bug, and is thrown on with its stack. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof EigenQLError) return error.diagnostics;
  throw error;
}

/** Does a command's work. A fault in the query or the data is printed, and sets the exit code. */
export async function reporting(query: QuerySource, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    report(diagnosticsOf(error), query);
    process.exitCode = EXIT_FAULT;
  }
}
