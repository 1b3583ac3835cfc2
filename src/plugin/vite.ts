import { createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import { factory } from "./factory.js";
import type { Options } from "./options.js";

export type { Options };

/** Compiles imported `.eql` files. */
export const eigenql: (options?: Options) => Plugin = createVitePlugin(factory);

export default eigenql;
