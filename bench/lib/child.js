// One engine on one data set. It reports to supervise.js, which kills it when a step takes too long.
import { readFileSync } from "node:fs";
import { workloads } from "../workloads.js";
import { answer } from "./answer.js";
import { measure, peakMb, timed } from "./measure.js";

const { engine, file, scale, policy, cases } = JSON.parse(process.argv[2]);
const send = (message) => new Promise((resolve) => process.send(message, resolve));

const forEachKey = (query) => async (keys) => {
  const all = [];
  for (const key of keys) {
    let rows = query(key);
    if (rows instanceof Promise) rows = await rows;
    for (const row of rows) all.push(row);
  }
  return all;
};

async function timeCase(db, { name, module }) {
  const workload = workloads[name];
  const { result: query, ms: prepareMs } = await timed(() => db.prepare(name, workload, module));
  if (!query) return { status: "n/a" };
  const keys = workload.keys?.(scale);
  const firstCall = keys && (await timed(() => query(keys[0])));
  // Keys are fresh strings in every run, as they would be in a server: no cached hashes.
  const { result, ms, firstMs } = await measure(keys ? forEachKey(query) : query, policy, () => structuredClone(keys));
  const figures = { ms: ms / (keys?.length ?? 1), firstMs: prepareMs + (firstCall?.ms ?? firstMs), peakMb: peakMb() };
  await send({ isChecking: true });
  return { ...figures, answer: answer(result, workload) };
}

async function timeLoad() {
  const { load } = await import(`../engines/${engine}.js`);
  const text = readFileSync(file, "utf8");
  return timed(() => load(text));
}

const { result: db, ms: loadMs } = await timeLoad();
for (const entry of cases) {
  globalThis.gc();
  await send({ started: entry.label });
  const outcome = await timeCase(db, entry).catch((error) => ({ status: "error", error: String(error) }));
  await send({ outcome: { ...outcome, loadMs } });
}
process.exit(0);
