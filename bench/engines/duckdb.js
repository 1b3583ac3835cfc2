// DuckDB, in memory, default threads: appender load, integer keys, indexes on keys, ANALYZE, prepared statements.
import { DuckDBInstance } from "@duckdb/node-api";
import { toTables } from "../lib/tables.js";

const APPEND = { INTEGER: "appendInteger", DOUBLE: "appendDouble", TEXT: "appendVarchar" };

async function prepareQuery(db, { sql, keys, values }) {
  if (!keys && !values) {
    // Large results reach JS faster as one JSON string than through getRows().
    const json = await db.prepare(`SELECT to_json(list(t))::VARCHAR FROM (${sql}) t`);
    return async () => JSON.parse((await json.runAndReadAll()).getRows()[0][0]) ?? [];
  }
  const statement = await db.prepare(sql);
  return async (key) => {
    if (keys) statement.bindVarchar(1, key);
    return (await statement.runAndReadAll()).getRows();
  };
}

/** These are planned anew each time, because a good plan depends on how large the tables have grown. */
async function prepareRounds(db, { sql, rounds: { create, start, round, pending } }) {
  await db.run(create.join(";"));
  const rowsOf = async (query) => (await db.runAndReadAll(query)).getRows();
  return async () => {
    await db.run(start.join(";"));
    while ((await rowsOf(pending))[0][0] > 0) await db.run(round.join(";"));
    return rowsOf(sql);
  };
}

const OPTIONS = { autoinstall_known_extensions: "false" };

export const connect = async (path) => (await DuckDBInstance.create(path, OPTIONS)).connect();

/** Makes a database's file, with what `fill` puts in it. */
export async function createFile(path, fill) {
  const instance = await DuckDBInstance.create(path, OPTIONS);
  const db = await instance.connect();
  await fill(db);
  await db.run("CHECKPOINT");
  db.closeSync();
  instance.closeSync();
}

const querying = (db) => ({
  prepare: (_name, workload) => (workload.rounds ? prepareRounds : prepareQuery)(db, workload),
});

async function fill(db, text) {
  for (const [name, { columns, rows }] of Object.entries(toTables(text))) {
    await db.run(
      `CREATE TABLE ${name} (${Object.entries(columns).map(([column, type]) => `${column} ${type} NOT NULL`)})`,
    );
    const appender = await db.createAppender(name);
    const methods = Object.values(columns).map((type) => APPEND[type]);
    for (const row of rows) {
      for (let i = 0; i < row.length; i++) appender[methods[i]](row[i]);
      appender.endRow();
    }
    appender.closeSync();
    for (const key of columns.id ? ["id", "iri"] : [])
      await db.run(`CREATE UNIQUE INDEX ${name}_${key} ON ${name} (${key})`);
  }
  await db.run("ANALYZE");
}

export async function load(text) {
  const db = await connect(":memory:");
  await fill(db, text);
  return querying(db);
}

export const save = (text, path) => createFile(path, (db) => fill(db, text));

export const open = async (path) => querying(await connect(path));
