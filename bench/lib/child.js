// One engine on one data set.
import { readFileSync } from "node:fs";
import { allWorkloads } from "../workloads.js";
import { answer } from "./answer.js";
import { job, runCases, send } from "./cases.js";
import { measure, peakMb, timed } from "./measure.js";

const { engine, file, isStored, scale, policy } = job;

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
  const workload = allWorkloads[name];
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
  const { load, open } = await import(`../engines/${engine}.js`);
  if (isStored) return timed(() => open(file));
  const text = readFileSync(file, "utf8");
  return timed(() => load(text));
}

const { result: db, ms: loadMs } = await timeLoad();
await runCases(loadMs, (entry) => timeCase(db, entry));
