import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

/** Emits with this version, or with the one in `packageFolder`. The modules go where their import of eigenql finds that. */
export async function emitAll(sources, packageFolder) {
  const base = packageFolder ? pathToFileURL(`${packageFolder}/`) : new URL("../", import.meta.url);
  const { emit } = await import(packageFolder ? new URL("dist/src/index.js", base) : "eigenql");
  const folder = new URL(".emitted/", base);
  mkdirSync(folder, { recursive: true });
  const urls = {};
  for (const [name, source] of Object.entries(sources)) {
    const filename = `${name.replace(/\W+/g, "-")}.eql`;
    urls[name] = new URL(`${filename}.js`, folder);
    writeFileSync(urls[name], emit(source, { filename }).code);
  }
  return urls;
}
