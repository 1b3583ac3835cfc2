// AlaSQL: tables of objects, compiled statements. Non-recursive workloads only.
import alasql from "alasql";
import { toTables } from "../lib/tables.js";

// The same queries in the forms AlaSQL can run with hash indexes (it scans for a WHERE or a correlated subquery).
const REWRITTEN = {
  join3: `SELECT o.iri, c.name AS customer, p.name AS product, o.quantity
    FROM (SELECT id, name FROM customer WHERE country = 'US') c
    JOIN orders o ON c.id = o.customer JOIN product p ON o.product = p.id WHERE p.price > 100`,
  point: `SELECT c.name, o.quantity FROM ? k JOIN orders o ON k.iri = o.iri JOIN customer c ON o.customer = c.id`,
  anti_shop: `SELECT c.iri, c.name FROM customer c LEFT JOIN orders o ON c.id = o.customer WHERE o.id IS NULL`,
  anti_wordnet: `SELECT s.iri, s.lemma FROM synset s LEFT JOIN hypernym h ON s.id = h.dst
    WHERE s.[class] = 'Noun' AND h.src IS NULL`,
  triangles: `SELECT count(*) AS n FROM [edge] ab JOIN [edge] bc ON ab.dst = bc.src
    JOIN [edge] ac ON ab.src * 1000000 + bc.dst = ac.src * 1000000 + ac.dst`,
};

export function load(text) {
  for (const [name, { columns, rows }] of Object.entries(toTables(text))) {
    const fields = Object.keys(columns);
    alasql(`CREATE TABLE [${name}] (${fields.map((field) => `[${field}] ${columns[field]}`)})`);
    alasql.tables[name].data = rows.map((row) => {
      const object = {};
      for (let i = 0; i < fields.length; i++) object[fields[i]] = row[i];
      return object;
    });
    for (const key of columns.id ? ["id", "iri"] : []) alasql(`CREATE INDEX ${name}_${key} ON [${name}] (${key})`);
  }
  return {
    prepare(name, { sql, rounds }) {
      if (rounds || sql.includes("RECURSIVE")) return null;
      const statement = alasql.compile(REWRITTEN[name] ?? sql);
      return (key) => statement([[{ iri: key }]]);
    },
  };
}
