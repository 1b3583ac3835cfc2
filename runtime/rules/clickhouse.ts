export const CLICKHOUSE_RULES = {
  not_supported: {
    meaning: "A back end cannot give exactly the language's answer to this, so it gives none.",
    help: "See the ClickHouse page for what runs there, or run the query in memory.",
  },
  shard_unavailable: {
    meaning: "A ClickHouse server cannot be reached, or stopped answering.",
    help: "Bring it back and run the query again. Every shard is needed.",
  },
  server_error: {
    meaning: "A ClickHouse server refused a statement, or the user and password.",
    help: "The message has the server's own words.",
  },
  unknown_layer: {
    meaning: "No layer of that name was pushed to the ClickHouse server.",
    help: "Check the name, the database and the cluster, or push it with `eigenql push`.",
  },
};
