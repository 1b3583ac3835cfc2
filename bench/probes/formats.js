import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { csv, eigon, jsonl } from "eigenql/formats";
import { Layer } from "eigenql/runtime";
import { measure } from "../lib/measure.js";

const POLICY = { runs: 5, leastMs: 0, mostMs: 10_000 };
const WRITERS = { csv: csv(), eigon: eigon(), jsonl: jsonl() };

/** Each format's text for a result, written the obvious way. The values here are IRIs, which CSV need not quote. */
const PLAINLY = {
  jsonl: ({ rows }) => rows.map((row) => `${JSON.stringify(row)}\n`),
  csv: ({ columns, rows }) => [columns, ...rows.map(Object.values)].map((cells) => `${cells}\r\n`),
  eigon: (result) => [JSON.stringify(result.document()), "\n"],
};

async function resultOf(file, module) {
  const { default: query } = await import(module);
  return query(Layer.parse(readFileSync(file)));
}

function digest(chunks) {
  const hash = createHash("sha1");
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

/** The process's own peak was reached while loading, so memory is sampled at each chunk, in a run apart. */
async function measureWriting(write) {
  globalThis.gc();
  const before = process.memoryUsage.rss();
  let peak = before;
  // Counting the bytes makes the engine flatten a string that was built in pieces, as a real write would.
  for (const chunk of write()) if (Buffer.byteLength(chunk) > 0) peak = Math.max(peak, process.memoryUsage.rss());
  const { result: bytes, ms } = await measure(() => {
    let total = 0;
    for (const chunk of write()) total += Buffer.byteLength(chunk);
    return total;
  }, POLICY);
  return { ms, mb: bytes / 2 ** 20, addedMb: (peak - before) / 2 ** 20 };
}

export async function writer(format, file, module) {
  const result = await resultOf(file, module);
  const write = () => WRITERS[format].write(result);
  const figures = await measureWriting(write);
  return { ...figures, rowCount: result.rowCount, isRight: digest(write()) === digest(PLAINLY[format](result)) };
}

export async function stringify(part, file, module) {
  const result = await resultOf(file, module);
  const value = part === "rows" ? result.rows : result.document();
  return measureWriting(() => [JSON.stringify(value)]);
}
