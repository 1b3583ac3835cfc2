import { isQueryName } from "../files/query-names.js";
import type { SourceMap } from "../index.js";
import type { Message, QueryLoader } from "./loader.js";

/** What Rollup and Vite both give a hook. Neither's types are imported, since a user installs only one. */
interface Context {
  addWatchFile(file: string): void;
  warn(message: Message): void;
  error(message: Message): never;
}

/** An id such as `q.eql?raw`, or another plugin's virtual one, is left to others. */
export const loadHook = (loader: QueryLoader) =>
  async function load(this: Context, id: string): Promise<{ code: string; map: SourceMap } | null> {
    if (!isQueryName(id) || id.startsWith("\0")) return null;
    for (const file of [id, ...(await loader.schemaFiles())]) this.addWatchFile(file);
    const loaded = await loader.load(id);
    if ("error" in loaded) return this.error(loaded.error);
    for (const warning of loaded.warnings) this.warn(warning);
    return { code: loaded.code, map: loaded.map };
  };
