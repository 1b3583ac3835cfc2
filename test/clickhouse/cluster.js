// Starts ClickHouse servers of its own on 127.0.0.1, as the cluster `c`. The scale benchmark uses this too.

import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";

export const PASSWORD = "s3cret-of-alice";

async function isFree(port) {
  const server = createServer().listen(port, "127.0.0.1");
  const free = await once(server, "listening").then(
    () => true,
    () => false,
  );
  if (free) await once(server.close(), "close");
  return free;
}

/** A run of free ports below those that the system hands out. */
async function freePorts(count) {
  for (;;) {
    const first = randomInt(20_000, 32_000);
    const ports = Array.from({ length: count }, (_, i) => first + i);
    if ((await Promise.all(ports.map(isFree))).every(Boolean)) return ports;
  }
}

const replica = (port) => `<replica><host>127.0.0.1</host><port>${port}</port></replica>`;

const user = (name, password) =>
  `<${name}><password>${password}</password><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></${name}>`;

const configuration = ({ folder, http, tcp, peers, profile }) => `<yandex>
  <logger><level>warning</level><log>${folder}/log</log></logger>
  <listen_host>127.0.0.1</listen_host><http_port>${http}</http_port><tcp_port>${tcp}</tcp_port>
  <path>${folder}/data/</path><tmp_path>${folder}/data/tmp/</tmp_path><mark_cache_size>100000000</mark_cache_size>
  <users_config>config.xml</users_config>
  <profiles><default>${Object.entries(profile)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join("")}</default></profiles>
  <quotas><default/></quotas>
  <users>${user("default", "")}${user("alice", PASSWORD)}</users>
  <query_log><database>system</database><table>query_log</table><flush_interval_milliseconds>60000</flush_interval_milliseconds></query_log>
  <remote_servers>
    <c>${peers.map((port) => `<shard>${replica(port)}</shard>`).join("")}</c>
    <replicated><shard>${peers.map(replica).join("")}</shard></replicated>
  </remote_servers>
</yandex>
`;

class Shard {
  constructor(command, settings) {
    this.command = command;
    this.folder = settings.folder;
    this.url = `http://127.0.0.1:${settings.http}`;
    mkdirSync(join(this.folder, "data"), { recursive: true });
    writeFileSync(join(this.folder, "config.xml"), configuration(settings));
  }

  async start() {
    const child = spawn(this.command, [`--config-file=${join(this.folder, "config.xml")}`], { stdio: "ignore" });
    await once(child, "spawn");
    this.process = child;
    while (!(await this.sql("SELECT 1").catch(() => false))) {
      if (!this.isRunning)
        throw new Error(`ClickHouse did not start:\n${readFileSync(join(this.folder, "log"), "utf8")}`);
      await delay(50);
    }
  }

  get isRunning() {
    return this.process?.exitCode === null && this.process.signalCode === null;
  }

  async kill() {
    if (this.isRunning && this.process.kill("SIGKILL")) await once(this.process, "exit");
  }

  /** The rows of a statement, each a list of texts. */
  async sql(text) {
    const response = await fetch(this.url, { method: "POST", body: text });
    const body = await response.text();
    if (!response.ok) throw new Error(body);
    return body
      .split("\n")
      .slice(0, -1)
      .map((line) => line.split("\t"));
  }
}

/** The servers keep their data under `parent`. `profile` holds the settings of their default profile. */
export async function startCluster(command, parent, profile = {}) {
  const count = 2;
  const root = mkdtempSync(join(parent, "eigenql-clickhouse-"));
  const ports = await freePorts(2 * count);
  const peers = ports.slice(count);
  const shards = peers.map(
    (tcp, i) => new Shard(command, { folder: join(root, `shard${i + 1}`), http: ports[i], tcp, peers, profile }),
  );
  const killAll = () => shards.forEach((shard) => void shard.process?.kill("SIGKILL"));
  process.once("exit", killAll);
  const stop = async () => {
    process.off("exit", killAll);
    await Promise.all(shards.map((shard) => shard.kill()));
    rmSync(root, { recursive: true });
  };
  await Promise.all(shards.map((shard) => shard.start())).catch(async (error) => {
    await stop();
    throw error;
  });
  return { options: { url: shards[0].url, cluster: "c" }, shards, stop };
}
