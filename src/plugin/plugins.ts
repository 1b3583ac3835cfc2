import { createUnplugin } from "unplugin";
import { QUERY_FILE } from "../files/query-names.js";
import { QueryLoader } from "./loader.js";
import type { Options } from "./options.js";

/** The plugin for every bundler. It loads the file itself, since a bundler would take any bytes for UTF-8. */
export const plugins = createUnplugin<Options | undefined, false>((options = {}) => {
  const loader = new QueryLoader(options);
  return {
    name: "eigenql",
    esbuild: { onLoadFilter: QUERY_FILE },
    load: {
      filter: { id: QUERY_FILE },
      async handler(path) {
        for (const file of [path, ...loader.schemaFiles]) this.addWatchFile(file);
        const loaded = await loader.load(path);
        if ("error" in loaded) {
          this.error(loaded.error);
          // Under esbuild and webpack `error` returns, and without a module they would parse the query as JavaScript.
          return "export default undefined;";
        }
        for (const warning of loaded.warnings) this.warn(warning);
        return { code: loaded.code, map: loaded.map };
      },
    },
  };
});
