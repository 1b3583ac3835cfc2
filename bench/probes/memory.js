import { readFileSync } from "node:fs";
import { Layer } from "eigenql/runtime";
import { answer } from "../lib/answer.js";
import { heldMb } from "../lib/measure.js";
import { workloads } from "../workloads.js";

const layerAt = (file) => Layer.parse(readFileSync(file));

/** What a layer holds once it is loaded, and after the queries of `{ name: module }` have run and their rows are dropped. */
export async function memory(file, modules) {
  const queries = [];
  for (const [name, module] of Object.entries(modules)) queries.push([name, (await import(module)).default]);
  const before = await heldMb();
  const layer = layerAt(file);
  const loadedMb = (await heldMb()) - before;
  const outcomes = queries.map(([name, query]) => {
    return [name, { answer: answer(query(layer).rows, workloads[name]) }];
  });
  const queriedMb = (await heldMb()) - before;
  return { loadedMb, queriedMb, size: layer.size, outcomes };
}
