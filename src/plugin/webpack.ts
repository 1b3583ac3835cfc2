import { createWebpackPlugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import { factory } from "./factory.js";
import type { Options } from "./options.js";

export type { Options };

/** Compiles imported `.eql` files. */
export const eigenql: (options?: Options) => WebpackPluginInstance = createWebpackPlugin(factory);

export default eigenql;
