// A recursive CTE can be neither mutual nor non-linear, so SQL gets the semi-naive rounds as statements in a loop.
// CROSS JOIN holds SQLite to the written order, which starts from the last round's tuples. DuckDB picks its own.

const RELATIONS = { points: ["v", "o"], heap: ["b", "f", "o"] };

const DERIVATIONS = {
  points: `SELECT s.target AS v, d.o FROM points_delta d CROSS JOIN copies s WHERE s.source = d.v
    UNION ALL SELECT s.target, h.o FROM points_delta d CROSS JOIN loads s CROSS JOIN heap h
      WHERE s.base = d.v AND h.b = d.o AND h.f = s.field
    UNION ALL SELECT s.target, d.o FROM heap_delta d CROSS JOIN points p CROSS JOIN loads s
      WHERE p.o = d.b AND s.base = p.v AND s.field = d.f`,
  heap: `SELECT d.o AS b, s.field AS f, p.o FROM points_delta d CROSS JOIN stores s CROSS JOIN points p
      WHERE s.base = d.v AND p.v = s.source
    UNION ALL SELECT p.o, s.field, d.o FROM points_delta d CROSS JOIN stores s CROSS JOIN points p
      WHERE s.source = d.v AND p.v = s.base`,
};

const forEach = (statements) => Object.entries(RELATIONS).flatMap(([name, columns]) => statements(name, columns));

export const pointsToRounds = {
  create: forEach((name, columns) =>
    [name, `${name}_delta`, `${name}_new`].map(
      (table) => `CREATE TABLE ${table} (${columns.map((c) => `${c} INTEGER`)})`,
    ),
  ),
  indexes: { points: ["v, o", "o, v"], heap: ["b, f, o"] },
  start: [...forEach((name) => `DELETE FROM ${name}`), "INSERT INTO points_new SELECT target, id FROM allocations"],
  round: [
    ...forEach((name) => [
      `DELETE FROM ${name}_delta`,
      `INSERT INTO ${name}_delta SELECT * FROM ${name}_new`,
      `INSERT INTO ${name} SELECT * FROM ${name}_new`,
      `DELETE FROM ${name}_new`,
    ]),
    ...forEach(
      (name, columns) => `INSERT INTO ${name}_new SELECT DISTINCT * FROM (${DERIVATIONS[name]}) t
        WHERE NOT EXISTS (SELECT 1 FROM ${name} old WHERE ${columns.map((c) => `old.${c} = t.${c}`).join(" AND ")})`,
    ),
  ],
  /** Rounds go on until this is 0. */
  pending: `SELECT ${forEach((name) => `(SELECT count(*) FROM ${name}_new)`).join(" + ")}`,
};
