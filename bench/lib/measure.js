// The timing policy, the same for every engine.
import { setTimeout } from "node:timers/promises";

// Warm runs go on until there are `runs` of them and `leastMs` have passed, or `mostMs` have passed.
// There are none after a first run of `soleMs`.
// A workload that takes over `killS` seconds in all, for each unit of scale, is given up.
export const THOROUGH = { runs: 7, leastMs: 1000, mostMs: 4000, soleMs: 4000, killS: 20 };
export const QUICK = { runs: 3, leastMs: 400, mostMs: 1200, soleMs: 8000, killS: 20 };
export const BRIEF = { runs: 5, leastMs: 200, mostMs: 800, soleMs: 4000, killS: 5 };
export const COLD = { runs: 0, leastMs: 0, mostMs: 0, soleMs: 0, killS: 20 };

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const peakMb = () => process.resourceUsage().maxRSS / 1024;

/** The heap and the array buffers that survive a collection. What is held weakly goes in the second, and its buffers a moment later. */
export async function heldMb() {
  for (let i = 0; i < 3; i++) {
    globalThis.gc();
    await setTimeout(20);
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

export async function timed(work) {
  const start = performance.now();
  let result = work();
  if (result instanceof Promise) result = await result;
  return { result, ms: performance.now() - start };
}

/** Times `run(input())`, with `input` outside the clock. `ms` is the median of the warm runs, if there are any. */
export async function measure(run, { runs, leastMs, mostMs, soleMs } = THOROUGH, input = () => undefined) {
  let last;
  const once = async () => {
    const argument = input();
    last = undefined;
    last = await timed(() => run(argument));
    return last.ms;
  };
  const firstMs = await once();
  const samples = [];
  const start = performance.now();
  for (let spent = 0; firstMs < soleMs && spent < mostMs && (spent < leastMs || samples.length < runs); ) {
    samples.push(await once());
    spent = performance.now() - start;
  }
  return { result: last.result, ms: median(samples) ?? firstMs, firstMs };
}
