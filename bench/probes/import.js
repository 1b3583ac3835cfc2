import { appendFileSync, mkdirSync, rmSync } from "node:fs";
import { compile } from "eigenql";
import { loadFiles, streamFiles } from "eigenql/node";
import { random } from "../datasets/random.js";
import { peakMb, timed } from "../lib/measure.js";

const CITIES = ["Berlin", "São Paulo", "Washington, D.C.", "Kraków", "Osaka", "Lagos", "Zürich", "Lima"];
const WORDS = "red large spare steel boxed used blue small fragile cotton".split(" ");
const ROWS_PER_WRITE = 5000;

const toCell = (value) => (/[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);

/** Writes the same orders as CSV of about this size, as plain JSON Lines and as Eigon JSON Lines. */
export function write(folder, megabytes, forms) {
  const r = random(7);
  const order = (no) => ({
    no,
    customer: `Customer ${r.skewed(200_000, 3)}`,
    city: CITIES[r.skewed(CITIES.length, 2)],
    zip: String(r.int(100_000)).padStart(5, "0"),
    day: new Date(Date.UTC(2024, 0, 1 + r.int(366))).toISOString().slice(0, 10),
    quantity: 1 + r.skewed(20, 2),
    price: (100 + r.int(99_900)) / 100,
    weight: r.int(1e6) / 1e4,
    paid: r.int(5) > 0,
    note: r.int(4) > 0 ? Array.from({ length: 2 + r.int(8) }, () => WORDS[r.int(WORDS.length)]).join(" ") : undefined,
  });
  const lineIn = {
    csv: (row) => Object.values(row).map(toCell).join(),
    jsonl: JSON.stringify,
    "eigon.jsonl": (row) =>
      JSON.stringify({ "@id": `urn:row:orders:${row.no}`, "urn:eigenius:core:is_a": "orders", ...row }),
  };
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  appendFileSync(`${folder}/orders.csv`, `${Object.keys(order(0))}\n`);
  let count = 0;
  for (let size = 0; size < megabytes * 1e6; ) {
    const rows = Array.from({ length: ROWS_PER_WRITE }, () => order(++count));
    for (const form of forms) {
      const text = `${rows.map(lineIn[form]).join("\n")}\n`;
      appendFileSync(`${folder}/orders.${form}`, text);
      if (form === "csv") size += Buffer.byteLength(text);
    }
  }
  return count;
}

/** Each loads a file, and returns a function that gives the number of rows and the sum of a column. */
const LOADERS = {
  async eigenql() {
    const query = compile("MATCH orders(?o) { quantity: ?q } RETURN { rows: COUNT(?o), units: SUM(?q) }");
    return async (file) => {
      const layer = await loadFiles(file);
      return () => Object.values(query(layer).rows[0]);
    };
  },
  stream: () => async (file) => {
    const answer = [0, 0];
    for await (const { resources } of streamFiles(file)) {
      answer[0] += resources.length;
      for (const { quantity } of resources) answer[1] += quantity;
    }
    return () => answer;
  },
  async duckdb() {
    const { DuckDBInstance } = await import("@duckdb/node-api");
    const db = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();
    return async (file) => {
      await db.run("CREATE TABLE orders AS FROM read_csv($1)", [file]);
      return async () =>
        (await db.runAndReadAll("SELECT count(*), sum(quantity) FROM orders")).getRows()[0].map(Number);
    };
  },
};

export async function load(loader, file) {
  const loadFile = await LOADERS[loader]();
  const { result: ask, ms } = await timed(() => loadFile(file));
  const { result: answer, ms: queryMs } = await timed(ask);
  return { answer, ms, answerMs: ms + queryMs, peakMb: peakMb() };
}
