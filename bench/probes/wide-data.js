import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { groups } from "../wide/index.js";

/** DuckDB's type for a column's values. */
function typeOf(values) {
  const present = values.filter((value) => value !== null);
  const [first] = present;
  if (Array.isArray(first)) return `${typeOf(present.flat())}[]`;
  if (typeof first === "object") {
    return `STRUCT(${Object.keys(first).map((key) => `"${key}" ${typeOf(present.map((each) => each[key]))}`)})`;
  }
  if (typeof first === "number") return present.every(Number.isInteger) ? "INTEGER" : "DOUBLE";
  return /^\d{4}-\d\d-\d\d$/.test(first) ? "DATE" : "VARCHAR";
}

export function write(group, folder) {
  const { tables, resources } = groups[group].generate();
  const writeLines = (file, rows) => writeFileSync(file, rows.map((row) => JSON.stringify(row)).join("\n"));
  mkdirSync(folder, { recursive: true });
  writeLines(join(folder, "data.jsonl"), resources);
  const statements = Object.entries(tables).map(([name, rows]) => {
    const file = join(folder, `${name}.table.jsonl`);
    writeLines(file, rows);
    const columns = Object.keys(rows[0]).map((key) => `'${key}': '${typeOf(rows.map((row) => row[key]))}'`);
    const source = `read_json('${file.replaceAll("'", "''")}', format = 'newline_delimited', columns = {${columns}})`;
    return `CREATE TABLE "${name}" AS FROM ${source};`;
  });
  // It is written last, so that its presence says that the folder is complete.
  writeFileSync(join(folder, "load.sql"), `${statements.join("\n")}\nANALYZE;`);
}
