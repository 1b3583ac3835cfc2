import { dropTable, killJob } from "../cluster/job.js";
import type { Server } from "../cluster/server.js";
import { sql } from "../sql/print.js";
import { type Catalogue, currentOf } from "./catalogue.js";
import { tableOf } from "./tables.js";

/** A live job's heartbeat recreates a table far more often than this. */
export const ABANDONED_AFTER_MS = 600_000;

interface Found {
  readonly server: Server;
  readonly job: string;
  readonly suffix: string;
  readonly ageMs: number;
}

async function tablesOn(server: Server): Promise<Found[]> {
  const rows = await server.rows(
    sql`SELECT name, toString(now() - metadata_modification_time) FROM system.tables WHERE database = currentDatabase() AND startsWith(name, 'eigenql_')`,
    2,
  );
  return rows.flatMap(([name, seconds]) => {
    const [, job, suffix] = /^eigenql_([0-9a-f]{16})_([a-z0-9_]+)$/.exec(name) ?? [];
    return job === undefined ? [] : [{ server, job, suffix, ageMs: Math.max(0, Number(seconds)) * 1000 }];
  });
}

/** Drops the layers that were replaced or dropped, and the tables of jobs with no sign of life. Returns how many. */
export async function sweep(shards: readonly Server[], catalogue: Catalogue, olderThanMs: number): Promise<number> {
  const tables = (await Promise.all(shards.map(tablesOn))).flat();
  // Read after the tables, so that every layer among them is in it.
  const entries = await catalogue.entries();
  const current = new Set(currentOf(entries).map(({ job }) => job));
  const known = new Set(entries.map(({ job }) => job));
  const published = new Set(entries.filter(({ state }) => state === "published").map(({ job }) => job));
  const alive = new Set(tables.filter(({ ageMs }) => ageMs < olderThanMs).map(({ job }) => job));

  const isGarbage = ({ job, suffix }: Found): boolean => {
    if (!/^(resources|manifest)/.test(suffix)) return !alive.has(job);
    // A layer that this catalogue does not know belongs to another cluster on the same servers.
    return published.has(job) ? !current.has(job) : known.has(job) && !alive.has(job);
  };
  const garbage = tables.filter(isGarbage);
  await Promise.all(
    shards.map(async (server) => {
      const own = garbage.filter((table) => table.server === server);
      for (const job of new Set(own.map((table) => table.job))) if (!alive.has(job)) await server.send(killJob(job));
      for (const { job, suffix } of own) await server.send(dropTable(tableOf(job, suffix)));
    }),
  );
  return garbage.length;
}
