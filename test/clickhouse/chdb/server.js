// Puts ClickHouse's HTTP interface in front of chdb, an embedded ClickHouse, and prints the addresses.
//
// chdb has no cluster, so two databases stand for the shards of the cluster `c`, each behind a port of its own:
// `cluster(…)` becomes `merge(…)` over both, and `system.clusters` a table. All other SQL runs as it was sent.

import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { Session } from "chdb";

const [folder] = process.argv.slice(2);
const session = new Session(join(folder, "data"));
const NOT_SETTINGS = ["query", "query_id", "wait_end_of_query", "max_execution_time"];
const databases = ["shard0", "shard1"];
let applied = "";
let current;

async function answer(url, body, database) {
  const settings = [...url.searchParams].filter(([name]) => !NOT_SETTINGS.includes(name));
  const wanted = settings.map(([name, value]) => `${name} = '${value}'`).join(", ");
  if (wanted && wanted !== applied) session.query(`SET ${wanted}`);
  applied = wanted || applied;
  if (database !== current) session.query(`USE ${database}`);
  current = database;
  let text = url.searchParams.get("query") ?? body.toString();
  if (url.searchParams.has("query")) {
    writeFileSync(join(folder, "rows"), body);
    text = text.replace(/ FORMAT RowBinary$/, ` FROM INFILE '${join(folder, "rows")}'$&`);
  }
  const statement = text
    .replaceAll(/\bcluster\('c', 'shard\d', '(\w+)'\)/g, "merge(REGEXP('^shard'), '^$1$$')")
    .replace("FROM system.clusters", "FROM clusters");
  const result = await session.queryAsync(statement, { format: "TSV" });
  return Buffer.from(result.bytes());
}

// A session runs one statement at a time.
let queue = Promise.resolve();
const servers = databases.map((database) =>
  createServer({ keepAliveTimeout: 600_000 }, async (request, response) => {
    const body = await buffer(request);
    queue = queue
      .then(() => answer(new URL(request.url, "http://127.0.0.1"), body, database))
      .then(
        (bytes) => response.end(bytes),
        (error) => response.writeHead(500).end(error.message.replace(/^.*?(?=Code: \d)/s, "")),
      );
  }).listen(0, "127.0.0.1"),
);
await Promise.all(servers.map((server) => once(server, "listening")));
const ports = servers.map((server) => server.address().port);
for (const [own, database] of databases.entries()) {
  const rows = ports.map((port, i) => `('c', ${i + 1}, '127.0.0.1', ${port}, ${Number(i === own)})`);
  session.query(`CREATE DATABASE ${database} ENGINE = Atomic`);
  session.query(
    `CREATE VIEW ${database}.clusters AS SELECT * FROM values('cluster String, shard_num UInt8, host_name String, port UInt16, is_local UInt8', ${rows})`,
  );
}
console.log(`http://127.0.0.1:${ports[0]}`);
process.stdin.resume().on("end", () => process.exit());
