import type { WebpackPluginInstance } from "webpack";
import type { Options } from "./options.js";
import { plugins } from "./plugins.js";

export type { Options };

/** Compiles imported `.eql` files. */
export const eigenql: (options?: Options) => WebpackPluginInstance = plugins.webpack;

export default eigenql;
