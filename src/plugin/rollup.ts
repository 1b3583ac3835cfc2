import type { Plugin } from "rollup";
import { type Options, QueryLoader } from "./loader.js";
import { loadHook } from "./rollup-hook.js";

export type { Options };

/** Compiles imported `.eql` and `.eigenql` files. */
export const eigenql = (options: Options = {}): Plugin => ({
  name: "eigenql",
  load: loadHook(new QueryLoader(options)),
});

export default eigenql;
