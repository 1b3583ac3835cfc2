// Finds a cluster's shards. Each is spoken to directly, so that nothing needs ZooKeeper or `ON CLUSTER`.

import { quote } from "../../../runtime/errors.js";
import { notSupported, wrongArgument } from "../errors.js";
import { fromWtf8 } from "../layout/encoding.js";
import { column, Name, utf8 } from "../sql/expressions.js";
import { isAmong } from "../sql/functions.js";
import { sql } from "../sql/print.js";
import { type Credentials, Server, type Settings } from "./server.js";

export interface ConnectOptions extends Credentials {
  /** The HTTP interface of one server, such as `http://db1:8123`. */
  readonly url: string | URL;
  /** A cluster among that server's `remote_servers`. Without it, the server works alone. */
  readonly cluster?: string;
  /** Every shard's HTTP interface, in the cluster's order, if they cannot be told from `url`. */
  readonly shards?: readonly (string | URL)[];
  /** How long a server may take to show that it is alive; 30 seconds by default. */
  readonly responseTimeoutMs?: number;
}

const RESPONSE_TIMEOUT_MS = 30_000;
const SPILL_BYTES = 2 ** 30;
/** For a server that has no limit at all, and would be killed for lack of memory. */
const QUERY_MEMORY_BYTES = 8 * 2 ** 30;

/** Each is sent only to a server that lists it in `system.settings`. */
const SETTINGS: Settings = {
  // A profile must not turn a fault or a limit into a partial answer.
  skip_unavailable_shards: 0,
  ...Object.fromEntries(
    ["read", "group_by", "sort", "result", "timeout", "set", "join", "transfer", "distinct"].map((what) => [
      `${what}_overflow_mode`,
      "throw",
    ]),
  ),
  use_query_cache: 0,
  async_insert: 0,
  // The translation relies on these.
  join_use_nulls: 0,
  empty_result_for_aggregation_by_empty_set: 0,
  aggregate_functions_null_for_empty: 0,
  distributed_group_by_no_merge: 0,
  compile_expressions: 0,
  optimize_arithmetic_operations_in_aggregate_functions: 0,
  enable_optimize_predicate_expression: 0,
  allow_push_predicate_ast_for_distributed_subqueries: 0,
  // A query may be 4 MiB, and its SQL is longer.
  max_query_size: 2 ** 30,
  max_ast_elements: 10 ** 8,
  max_expanded_ast_elements: 10 ** 8,
  max_ast_depth: 10 ** 4,
  max_parser_depth: 10 ** 4,
  max_subquery_depth: 10 ** 3,
  max_table_size_to_drop: 0,
};

function urlOf(given: unknown, option: string): URL {
  const text = given instanceof URL ? given.href : given;
  // The text is not repeated, since it may hold a password.
  const url = typeof text === "string" && URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || !["http:", "https:"].includes(url.protocol))
    throw wrongArgument(`${option} must be an http: or https: URL, such as http://localhost:8123.`);
  if (url.username || url.password || url.search) {
    const help = "Set CLICKHOUSE_USER, CLICKHOUSE_PASSWORD and CLICKHOUSE_DATABASE, or pass them to `connect`.";
    throw wrongArgument(`${option} may hold no user, password or query string.`, help);
  }
  return url;
}

async function configure(server: Server, cluster: string | undefined, shard: number): Promise<void> {
  const defaults = { max_bytes_before_external_group_by: SPILL_BYTES, max_bytes_before_external_sort: SPILL_BYTES };
  const names = [...Object.keys(SETTINGS), ...Object.keys(defaults), "max_memory_usage"];
  const isWanted = isAmong(column(new Name("name"), "String"), names.map(utf8));
  const rows = await server.rows(
    sql`SELECT name, value, currentDatabase(), version() FROM system.settings WHERE ${isWanted}`,
    4,
  );
  if (rows.length === 0) throw server.fault("server_error", "does not answer as ClickHouse does.");
  const [[, , database, version]] = rows;
  // Later versions bound the memory of the whole server.
  const unlessSet: Settings = {
    ...defaults,
    ...(Number.parseInt(version, 10) < 21 && { max_memory_usage: QUERY_MEMORY_BYTES }),
  };
  for (const [name, value] of rows) {
    const wanted = SETTINGS[name] ?? (value === "0" ? unlessSet[name] : undefined);
    if (wanted !== undefined && String(wanted) !== value) server.settings[name] = wanted;
  }
  server.site = { cluster, shard, database: fromWtf8(database) };
}

