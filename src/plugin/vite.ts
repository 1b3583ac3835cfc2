import type { Plugin } from "vite";
import type { Options } from "./options.js";
import { plugins } from "./plugins.js";

export type { Options };

/** Compiles imported `.eql` files. */
export const eigenql: (options?: Options) => Plugin = plugins.vite;

export default eigenql;
