import type { Plugin } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { factory } from "./factory.js";
import type { Options } from "./options.js";

export type { Options };

/** Compiles imported `.eql` files. */
export const eigenql: (options?: Options) => Plugin = createEsbuildPlugin(factory);

export default eigenql;
