import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { probe } from "./probe.js";

/** Where generated data is kept between runs. */
export const CACHE = join(tmpdir(), "eigenql-bench");

/** A hash of the files at these paths in bench/, each a file or a folder. In a name, it keeps an edit from meeting stale data. */
export function hashOf(...paths) {
  const hash = createHash("sha1");
  for (const path of paths) {
    const url = new URL(`../${path}`, import.meta.url);
    const files = path.endsWith("/")
      ? readdirSync(url)
          .sort()
          .map((file) => new URL(file, url))
      : [url];
    for (const file of files) hash.update(readFileSync(file));
  }
  return hash.digest("hex").slice(0, 8);
}

/** The path of a data set as Eigon-JSON. */
export function dataFile(name, scale) {
  const path = join(CACHE, `${name}-${scale}-${hashOf("datasets/")}.json`);
  if (!existsSync(path)) probe("datasets/index.js", "write", name, scale, path);
  return path;
}

/** A snapshot is written anew when the code that writes it changes. */
export const snapshotVersion = () => hashOf("../dist/runtime/snapshot/");

/** The path of a data set in an engine's own kind of file. */
export function storedFile(engine, name, scale) {
  const json = dataFile(name, scale);
  const version = engine === "snapshot" ? snapshotVersion() : hashOf(`engines/${engine}.js`, "lib/tables.js");
  const path = json.replace(/\.json$/, `-${version}.${engine}`);
  if (!existsSync(path)) probe("probes/store.js", "store", engine, json, path);
  return path;
}
