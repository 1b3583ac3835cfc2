import { readFileSync } from "node:fs";
import { compile, explain, Layer } from "eigenql";
import { measure } from "../lib/measure.js";
import { querySource } from "../lib/modules.js";
import { wideWorkloads } from "../wide/index.js";
import { allWorkloads } from "../workloads.js";

const POLICY = { runs: 3, leastMs: 40, mostMs: 300, soleMs: 4000 };
/** For the time that a ratio near the target deserves. */
const CAREFUL = { runs: 7, leastMs: 300, mostMs: 1000, soleMs: 4000 };

function workloadOf(name) {
  if (name in wideWorkloads) return { source: wideWorkloads[name].eql, sets: wideWorkloads[name].params ?? [{}] };
  const keys = allWorkloads[name].keys?.(1).slice(0, 200);
  return { source: querySource(name), sets: keys?.map((key) => ({ key })) ?? [{}] };
}

/** Whether the calls end within their time. A first try may be spent on building indexes, which stay. */
function keepsUp(call, timeoutMs) {
  for (let tries = 0; tries < 3; tries++) {
    try {
      call({ timeoutMs });
      return true;
    } catch (error) {
      if (error.rule !== "limit_exceeded") throw error;
    }
  }
  return false;
}

async function comparePasses(layer, name) {
  const { source, sets } = workloadOf(name);
  const calling = (query) => (options) =>
    sets.reduce((rows, params) => rows + query(layer, params, options).rowCount, 0);
  const fired = new Set();
  const optimised = calling(compile(source, { onPass: (pass) => fired.add(pass) }));
  const { ms, result: rows } = await measure(optimised, POLICY);
  const ratios = {};
  for (const pass of fired) {
    if (explain(source, { without: [pass] }) === explain(source)) continue;
    const plain = calling(compile(source, { without: [pass] }));
    if (!keepsUp(plain, 20 + (2 * ms) / sets.length)) continue;
    const without = await measure(plain, POLICY);
    if (without.result !== rows) return { error: `${without.result} rows without ${pass}, and ${rows} with it` };
    ratios[pass] = ms / without.ms;
    if (ratios[pass] > 1.25) ratios[pass] = (await measure(optimised, CAREFUL)).ms / (await measure(plain, CAREFUL)).ms;
  }
  return { ms: ms / sets.length, passes: fired.size, ratios };
}

/** For each workload, its time over its time without each optimisation, unless that is far slower. */
export async function passes(file, names) {
  const layer = Layer.parse(readFileSync(file));
  const outcomes = {};
  for (const name of names) outcomes[name] = await comparePasses(layer, name);
  return outcomes;
}
