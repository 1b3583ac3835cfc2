import { fileURLToPath } from "node:url";
import type { Compiler, WebpackPluginInstance } from "webpack";
import { QUERY_FILE } from "../files/query-names.js";
import { ASSET_SUFFIX, type Options, QueryLoader } from "./loader.js";

export type { Options };

const LOADER = fileURLToPath(new URL("./webpack-loader.js", import.meta.url));
const ASSET_TYPES = { raw: "asset/source", url: "asset/resource", inline: "asset/inline" };
const ASSET_LOADER = /[\\/](file|url|raw)-loader[\\/]/;

/** Of two rules that set a module's type, the later one wins. */
function addRules({ options: { module } }: Compiler, options: Options): void {
  for (const [suffix, type] of Object.entries(ASSET_TYPES)) {
    module.rules.unshift({ test: QUERY_FILE, resourceQuery: new RegExp(`^\\?${suffix}$`), type });
  }
  module.rules.push({
    test: QUERY_FILE,
    resourceQuery: (suffix) => !ASSET_SUFFIX.test(suffix),
    // `new URL("./q.eql", import.meta.url)` wants the file.
    dependency: (kind) => kind !== "url",
    enforce: "pre",
    type: "javascript/auto",
    use: { loader: LOADER, options: { ...options } },
  });
}

/** A catch-all rule's loader would turn the compiled query into a file. */
function dropAssetLoaders(compiler: Compiler): void {
  compiler.hooks.normalModuleFactory.tap("eigenql", (factory) =>
    factory.hooks.afterResolve.tap("eigenql", ({ createData }) => {
      if (!createData.loaders?.some(({ loader }) => loader === LOADER)) return;
      createData.loaders = createData.loaders.filter(({ loader }) => !ASSET_LOADER.test(loader));
    }),
  );
}

/** Compiles imported `.eql` and `.eigenql` files. */
export function eigenql(options: Options = {}): WebpackPluginInstance {
  const resolved = new QueryLoader(options).options;
  return {
    apply(compiler: Compiler): void {
      addRules(compiler, resolved);
      dropAssetLoaders(compiler);
    },
  };
}

export default eigenql;
