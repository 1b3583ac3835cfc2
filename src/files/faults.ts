import type { Stats } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { type Diagnostic, diagnostic, EigenQLError, inFile } from "../../runtime/errors.js";

export const fileFault = (file: string, fault: Diagnostic): EigenQLError => new EigenQLError(inFile([fault], file));

/** A path that does not lead to what was asked for. */
export const wrongFile = (file: string, message: string, help: string): EigenQLError =>
  fileFault(file, diagnostic("load", "invalid_argument", message, undefined, help));

export const notAFile = (file: string, action: "read" | "write", found: Stats): EigenQLError =>
  wrongFile(
    file,
    `Cannot ${action} this: it is ${found.isDirectory() ? "a folder" : "no regular file"}.`,
    "Name a file.",
  );

export const isSystemError = (error: unknown): error is Error & { code: string; errno: number } =>
  error instanceof Error && "errno" in error && "code" in error;

/** Turns an error of the operating system into a diagnostic, and leaves any other error as it is. */
export function accessFault(file: string, action: "read" | "write", error: unknown): unknown {
  if (!isSystemError(error)) return error;
  if (error.code === "EISDIR") return wrongFile(file, `Cannot ${action} this: it is a folder.`, "Name a file.");
  const reason = getSystemErrorMap().get(error.errno)?.[1] ?? error.code;
  return wrongFile(file, `Cannot ${action} this: ${reason}.`, "Check the path and its permissions.");
}
