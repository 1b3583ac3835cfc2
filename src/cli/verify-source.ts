import { existsSync } from "node:fs";
import { wrongFile } from "../files/faults.js";
import { isQueryName, QUERY_EXTENSIONS } from "../files/query-names.js";
import { interpret } from "../index.js";
import { mappedPath } from "./artifacts.js";
import { type QueryModule, type QueryText, readQueryText } from "./inputs.js";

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
