import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { OnLoadArgs, OnLoadResult, PartialMessage, Plugin } from "esbuild";
import { QUERY_FILE } from "../files/query-names.js";
import { ASSET_SUFFIX, type Message, type Options, QueryLoader, withInlineMap } from "./loader.js";

export type { Options };

const ASSET_LOADERS: Record<string, OnLoadResult["loader"]> = { raw: "text", url: "file", inline: "dataurl" };

const toEsbuild = ({ message, loc }: Message): PartialMessage => ({ text: message, location: loc });

async function load(loader: QueryLoader, { path, suffix }: OnLoadArgs): Promise<OnLoadResult> {
  const asset = ASSET_SUFFIX.exec(suffix);
  if (asset) return { contents: await readFile(path), loader: ASSET_LOADERS[asset[1]], watchFiles: [path] };
  const watchFiles = [path, ...(await loader.schemaFiles())];
  const loaded = await loader.load(path);
  if ("error" in loaded) return { errors: [toEsbuild(loaded.error)], watchFiles };
  return {
    contents: withInlineMap(loaded.code, loaded.map),
    loader: "js",
    resolveDir: dirname(path),
    warnings: loaded.warnings.map(toEsbuild),
    watchFiles,
  };
}

/** Compiles imported `.eql` and `.eigenql` files. */
export function eigenql(options: Options = {}): Plugin {
  const loader = new QueryLoader(options);
  return {
    name: "eigenql",
    setup: (build) => build.onLoad({ filter: QUERY_FILE }, (args) => load(loader, args)),
  };
}

export default eigenql;
