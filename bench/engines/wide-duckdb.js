// DuckDB on the wide workloads, with all its threads. It reads a file of JSON Lines for each table.
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { connect, createFile } from "./duckdb.js";

const replaceTable = (table, sql) => `CREATE OR REPLACE TEMP TABLE ${table} AS ${sql}`;

/** A rule once for each of its recursive atoms, with that one reading only the last round's tuples. */
const variantsOf = (rule) =>
  [...rule.matchAll(/\{\w+\}/g)].map(({ index }) =>
    rule.replace(/\{(\w+)\}/g, (_, name, at) => `${at === index ? "new" : "all"}_${name}`),
  );

/** The statements of semi-naive evaluation. Each relation is `[columns, base, ...rules]`. */
function roundsOf(fixpoint) {
  const relations = Object.entries(fixpoint).map(([name, [columns, base, ...rules]]) => ({
    name,
    columns,
    base,
    rules,
  }));
  const start = relations.flatMap(({ name, columns, base }) => [
    replaceTable(`all_${name}`, `FROM (${base}) x(${columns})`),
    replaceTable(`new_${name}`, `FROM all_${name}`),
  ]);
  const derive = relations.map(({ name, columns, rules }) => {
    const derived = `(${rules.flatMap(variantsOf).join(" UNION ALL ")}) x(${columns})`;
    return replaceTable(`next_${name}`, `SELECT DISTINCT * FROM ${derived} ANTI JOIN all_${name} USING (${columns})`);
  });
  const advance = relations.flatMap(({ name }) => [
    `INSERT INTO all_${name} FROM next_${name}`,
    `DROP TABLE new_${name}`,
    `ALTER TABLE next_${name} RENAME TO new_${name}`,
  ]);
  const pending = `SELECT ${relations.map(({ name }) => `(SELECT count(*) FROM new_${name})`).join(" + ")}`;
  return { start: start.join(";"), round: [...derive, ...advance].join(";"), pending };
}

function querying(db) {
  const rowsOf = async (sql) => (await db.runAndReadAll(sql)).getRows();
  async function solve({ start, round, pending }, sql) {
    await db.run(start);
    while ((await rowsOf(pending))[0][0] > 0) await db.run(round);
    return rowsOf(sql);
  }
  return {
    async prepare({ sql, fixpoint, params, unprepared }) {
      if (fixpoint) return { call: () => solve(roundsOf(fixpoint), sql) };
      // DuckDB 1.5.6 fails with an internal error on the second run of a prepared inequality join.
      if (unprepared) return { call: () => rowsOf(sql) };
      const statement = await db.prepare(sql);
      return {
        async call(values) {
          if (params) statement.bind(values);
          return (await statement.runAndReadAll()).getRows();
        },
        callForManyRows: async () =>
          JSON.parse((await rowsOf(`SELECT to_json(list(t))::VARCHAR FROM (${sql}) t`))[0][0]),
      };
    },
  };
}

const fill = (db, folder) => db.run(readFileSync(join(folder, "load.sql"), "utf8"));

export async function load(folder) {
  const db = await connect(":memory:");
  await fill(db, folder);
  return querying(db);
}

export async function save(folder, path) {
  const draft = `${path}.${process.pid}`;
  await createFile(draft, (db) => fill(db, folder));
  renameSync(draft, path);
}

export const open = async (path) => querying(await connect(path));
