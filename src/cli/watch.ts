import type { Stats } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { watch } from "chokidar";
import { isQueryName } from "../files/query-names.js";
import { isSkipped } from "../files/read.js";
import { isDataName } from "../import/formats.js";
import type { Layer } from "../index.js";
import { type BuildOptions, build } from "./build.js";
import { loadLayers } from "./layers.js";
import { reporting } from "./report.js";
import { say } from "./terminal.js";

/** An editor's save is several events. The watcher drops those that follow another within 50 ms. */
const DEBOUNCE_MS = 80;

/** Builds now and after every change, until the process is stopped. */
export function buildOnChange(paths: readonly string[], options: BuildOptions): Promise<never> {
  const schemaPaths = options.schema ?? [];
  const schemaFiles = new Set(schemaPaths.map((path) => resolve(path)));
  const named = new Set([...schemaFiles, ...paths.map((path) => resolve(path))]);
  let schema: Promise<Layer | undefined> | undefined;
  let builds = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  const rebuild = async (): Promise<void> => {
    schema ??= loadLayers(schemaPaths, options);
    await reporting({}, async () => build(paths, await schema, options));
    say("Watching for changes.");
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      builds = builds.then(rebuild);
    }, DEBOUNCE_MS);
  };

  const isSchema = (path: string): boolean =>
    schemaFiles.has(path) || (isDataName(path) && [...schemaFiles].some((folder) => path.startsWith(folder + sep)));
  const isWanted = (path: string): boolean => isQueryName(path) || isSchema(path);
  const isIgnored = (path: string, stats?: Stats): boolean =>
    stats !== undefined && !named.has(path) && (isSkipped(basename(path)) || (stats.isFile() && !isWanted(path)));

  return new Promise((_, reject) => {
    const start = (): void => {
      const watcher = watch([...named], { ignoreInitial: true, ignored: isIgnored });
      watcher.on("error", reject).on("ready", () => {
        schema = undefined;
        schedule();
      });
      watcher.on("all", (event, path) => {
        if (isSchema(path)) schema = undefined;
        if (named.has(path) || isWanted(path)) schedule();
        // A watcher forgets a named path that is removed, as by a change of branch. A new one waits for its return.
        if (named.has(path) && event.startsWith("unlink")) watcher.close().then(start, reject);
      });
    };
    start();
  });
}
