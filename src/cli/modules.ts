// Imports the user's JavaScript: a compiled query, or a host.
import { access, readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { accessFault, wrongFile } from "../files/faults.js";
import { addHooks } from "../files/hooks.js";
import type { Host, Query } from "../index.js";
import type { QuerySource } from "./report.js";

const HOST_EXPORTS = ["institutions", "components", "embedders"] as const;

async function importFile(file: string, help: string): Promise<Host & { default?: unknown }> {
  await access(file).catch((error) => Promise.reject(accessFault(file, "read", error)));
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    throw wrongFile(file, `The module does not load: ${String(error)}`, help);
  }
}

const isQuery = (value: unknown): value is Query =>
  typeof value === "function" && "fingerprint" in value && "async" in value;

/** The text that a module was compiled from, if its source map is beside it. */
async function originOf(file: string): Promise<QuerySource> {
  try {
    const map = JSON.parse(await readFile(`${file}.map`, "utf8"));
    const [url, source]: unknown[] = [map.sources[0], map.sourcesContent[0]];
    if (typeof url !== "string" || typeof source !== "string") return {};
    return { filename: decodeURIComponent(url.slice(url.lastIndexOf("/") + 1)), source };
  } catch {
    return {};
  }
}

export async function importQuery(file: string): Promise<QuerySource & { query: Query }> {
  addHooks(new URL("./module-hooks.js", import.meta.url));
  const help = "Name a module that `eigenql compile` wrote.";
  const { default: query } = await importFile(file, help);
  if (!isQuery(query)) throw wrongFile(file, "The module's default export is not a query.", help);
  return { query, ...(await originOf(file)) };
}

export async function importHost(file: string): Promise<Host> {
  const help = "A host is an ES module that exports `institutions`, `components` or `embedders`.";
  const module = await importFile(file, help);
  if (!HOST_EXPORTS.some((name) => module[name])) throw wrongFile(file, "The module exports no code to call.", help);
  const { institutions, components, embedders } = module;
  return { institutions, components, embedders };
}
