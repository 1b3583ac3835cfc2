import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { type Diagnostic, EigenQLError, failure } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import { formatDiagnostic } from "../diagnostics/render.js";
import { readLayer } from "../files/data.js";
import { emitFile } from "../files/emit.js";
import { readQuerySync } from "../files/query.js";
import type { SourceMap } from "../index.js";

export interface Options {
  /** A data file to check names and types against, or several, each on top of the one before. */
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

export async function readChain(files: readonly string[]): Promise<Layer | undefined> {
  let layer: Layer | undefined;
  for (const file of files) layer = await readLayer(file, layer);
  return layer;
}

const versionOf = (file: string): Promise<string> =>
  stat(file).then(
    ({ ctimeMs, size }) => `${ctimeMs} ${size}`,
    () => "missing",
  );

/** Turns `.eql` files into modules. The schema is read once for all of them, and again when it changes. */
export class QueryLoader {
  readonly schemaFiles: readonly string[];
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
    this.schemaFiles = files.map((file) => resolve(file));
  }

  async load(path: string): Promise<Loaded> {
    try {
      return loadQuery(path, await this.schema());
    } catch (error) {
      return failed(error, path);
    }
  }

  private async schema(): Promise<Layer | undefined> {
    const version = (await Promise.all(this.schemaFiles.map(versionOf))).join();
    if (this.cached?.version !== version) this.cached = { version, layer: readChain(this.schemaFiles) };
    return this.cached.layer;
  }
}
