import { writeSync } from "node:fs";
import type { LoadHook } from "node:module";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";
import { isQueryName } from "../files/query-names.js";
import { QueryLoader } from "./loader.js";

const loader = new QueryLoader({ schema: process.env.EIGENQL_SCHEMA?.split(delimiter).filter(Boolean) });

/** Compiles a `.eql` file when Node imports it. */
export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || !isQueryName(new URL(url).pathname)) return next(url, context);
  const loaded = await loader.load(fileURLToPath(url));
  if ("error" in loaded) {
    // The compiler's own frames would only bury the diagnostics.
    const { message } = loaded.error;
    throw Object.assign(new Error(message), { stack: `Error: ${message}` });
  }
  // Hooks run in a thread, whose `process.stderr` loses what is pending when the program ends.
  for (const { message } of loaded.warnings) writeSync(2, `${message}\n\n`);
  const map = Buffer.from(JSON.stringify({ ...loaded.map, sources: [url] })).toString("base64");
  const source = `${loaded.code}\n//# sourceMappingURL=data:application/json;base64,${map}\n`;
  return { format: "module", source, shortCircuit: true };
};
