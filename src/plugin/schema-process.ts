// Run by node-hooks.ts. Reads the data files that are its arguments, and replies on file descriptor 3.
import { createWriteStream } from "node:fs";
import { serialize } from "node:v8";
import { failure } from "../../runtime/errors.js";
import { type Diagnostic, EigenQLError, type Resource } from "../../runtime/index.js";
import { type FileOptions, loadFiles } from "../files/data.js";

export type SchemaReply = { readonly resources: Resource[] } | { readonly diagnostics: readonly Diagnostic[] };

function optionsFromEnvironment(): FileOptions {
  try {
    return JSON.parse(process.env.EIGENQL_SCHEMA_OPTIONS || "{}") ?? {};
  } catch {
    throw failure("load", "invalid_argument", "EIGENQL_SCHEMA_OPTIONS is not JSON.");
  }
}

async function read(files: string[]): Promise<SchemaReply> {
  try {
    return { resources: [...(await loadFiles(files, optionsFromEnvironment())).resources()] };
  } catch (error) {
    if (error instanceof EigenQLError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

createWriteStream("", { fd: 3 }).end(serialize(await read(process.argv.slice(2))));
