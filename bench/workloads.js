// The workloads, as SQL over the tables of lib/tables.js. queries/ has the same in EigenQL.
//   values:  the rows themselves go into expected.json
//   ordered: row order is part of the answer
//   keys:    the query takes one parameter and is called once per key
//   rounds:  statements that must run to a fixpoint before the SQL
import { placeIri } from "./datasets/roads.js";
import { orderCount, orderIri } from "./datasets/shop.js";
import { pointsToRounds } from "./lib/points-to-sql.js";

export const DOG = "urn:wn:n02086723";
export const ANIMAL = "urn:wn:n00015568";

const closure = (edge) => `WITH RECURSIVE tc(a, b) AS (
  SELECT src, dst FROM ${edge}
  UNION SELECT tc.a, e.dst FROM tc JOIN ${edge} e ON e.src = tc.b)`;

const reach = (iri, from, to) => `WITH RECURSIVE r(id) AS (
  SELECT h.${to} FROM synset s JOIN hypernym h ON h.${from} = s.id WHERE s.iri = '${iri}'
  UNION SELECT h.${to} FROM r JOIN hypernym h ON h.${from} = r.id)
SELECT s.iri, s.lemma FROM r JOIN synset s ON s.id = r.id`;

export const workloads = {
  scan_filter: {
    dataset: "shop",
    sql: `SELECT iri, quantity, day FROM orders WHERE quantity > 10 AND day BETWEEN 100 AND 199`,
  },
  join3: {
    dataset: "shop",
    sql: `SELECT o.iri, c.name AS customer, p.name AS product, o.quantity
FROM orders o JOIN customer c ON c.id = o.customer JOIN product p ON p.id = o.product
WHERE c.country = 'US' AND p.price > 100`,
  },
  group_by: {
    dataset: "shop",
    values: true,
    sql: `SELECT c.country, p.category, count(*) AS n, sum(o.quantity) AS units
FROM orders o JOIN customer c ON c.id = o.customer JOIN product p ON p.id = o.product
GROUP BY c.country, p.category`,
  },
  top10: {
    dataset: "shop",
    values: true,
    ordered: true,
    sql: `SELECT o.iri, o.quantity * p.price AS amount FROM orders o JOIN product p ON p.id = o.product
ORDER BY amount DESC, o.iri LIMIT 10`,
  },
  anti_shop: {
    dataset: "shop",
    sql: `SELECT c.iri, c.name FROM customer c WHERE NOT EXISTS (SELECT 1 FROM orders o WHERE o.customer = c.id)`,
  },
  point: {
    dataset: "shop",
    keys: (scale) => Array.from({ length: 2000 }, (_, i) => orderIri((i * 7919) % orderCount(scale))),
    sql: `SELECT c.name, o.quantity FROM orders o JOIN customer c ON c.id = o.customer WHERE o.iri = ?`,
  },
  anti_wordnet: {
    dataset: "wordnet",
    sql: `SELECT s.iri, s.lemma FROM synset s
WHERE s.class = 'Noun' AND NOT EXISTS (SELECT 1 FROM hypernym h WHERE h.dst = s.id)`,
  },
  ancestors: { dataset: "wordnet", values: true, sql: reach(DOG, "src", "dst") },
  descendants: { dataset: "wordnet", sql: reach(ANIMAL, "dst", "src") },
  tc_wordnet: { dataset: "wordnet", values: true, sql: `${closure("hypernym")}\nSELECT count(*) AS n FROM tc` },
  tc_wordnet_rows: {
    dataset: "wordnet",
    sql: `${closure("hypernym")}
SELECT x.iri AS a, y.iri AS b FROM tc JOIN synset x ON x.id = tc.a JOIN synset y ON y.id = tc.b`,
  },
  tc_random: { dataset: "random", values: true, sql: `${closure("edge")}\nSELECT count(*) AS n FROM tc` },
  tc_chain: { dataset: "chain", values: true, sql: `${closure("edge")}\nSELECT count(*) AS n FROM tc` },
  same_gen: {
    dataset: "tree",
    values: true,
    sql: `WITH RECURSIVE sg(x, y) AS (
  SELECT l.dst, r.dst FROM edge l JOIN edge r ON r.src = l.src WHERE l.dst <> r.dst
  UNION SELECT l.dst, r.dst FROM sg JOIN edge l ON l.src = sg.x JOIN edge r ON r.src = sg.y)
SELECT count(*) AS n FROM sg`,
  },
  triangles: {
    dataset: "social",
    values: true,
    sql: `SELECT count(*) AS n
FROM edge ab JOIN edge bc ON bc.src = ab.dst JOIN edge ac ON ac.src = ab.src AND ac.dst = bc.dst`,
  },
  points_to: {
    dataset: "program",
    rounds: pointsToRounds,
    sql: `SELECT a.iri, count(*) AS pointers FROM points p JOIN allocations a ON a.id = p.o GROUP BY a.iri`,
  },
};

