// Run by node-hooks.ts. Reads the data files that are its arguments, and replies on file descriptor 3.
import { createWriteStream } from "node:fs";
import { serialize } from "node:v8";
import { type Diagnostic, EigenQLError, type Resource } from "../../runtime/index.js";
import { readChain } from "./loader.js";

export type SchemaReply = { readonly resources: Resource[] } | { readonly diagnostics: readonly Diagnostic[] };

async function read(files: string[]): Promise<SchemaReply> {
  try {
    return { resources: [...((await readChain(files))?.resources() ?? [])] };
  } catch (error) {
    if (error instanceof EigenQLError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

createWriteStream("", { fd: 3 }).end(serialize(await read(process.argv.slice(2))));
