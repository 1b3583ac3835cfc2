import type { Plugin, UserConfig } from "vite";
import { QUERY_FILE } from "../files/query-names.js";
import { type Options, QueryLoader, rollupLoadHook } from "./loader.js";

export type { Options };

/**
 * The development server scans for dependencies, but not in queries or workers. One that it finds later costs a
 * reload of the page.
 */
const UNSCANNED_IMPORTS = ["eigenql/runtime", "eigenql/abi/1", "eigenql/abi/2"];

/** Vite serves a linked or excluded package as it is. Pre-bundling a part of it would make a second copy. */
const isPrebundled = ({ optimizeDeps }: UserConfig): boolean =>
  import.meta.url.includes("/node_modules/") && !optimizeDeps?.exclude?.some((name) => /^eigenql(\/|$)/.test(name));

/** Compiles imported `.eql` and `.eigenql` files, in workers too. */
export function eigenql(options: Options = {}): Plugin {
  const load = { filter: { id: QUERY_FILE }, handler: rollupLoadHook(new QueryLoader(options)) };
  // Before Vite's own plugins, of which one would take the file if `assetsInclude` matches it.
  const compiler = (): Plugin => ({ name: "eigenql", enforce: "pre", load });
  return {
    ...compiler(),
    config: (config) => ({
      optimizeDeps: { include: isPrebundled(config) ? UNSCANNED_IMPORTS : [] },
      worker: { plugins: () => [compiler()] },
    }),
  };
}

export default eigenql;
