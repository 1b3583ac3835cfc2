import type { Plugin } from "rollup";
import { createRollupPlugin } from "unplugin";
import { factory } from "./factory.js";
import type { Options } from "./options.js";

export type { Options };

/** Compiles imported `.eql` files. */
export const eigenql: (options?: Options) => Plugin = createRollupPlugin(factory);

export default eigenql;
