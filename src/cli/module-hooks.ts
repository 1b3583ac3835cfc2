import type { ResolveHook } from "node:module";
import { isModuleName } from "../files/query-names.js";

/**
 * Gives a compiled module this copy of eigenql, whose layers it must work on, wherever the module lies.
 * It is also an ES module whatever the nearest package.json says.
 */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (/^eigenql(\/|$)/.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  const resolved = await next(specifier, context);
  return isModuleName(resolved.url) ? { ...resolved, format: "module" } : resolved;
};