/** Workloads that need the computing parts of the language. `peers` are those that can run the SQL. */
export const computing = {
  shortest_paths: {
    dataset: "roads",
    values: true,
    peers: ["duckdb"],
    sql: `WITH RECURSIVE best(id, distance) USING KEY (id) AS (
  SELECT id, 0 FROM place WHERE iri = '${placeIri(0)}'
  UNION ALL SELECT r.dst, min(new.distance + r.length) FROM best new JOIN road r ON r.src = new.id
  LEFT JOIN recurring.best old ON old.id = r.dst
  WHERE old.id IS NULL OR new.distance + r.length < old.distance GROUP BY r.dst)
SELECT count(*) AS places, sum(distance) AS total, max(distance) AS farthest FROM best`,
  },
  components: {
    dataset: "roads",
    peers: ["duckdb"],
    sql: `WITH RECURSIVE link AS MATERIALIZED (SELECT src, dst FROM road UNION ALL SELECT dst, src FROM road),
label(id, component) USING KEY (id) AS (
  SELECT id, number FROM place
  UNION ALL SELECT l.dst, min(new.component) FROM label new JOIN link l ON l.src = new.id
  JOIN recurring.label old ON old.id = l.dst WHERE new.component < old.component GROUP BY l.dst)
SELECT component, count(*) AS places FROM label GROUP BY component`,
  },
  depths: {
    dataset: "wordnet",
    values: true,
    peers: ["duckdb", "sqlite"],
    sql: `WITH RECURSIVE below(id, depth) AS (
  SELECT id, 0 FROM synset s WHERE NOT EXISTS (SELECT 1 FROM hypernym h WHERE h.src = s.id)
  UNION SELECT h.src, depth + 1 FROM below JOIN hypernym h ON h.dst = below.id)
SELECT depth, count(*) AS synsets FROM (SELECT min(depth) AS depth FROM below GROUP BY id) GROUP BY depth`,
  },
  top3_each: {
    dataset: "shop",
    peers: ["duckdb", "sqlite"],
    sql: `SELECT c.iri AS customer, o.iri AS id, o.quantity FROM customer c JOIN (
  SELECT customer, iri, quantity, row_number() OVER (PARTITION BY customer ORDER BY quantity DESC, iri) AS place FROM orders
) o ON o.customer = c.id WHERE o.place <= 3`,
  },
  nested_orders: {
    dataset: "shop",
    peers: ["duckdb"],
    sql: `SELECT c.name, coalesce(o.orders, []) AS orders FROM customer c LEFT JOIN (
  SELECT customer, list({id: iri, day: day, quantity: quantity} ORDER BY day, iri) AS orders FROM orders GROUP BY customer
) o ON o.customer = c.id`,
  },
};

export const allWorkloads = { ...workloads, ...computing };

/** The given workloads as `[dataset, names]` pairs. */
export function byDataset(names, known = allWorkloads) {
  const datasets = new Set(names.map((name) => known[name].dataset));
  return [...datasets].map((dataset) => [dataset, names.filter((name) => known[name].dataset === dataset)]);
}
