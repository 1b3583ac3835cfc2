import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { probe } from "./probe.js";

/** The path of a data set as Eigon-JSON. Its name holds a hash of the generators, so an edit never meets stale data. */
export function dataFile(name, scale) {
  const sources = new URL("../datasets/", import.meta.url);
  const hash = createHash("sha1");
  for (const file of readdirSync(sources).sort()) hash.update(readFileSync(new URL(file, sources)));
  const path = join(tmpdir(), "eigenql-bench", `${name}-${scale}-${hash.digest("hex").slice(0, 8)}.json`);
  if (!existsSync(path)) probe("datasets/index.js", "write", name, scale, path);
  return path;
}
