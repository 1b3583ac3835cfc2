import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { wrongFile } from "../files/faults.js";
import { isQueryName, QUERY_EXTENSIONS } from "../files/query-names.js";
import { interpret } from "../index.js";
import { type QueryModule, type QueryText, readQueryText } from "./inputs.js";

async function mappedPath(module: string): Promise<string | undefined> {
  try {
    const { sources } = JSON.parse(await readFile(`${module}.map`, "utf8"));
    return join(dirname(module), decodeURIComponent(sources[0]));
  } catch {
    return undefined;
  }
}

/** A module's query as it is now: the file beside it, else the one that its source map names, else the map's copy. */
export async function sourceOf(path: string, { filename = path, source }: QueryModule): Promise<QueryText> {
  const stem = path.replace(/\.m?js$/i, "");
  const beside = isQueryName(stem) ? [stem] : QUERY_EXTENSIONS.map((extension) => stem + extension);
  const places = [...beside, await mappedPath(path)];
  const found = places.find((place) => place !== undefined && existsSync(place));
  if (found !== undefined) return readQueryText(found);
  if (source !== undefined) return { kind: "text", filename, source };
  throw wrongFile(path, "The module's query cannot be found.", "Put its .eql file or its source map beside it.");
}

export function refuseStale(path: string, { query }: QueryModule, { source, filename }: QueryText): void {
  if (interpret(source, { filename }).fingerprint === query.fingerprint) return;
  throw wrongFile(
    path,
    `The module is stale: it was not compiled from ${filename} as that is now.`,
    "Compile it again.",
  );
}
