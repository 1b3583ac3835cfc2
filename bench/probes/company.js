import { readFileSync } from "node:fs";
import { Layer } from "eigenql/runtime";
import { answer } from "../lib/answer.js";
import { BRIEF, measure } from "../lib/measure.js";
import { workloads } from "../workloads.js";

/** Long enough for V8 to optimise a query, and to see it with other shapes of data. */
const EXERCISE = { runs: 3, leastMs: 20, mostMs: 100, soleMs: 4000 };

const layerAt = (file) => Layer.parse(readFileSync(file));

async function caller(name, module) {
  const { default: query } = await import(module);
  const keys = workloads[name].keys?.(1);
  return (layer) => () => (keys ? keys.flatMap((key) => query(layer, { key }).rows) : query(layer).rows);
}

/** A workload's outcome alone, and again after `disturb`, which gives the layer to use then. */
async function beforeAndAfter({ name, module, file }, disturb) {
  const on = await caller(name, module);
  const outcomeOn = async (layer) => {
    globalThis.gc();
    const { ms, result } = await measure(on(layer), BRIEF);
    return { ms, answer: answer(result, workloads[name]) };
  };
  const first = layerAt(file);
  const alone = await outcomeOn(first);
  return { alone, after: await outcomeOn(await disturb(on, first)) };
}

/** The eight layers in between are small, to save time. */
export const onTenthLayer = (subject, smallFile) =>
  beforeAndAfter(subject, async (on) => {
    for (let i = 0; i < 8; i++) await measure(on(layerAt(smallFile)), EXERCISE);
    return layerAt(subject.file);
  });

/** Each of the others is `{ name, module, file }`. */
export const amongOthers = (subject, others) =>
  beforeAndAfter(subject, async (_, first) => {
    const layers = new Map([...new Set(others.map(({ file }) => file))].map((file) => [file, layerAt(file)]));
    for (const { name, module, file } of others)
      await measure((await caller(name, module))(layers.get(file)), EXERCISE);
    return first;
  });
