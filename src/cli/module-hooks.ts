// Node's loader hooks for a compiled module that the command line runs.
import type { LoadHook, ResolveHook } from "../files/hooks.js";
import { isModuleName } from "../files/query-names.js";

/** Gives a compiled module this copy of eigenql, whose layers it must work on, wherever the module lies. */
export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier, /^eigenql(\/|$)/.test(specifier) ? { ...context, parentURL: import.meta.url } : context);

/** A compiled module is an ES module whatever the nearest package.json says. */
export const load: LoadHook = (url, context, next) =>
  next(url, isModuleName(url) ? { ...context, format: "module" } : context);
