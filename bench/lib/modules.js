import { readFileSync } from "node:fs";
import { probe } from "./probe.js";

export const querySource = (name) => readFileSync(new URL(`../queries/${name}.eql`, import.meta.url), "utf8");

/** Emits a module, with no schema, for each entry of `{ name: source }`. Returns `{ name: URL }`. */
export const emitModules = (sources) => probe("probes/emit.js", "emitAll", sources);

/** The same for files of queries/. */
export const emitQueries = (names) => emitModules(Object.fromEntries(names.map((name) => [name, querySource(name)])));
