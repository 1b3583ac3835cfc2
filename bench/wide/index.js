// Query shapes that were not written for this project. Each group has its own data, and `generate` gives that both as
// resources and as tables. A query has:
//   eql, sql:    its two texts
//   params:      sets of parameters; a time is the mean of one call for each
//   fixpoint:    rules that DuckDB must run in rounds before the SQL
//   unprepared:  set if DuckDB cannot run it twice as a prepared statement
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CACHE, hashOf, snapshotVersion } from "../lib/data.js";
import { probe } from "../lib/probe.js";
import * as datalog from "./datalog.js";
import * as job from "./job.js";
import * as shapes from "./shapes.js";
import * as social from "./social.js";
import * as tpch from "./tpch.js";

export const groups = { social, tpch, job, datalog, shapes };

export const wideWorkloads = Object.fromEntries(
  Object.entries(groups).flatMap(([dataset, { queries }]) =>
    Object.entries(queries).map(([name, query]) => [name, { ...query, dataset }]),
  ),
);

/** The folder of a group's data: `data.jsonl` for eigenql, and a file for each table with `load.sql` for DuckDB. */
export function wideFolder(group) {
  const folder = join(CACHE, `wide-${group}-${hashOf(`wide/${group}.js`, "wide/tools.js", "probes/wide-data.js")}`);
  if (!existsSync(join(folder, "load.sql"))) probe("probes/wide-data.js", "write", group, folder);
  return folder;
}

/** A group's data in the engine's own kind of file. */
export function wideFile(group, engine) {
  const folder = wideFolder(group);
  const path = join(folder, engine === "eigenql" ? `${snapshotVersion()}.eqlb` : "data.duckdb");
  if (!existsSync(path)) probe(`engines/wide-${engine}.js`, "save", folder, path);
  return path;
}
