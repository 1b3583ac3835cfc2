// Node's loader hook for `eigenql/register`.
import { spawnSync } from "node:child_process";
import { writeSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize } from "node:v8";
import { EigenQLError } from "../../runtime/errors.js";
import { Layer } from "../../runtime/layer.js";
import type { LoadHook } from "../files/hooks.js";
import { isQueryName } from "../files/query-names.js";
import { failed, type Loaded, loadQuery, withInlineMap } from "./loader.js";
import type { SchemaReply } from "./schema-process.js";

const schemaFiles = (process.env.EIGENQL_SCHEMA ?? "")
  .split(delimiter)
  .filter(Boolean)
  .map((file) => resolve(file));
let schema: Layer | undefined;

/** A hook cannot wait for a promise, and data files are read asynchronously. So another process reads them. */
function readSchema(): Layer {
  const script = fileURLToPath(new URL("./schema-process.js", import.meta.url));
  const { output, error, stderr } = spawnSync(process.execPath, [script, ...schemaFiles], {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    maxBuffer: Infinity,
  });
  if (!output?.[3]?.length) throw error ?? new Error(`The schema could not be read.\n${stderr}`);
  // The readers' warnings.
  writeSync(2, stderr);
  const reply: SchemaReply = deserialize(output[3]);
  if ("diagnostics" in reply) throw new EigenQLError(reply.diagnostics);
  return Layer.from(reply.resources);
}

function compileFile(path: string): Loaded {
  try {
    if (schemaFiles.length > 0) schema ??= readSchema();
    return loadQuery(path, schema);
  } catch (error) {
    return failed(error, path);
  }
}

/** Compiles a query's file when Node imports it. */
export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith("file:") || !isQueryName(new URL(url).pathname)) return next(url, context);
  const loaded = compileFile(fileURLToPath(url));
  if ("error" in loaded) {
    // The compiler's own frames would only bury the diagnostics.
    const { message } = loaded.error;
    throw Object.assign(new Error(message), { stack: `Error: ${message}` });
  }
  // Hooks may run in a thread, whose `process.stderr` loses what is pending when the program ends.
  for (const { message } of loaded.warnings) writeSync(2, `${message}\n\n`);
  const source = withInlineMap(loaded.code, { ...loaded.map, sources: [url] });
  return { format: "module", source, shortCircuit: true };
};
