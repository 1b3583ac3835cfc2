import type { Plugin } from "rollup";
import { type Options, QueryLoader, rollupLoadHook } from "./loader.js";

export type { Options };

/** Compiles imported `.eql` and `.eigenql` files. */
export const eigenql = (options: Options = {}): Plugin => ({
  name: "eigenql",
  load: rollupLoadHook(new QueryLoader(options)),
});

export default eigenql;
