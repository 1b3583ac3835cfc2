import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { interpret } from "eigenql";
import { connect } from "eigenql/clickhouse";
import { compareEngines } from "eigenql/testing";
import { afterAll, beforeAll, describe } from "vitest";
import { startCluster } from "./cluster.js";

const { CLICKHOUSE_SERVER, CHDB } = process.env;

/** The tests make and drop thousands of tables, each of which a server syncs to its disk. Memory is far quicker. */
function dataFolder() {
  const { bavail, bsize } = existsSync("/dev/shm") ? statfsSync("/dev/shm") : {};
  return bavail * bsize > 2 ** 31 ? "/dev/shm" : tmpdir();
}

async function startChdb(isAlone) {
  const folder = mkdtempSync(join(dataFolder(), "eigenql-chdb-"));
  const script = fileURLToPath(new URL("chdb/server.js", import.meta.url));
  const child = spawn(process.execPath, [script, folder], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(child.stdout, "data"), exited]);
  if (child.exitCode !== null)
    throw new Error("chdb did not start. Install it with `npm install --prefix test/clickhouse/chdb`.");
  const stop = async () => {
    child.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true });
  };
  return { options: { url: String(line).trim(), cluster: isAlone ? undefined : "c" }, stop };
}

function suite(name, isOn, start, define) {
  describe.runIf(isOn)(name, () => {
    const context = {};
    beforeAll(async () => {
      Object.assign(context, await start());
      context.db = await connect(context.options);
    });
    afterAll(async () => {
      await context.db?.close();
      await context.stop?.();
    });
    define(context);
  });
}

/** Tests on servers of their own. `define` gets an object that will hold `db`, `options` and `shards`. */
export const onShards = (name, define, profile) =>
  suite(
    `${name} on two ClickHouse shards (needs CLICKHOUSE_SERVER)`,
    CLICKHOUSE_SERVER,
    () => startCluster(CLICKHOUSE_SERVER, dataFolder(), { max_memory_usage: 2 ** 30, ...profile }),
    define,
  );

/** With `isChdbAlone`, chdb is a single server and not two shards. */
export function onBoth(name, define, { isChdbAlone = false } = {}) {
  onShards(name, (context) => define(context, "shards"));
  suite(
    `${name} on chdb (needs CHDB)`,
    CHDB,
    () => startChdb(isChdbAlone),
    (context) => define(context, "chdb"),
  );
}

/** Compares a query on a pushed layer with the interpreter on the same resources. */
export function compareOn(remote, layer, source, { without, ...options } = {}) {
  const compiled = {
    fingerprint: interpret(source).fingerprint,
    async: (_, params, { timeoutMs }) => remote.query(source, params, { timeoutMs, without, maxRounds: 400 }),
  };
  return compareEngines(source, layer, { ...options, compiled });
}

/** A tree of people, in which each has three reports. */
export function* people(count) {
  for (let i = 0; i < count; i++) {
    yield {
      "@id": `p${i}`,
      "urn:eigenius:core:is_a": ["t:Person"],
      age: i % 50,
      ...(i > 0 && { boss: `p${Math.floor((i - 1) / 3)}` }),
    };
  }
}

/** The rule that a promise rejects with. */
export const ruleOf = (promise) =>
  promise.then(
    () => "no error",
    (error) => error.rule ?? error,
  );
