// Kuzu, in memory, default threads: COPY FROM CSV, node and rel tables, prepared statements, synchronous API.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import kuzu from "kuzu";
import { toTables } from "../lib/tables.js";
import { ANIMAL, DOG } from "../workloads.js";

const TYPES = { INTEGER: "INT32", DOUBLE: "DOUBLE", TEXT: "STRING" };
const LINKS = { hypernym: "synset", part_of: "synset", edge: "node" };
const ORDER = "(c:customer)<-[:of_customer]-(o:orders)-[:of_product]->(p:product)";

// SHORTEST yields each reachable pair once, but never (a, a); tc_random adds the nodes that lie on a cycle.
// same_gen and points_to cannot be written in Cypher.
const QUERIES = {
  scan_filter: `MATCH (o:orders) WHERE o.quantity > 10 AND o.day >= 100 AND o.day <= 199 RETURN o.iri, o.quantity, o.day`,
  join3: `MATCH ${ORDER} WHERE c.country = 'US' AND p.price > 100 RETURN o.iri, c.name, p.name, o.quantity`,
  group_by: `MATCH ${ORDER} RETURN c.country, p.category, count(*), sum(o.quantity)`,
  top10: `MATCH (o:orders)-[:of_product]->(p:product) RETURN o.iri, o.quantity * p.price AS amount ORDER BY amount DESC, o.iri LIMIT 10`,
  anti_shop: `MATCH (c:customer) WHERE NOT EXISTS { MATCH (c)<-[:of_customer]-(:orders) } RETURN c.iri, c.name`,
  point: `MATCH (o:orders {iri: $key})-[:of_customer]->(c:customer) RETURN c.name, o.quantity`,
  anti_wordnet: `MATCH (s:synset) WHERE s.class = 'Noun' AND NOT EXISTS { MATCH (s)<-[:hypernym]-(:synset) } RETURN s.iri, s.lemma`,
  ancestors: `MATCH (:synset {iri: '${DOG}'})-[:hypernym* SHORTEST]->(s:synset) RETURN s.iri, s.lemma`,
  descendants: `MATCH (:synset {iri: '${ANIMAL}'})<-[:hypernym* SHORTEST]-(s:synset) RETURN s.iri, s.lemma`,
  tc_wordnet: `MATCH (a:synset)-[:hypernym* SHORTEST]->(b:synset) RETURN count(*)`,
  tc_wordnet_rows: `MATCH (a:synset)-[:hypernym* SHORTEST]->(b:synset) RETURN a.iri, b.iri`,
  tc_random: `MATCH (a:node)-[:edge* SHORTEST]->(b:node) WITH a.id AS source, b.id AS target
    OPTIONAL MATCH (x:node)-[e:edge]->(y:node) WHERE x.id = target AND y.id = source
    WITH source, count(*) AS reached, count(y.id) AS back RETURN sum(reached + CASE WHEN back > 0 THEN 1 ELSE 0 END)`,
  tc_chain: `MATCH (a:node)-[:edge* SHORTEST]->(b:node) RETURN count(*)`,
  triangles: `MATCH (a:node)-[:edge]->(b:node)-[:edge]->(c:node), (a)-[:edge]->(c) RETURN count(*)`,
};

export function load(text) {
  const database = new kuzu.Database(":memory:");
  const db = new kuzu.Connection(database);
  const dir = mkdtempSync(join(tmpdir(), "eigenql-kuzu-"));
  const copy = (name, definition, rows) => {
    const file = join(dir, `${name}.csv`);
    const field = (v) => (typeof v === "string" ? `"${v.replaceAll('"', '""')}"` : v);
    writeFileSync(file, rows.map((row) => row.map(field).join(",")).join("\n"));
    db.querySync(`CREATE ${definition.startsWith("FROM") ? "REL" : "NODE"} TABLE ${name} (${definition})`);
    db.querySync(`COPY ${name} FROM '${file}' (header = false, auto_detect = false)`);
  };
  const tables = toTables(text);
  const iris = [];
  for (const [name, { columns, rows }] of Object.entries(tables)) {
    if (!columns.id) continue;
    for (const [id, iri] of rows) iris[id] = iri;
    copy(
      name,
      `${Object.entries(columns).map(([column, type]) => `${column} ${TYPES[type]}`)}, PRIMARY KEY (iri)`,
      rows,
    );
  }
  for (const [name, end] of Object.entries(LINKS)) {
    if (tables[name])
      copy(
        name,
        `FROM ${end} TO ${end}`,
        tables[name].rows.map(([a, b]) => [iris[a], iris[b]]),
      );
  }
  for (const [end, column] of tables.orders
    ? [
        ["customer", 2],
        ["product", 3],
      ]
    : []) {
    copy(
      `of_${end}`,
      `FROM orders TO ${end}, MANY_ONE`,
      tables.orders.rows.map((row) => [row[1], iris[row[column]]]),
    );
  }
  rmSync(dir, { recursive: true });
  db.querySync(`CALL var_length_extend_max_depth = ${tables.node?.rows.length ?? 30}`);
  return {
    database, // keeps it from being collected
    prepare(name, { keys }) {
      if (!QUERIES[name]) return null;
      const statement = db.prepareSync(QUERIES[name]);
      return (key) => {
        const result = db.executeSync(statement, keys ? { key } : {});
        const rows = result.getAllSync();
        result.close();
        return rows;
      };
    },
  };
}
