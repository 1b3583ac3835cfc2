// better-sqlite3, in memory: integer keys, covering indexes, ANALYZE, prepared statements, rows as arrays.
import Database from "better-sqlite3";
import { toTables } from "../lib/tables.js";

const INDEXES = {
  orders: ["day, quantity, iri", "customer, product, quantity, iri", "product, quantity, iri"],
  customer: ["country, name"],
  synset: ["class, iri, lemma"],
  hypernym: ["dst, src"],
  part_of: ["dst, src"],
  edge: ["dst, src"],
  copies: ["source, target"],
  loads: ["base, field, target"],
  stores: ["base, field, source", "source, base, field"],
};

function createIndexes(db, table, indexes) {
  for (const [i, columns] of indexes.entries()) db.exec(`CREATE INDEX ${table}_${i} ON ${table} (${columns})`);
}

function prepareQuery(db, { sql, keys, values }) {
  const statement = db.prepare(sql).raw();
  if (keys) return (key) => statement.all(key);
  if (values) return () => statement.all();
  // Large results reach JS faster as one JSON string than row by row.
  const columns = statement.columns().map(({ name }) => name);
  const json = db.prepare(`SELECT json_group_array(json_array(${columns})) FROM (${sql})`).pluck();
  return () => JSON.parse(json.get());
}

function prepareRounds(db, workload) {
  const { create, indexes, start, round, pending } = workload.rounds;
  db.exec(create.join(";"));
  for (const table in indexes) createIndexes(db, table, indexes[table]);
  const [first, next] = [start, round].map((statements) => statements.map((sql) => db.prepare(sql)));
  const countPending = db.prepare(pending).pluck();
  const query = prepareQuery(db, workload);
  return db.transaction(() => {
    for (const statement of first) statement.run();
    while (countPending.get() > 0) for (const statement of next) statement.run();
    return query();
  });
}

const querying = (db) => ({
  db,
  prepare: (_name, workload) => (workload.rounds ? prepareRounds : prepareQuery)(db, workload),
});

function create(path, text) {
  const db = new Database(path);
  db.exec("PRAGMA journal_mode = OFF; PRAGMA temp_store = MEMORY; PRAGMA cache_size = -1000000; BEGIN");
  for (const [name, { columns, rows }] of Object.entries(toTables(text))) {
    const fields = Object.entries(columns).map(([column, type]) => `${column} ${type} NOT NULL`);
    const key = columns.id ? "id" : Object.keys(columns);
    db.exec(`CREATE TABLE ${name} (${fields}, PRIMARY KEY (${key})) ${columns.id ? "" : "WITHOUT ROWID"}`);
    const insert = db.prepare(`INSERT INTO ${name} VALUES (${fields.map(() => "?")})`);
    for (const row of rows) insert.run(row);
    if (columns.iri) db.exec(`CREATE UNIQUE INDEX ${name}_iri ON ${name} (iri)`);
    createIndexes(db, name, INDEXES[name] ?? []);
  }
  db.exec("COMMIT; ANALYZE");
  return db;
}

export const load = (text) => querying(create(":memory:", text));

export function save(text, path) {
  create(path, text).close();
}

export function open(path) {
  const db = new Database(path, { readonly: true });
  db.exec("PRAGMA temp_store = MEMORY; PRAGMA cache_size = -1000000");
  return querying(db);
}