interface Member {
  readonly host: string;
  /** For ClickHouse's own protocol. */
  readonly port: number;
  readonly isLocal: boolean;
}

async function membersOf(server: Server, cluster: string): Promise<Member[]> {
  const rows = await server.rows(
    sql`SELECT toString(shard_num), host_name, toString(port), toString(is_local) FROM system.clusters WHERE cluster = ${utf8(cluster)} ORDER BY shard_num`,
    4,
  );
  if (rows.length === 0)
    throw wrongArgument(`${server.label} has no cluster ${quote(cluster)} among its \`remote_servers\`.`);
  if (new Set(rows.map(([shard]) => shard)).size < rows.length)
    throw notSupported(
      `A cluster with replicas, as ${quote(cluster)} is,`,
      "Define one with a single server for each shard.",
    );
  return rows.map(([, host, port, isLocal]) => ({ host, port: Number(port), isLocal: isLocal === "1" }));
}

const LIST_SHARDS = "List every shard's URL in the cluster's order, with `shards` or `--shard`.";

/** A cluster lists only native ports. Each HTTP port is guessed to have the same offset from it as on `entry`. */
function urlsOf(members: readonly Member[], entry: Server): URL[] {
  const local = members.find(({ isLocal }) => isLocal);
  if (local === undefined) throw wrongArgument(`${entry.label} is not a shard of the cluster.`, LIST_SHARDS);
  const httpPort = Number(entry.url.port || (entry.url.protocol === "https:" ? 443 : 80));
  return members.map((member) => {
    const host = member.host.includes(":") && !member.host.startsWith("[") ? `[${member.host}]` : member.host;
    const guess = `${entry.url.protocol}//${host}:${httpPort + member.port - local.port}`;
    if (member === local) return entry.url;
    if (URL.canParse(guess)) return new URL(guess);
    throw wrongArgument(`The HTTP port of ${quote(member.host)} cannot be told.`, LIST_SHARDS);
  });
}

function checkOptions(options: ConnectOptions): void {
  if (typeof options !== "object" || options === null) throw wrongArgument("`connect` takes an object with a `url`.");
  for (const name of ["cluster", "username", "password", "database"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "string")
      throw wrongArgument(`The option \`${name}\` must be a string.`);
  }
  const { shards, cluster, responseTimeoutMs = RESPONSE_TIMEOUT_MS } = options;
  if (shards !== undefined && (!Array.isArray(shards) || cluster === undefined))
    throw wrongArgument("Shards must be given as a list of URLs, and with a cluster.");
  if (!Number.isInteger(responseTimeoutMs) || responseTimeoutMs < 1 || responseTimeoutMs >= 2 ** 31)
    throw wrongArgument("The option `responseTimeoutMs` must be a whole number from 1.");
}

/** The shards in order. Each server is checked to be the shard at its position in the cluster. */
export async function discover(options: ConnectOptions): Promise<Server[]> {
  checkOptions(options);
  const { cluster, responseTimeoutMs = RESPONSE_TIMEOUT_MS } = options;
  const {
    username = process.env.CLICKHOUSE_USER,
    password = process.env.CLICKHOUSE_PASSWORD,
    database = process.env.CLICKHOUSE_DATABASE,
  } = options;
  const listed = options.shards?.map((url) => urlOf(url, "A shard's address"));
  const serverAt = (url: URL): Server => new Server(url, { username, password, database }, responseTimeoutMs);
  const entry = serverAt(urlOf(options.url, "The server's address"));
  let shards = [entry];
  try {
    if (cluster !== undefined) {
      const members = await membersOf(entry, cluster).finally(() => entry.close());
      if (listed && listed.length !== members.length)
        throw wrongArgument(`The cluster has ${members.length} shards, not ${listed.length}.`, LIST_SHARDS);
      shards = (listed ?? urlsOf(members, entry)).map(serverAt);
    }
    await Promise.all(
      shards.map(async (server, shard) => {
        server.site = { cluster, shard, database: "" };
        await configure(server, cluster, shard);
        if (cluster === undefined) return;
        const members = await membersOf(server, cluster);
        if (members.length !== shards.length || !members[shard].isLocal)
          throw wrongArgument(`${server.label} does not take itself for that shard.`, LIST_SHARDS);
      }),
    );
    return shards;
  } catch (error) {
    await Promise.all(shards.map((server) => server.close()));
    throw error;
  }
}
