import { basename, resolve } from "node:path";
import { watch } from "chokidar";
import type { Layer } from "../index.js";
import { type BuildOptions, build } from "./build.js";
import { loadLayers } from "./inputs.js";
import { isQueryName, isSkipped } from "./query-files.js";
import { reporting } from "./report.js";
import { say } from "./terminal.js";

/** An editor's save is several events. The watcher drops those that follow another within 50 ms. */
const SETTLE_MS = 80;

/** Builds now and after every change, until the process is stopped. */
export function buildOnChange(paths: readonly string[], options: BuildOptions): Promise<never> {
  const schemaPaths = options.schema ?? [];
  const schemaFiles = new Set(schemaPaths.map((path) => resolve(path)));
  const named = new Set([...schemaFiles, ...paths.map((path) => resolve(path))]);
  let schema: Promise<Layer | undefined> | undefined;
  let builds = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  const rebuild = async (): Promise<void> => {
    schema ??= loadLayers(schemaPaths);
    await reporting({}, async () => build(paths, await schema, options));
    say("Watching for changes.");
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      builds = builds.then(rebuild);
    }, SETTLE_MS);
  };

  return new Promise((_, reject) => {
    watch([...named], {
      ignoreInitial: true,
      ignored: (path, stats) =>
        stats !== undefined &&
        !named.has(path) &&
        (isSkipped(basename(path)) || (stats.isFile() && !isQueryName(path))),
    })
      .on("ready", schedule)
      .on("all", (_event, path) => {
        if (schemaFiles.has(path)) schema = undefined;
        if (named.has(path) || isQueryName(path)) schedule();
      })
      .on("error", reject);
  });
}
