import { mkdirSync, writeFileSync } from "node:fs";
import { emit } from "eigenql";

// Inside this package, so that the modules' import of eigenql resolves.
const folder = new URL("../.emitted/", import.meta.url);

export function emitAll(sources) {
  mkdirSync(folder, { recursive: true });
  const urls = {};
  for (const [name, source] of Object.entries(sources)) {
    const filename = `${name.replace(/\W+/g, "-")}.eql`;
    urls[name] = new URL(`${filename}.js`, folder);
    writeFileSync(urls[name], emit(source, { filename }).code);
  }
  return urls;
}
