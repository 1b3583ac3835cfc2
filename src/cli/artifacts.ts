import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join, relative, sep } from "node:path";
import { accessFault } from "../files/faults.js";
import { QUERY_FILE } from "../files/query-names.js";
import type { Emitted } from "../index.js";

/** A file that `eigenql compile` writes. */
export interface Artifact {
  readonly path: string;
  readonly text: string;
}

const urlOf = (path: string): string => path.split(sep).map(encodeURIComponent).join("/");

/**
 * `stem` ends in the query's extension. The module comes last, so that a tool that watches it finds the others up to
 * date.
 */
export function moduleArtifacts(stem: string, queryPath: string, { code, types, map }: Emitted): Artifact[] {
  const file = urlOf(basename(`${stem}.js`));
  const sources = [urlOf(relative(dirname(stem), queryPath))];
  return [
    { path: `${stem}.d.ts`, text: types },
    { path: `${stem}.js.map`, text: `${JSON.stringify({ ...map, file, sources })}\n` },
    { path: `${stem}.js`, text: `${code.trimEnd()}\n//# sourceMappingURL=${file}.map\n` },
  ];
}

/** Under the name that TypeScript looks for when the `.eql` file itself is imported. */
export const typesArtifact = (stem: string, { types }: Emitted): Artifact => ({
  path: stem.replace(QUERY_FILE, ".d$&.ts"),
  text: types,
});

/** The reverse of the two above: the stem of an output's path, or nothing for any other file. */
export function stemOf(path: string): string | undefined {
  const stem = path.replace(/\.d(\.\w+)\.ts$|\.(?:js|js\.map|d\.ts)$/, "$1");
  return stem !== path && QUERY_FILE.test(stem) ? stem : undefined;
}

/** The path of a module's query, according to the source map beside it. */
export async function mappedPath(module: string): Promise<string | undefined> {
  try {
    const { sources } = JSON.parse(await readFile(`${module}.map`, "utf8"));
    return join(dirname(module), decodeURIComponent(sources[0]));
  } catch {
    return undefined;
  }
}

/** Line endings do not count, since Git may have changed them. */
export async function stateOf({ path, text }: Artifact): Promise<"fresh" | "stale" | "missing"> {
  const found = await readFile(path, "utf8").catch(() => undefined);
  if (found === undefined) return "missing";
  return found.replaceAll("\r\n", "\n") === text ? "fresh" : "stale";
}

/** A reader sees the old file or the new one, never a part. */
export async function writeAtomically({ path, text }: Artifact): Promise<void> {
  const temporary = join(dirname(path), `.eigenql-${process.pid}.tmp`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(temporary, text);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary).catch(() => {});
    throw accessFault(path, "write", error);
  }
}
