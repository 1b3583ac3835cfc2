// What the build tools' plugins share: compiling one query file against a cached schema.

import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { type Diagnostic, EigenQLError, failure } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import { formatDiagnostic } from "../diagnostics/render.js";
import { dataFilesAt, type FileOptions, loadFiles } from "../files/data.js";
import { emitFile } from "../files/emit.js";
import { readQuerySync } from "../files/query.js";
import { isQueryName } from "../files/query-names.js";
import { pickDataOptions } from "../import/options.js";
import type { SourceMap } from "../index.js";

/** The other options say how to read the schema, as for `loadFiles`. */
export interface Options extends FileOptions {
  /** A data file or folder to check names and types against, or several, each on top of the one before. */
  readonly schema?: string | readonly string[];
}

/** What follows a path, as in `q.eql?raw`, when the importer wants the file and not the query. */
export const ASSET_SUFFIX = /[?&](raw|url|inline)(&|=|$)/;

/** A diagnostic as bundlers take it. Their columns count from 0. */
export interface Message {
  readonly message: string;
  readonly loc?: { readonly file?: string; readonly line: number; readonly column: number };
}

export type Loaded =
  { readonly error: Message } | { readonly code: string; readonly map: SourceMap; readonly warnings: Message[] };

/** All the diagnostics in one message, at the place of the first. */
function toMessage(diagnostics: readonly Diagnostic[], path: string, source: string | undefined): Message {
  const [{ file, position }] = diagnostics;
  const shown = diagnostics.map((found) => formatDiagnostic(found, found.file === path ? { source } : {}));
  return { message: shown.join("\n\n"), loc: position && { file, line: position.line, column: position.column - 1 } };
}

export function failed(error: unknown, path: string, source?: string): Loaded {
  if (error instanceof EigenQLError) return { error: toMessage(error.diagnostics, path, source) };
  throw error;
}

/** Reads the file itself, since a bundler would take any bytes for UTF-8. */
export function loadQuery(path: string, schema: Layer | undefined): Loaded {
  let source: string | undefined;
  try {
    source = readQuerySync(path);
    const { code, map, warnings } = emitFile(path, source, schema);
    const messages = warnings.map((warning) => toMessage([warning], path, source));
    return { code, map: { ...map, sources: [path] }, warnings: messages };
  } catch (error) {
    return failed(error, path, source);
  }
}

/** The module with its source map inside, for a tool that takes no map. */
export const withInlineMap = (code: string, map: SourceMap): string =>
  `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}\n`;

const versionOf = (file: string): Promise<string> =>
  stat(file).then(
    ({ ctimeMs, size }) => `${file} ${ctimeMs} ${size}`,
    () => "missing",
  );

/** Turns `.eql` files into modules. The schema is read once for all of them, and again when it changes. */
export class QueryLoader {
  /** The options that it knows, with the schema's paths resolved. */
  readonly options: FileOptions & { readonly schema: readonly string[] };
  private cached: { version: string; layer: Promise<Layer | undefined> } | undefined;

  constructor(options: Options) {
    const files = typeof options === "object" && options !== null ? [options.schema ?? []].flat() : undefined;
    if (!files?.every((file) => typeof file === "string")) {
      throw failure(
        "load",
        "invalid_argument",
        "The plugin takes `{ schema }`, with a file's path or a list of paths.",
      );
    }
    this.options = { ...pickDataOptions(options), schema: files.map((file) => resolve(file)) };
  }

  /** The files that the schema is read from. */
  async schemaFiles(): Promise<string[]> {
    const { schema, contexts = {} } = this.options;
    // A folder that cannot be read is reported by `load`.
    const found = await Promise.all(schema.map((path) => dataFilesAt(path, { onWarning() {} }).catch(() => [path])));
    return [
      ...found.flat(),
      ...Object.values(contexts).flatMap((file) => (typeof file === "string" ? resolve(file) : [])),
    ];
  }

  async load(path: string): Promise<Loaded> {
    try {
      return loadQuery(path, await this.schema());
    } catch (error) {
      return failed(error, path);
    }
  }

  private async schema(): Promise<Layer | undefined> {
    const { schema, ...options } = this.options;
    if (schema.length === 0) return undefined;
    const version = (await Promise.all((await this.schemaFiles()).map(versionOf))).join();
    if (this.cached?.version !== version) this.cached = { version, layer: loadFiles(schema, options) };
    return this.cached.layer;
  }
}

/** What Rollup and Vite both give a hook. Neither's types are imported, since a user installs only one. */
interface RollupContext {
  addWatchFile(file: string): void;
  warn(message: Message): void;
  error(message: Message): never;
}

/** The `load` hook for Rollup and Vite. An id such as `q.eql?raw`, or another plugin's virtual one, is left alone. */
export const rollupLoadHook = (loader: QueryLoader) =>
  async function load(this: RollupContext, id: string): Promise<{ code: string; map: SourceMap } | null> {
    if (!isQueryName(id) || id.startsWith("\0")) return null;
    for (const file of [id, ...(await loader.schemaFiles())]) this.addWatchFile(file);
    const loaded = await loader.load(id);
    if ("error" in loaded) return this.error(loaded.error);
    for (const warning of loaded.warnings) this.warn(warning);
    return { code: loaded.code, map: loaded.map };
  };
