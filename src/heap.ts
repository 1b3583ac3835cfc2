import { type Diagnostic, diagnostic, type Phase } from "../runtime/errors.js";

const MIB = 2 ** 20;
/** Fuller than this, V8 does little but collect garbage, and then aborts. */
const FULL = 0.85;

/** The number given to one of Node's flags. The last one counts, and the command line comes after NODE_OPTIONS. */
function flagValue(name: string): number | undefined {
  const flags = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`.replaceAll("_", "-");
  const last = [...flags.matchAll(new RegExp(`--${name}[= ]"?(\\d+)`, "g"))].at(-1);
  return Number(last?.[1]) || undefined;
}

/**
 * In MiB, the part of the heap where data can stay. V8 reports only its sum with the young generation, whose size
 * differs between versions and machines, so this goes by what was asked for, or else assumes the largest.
 */
function oldGenerationSize(heapSize: number): number {
  const asked =
    flagValue("max-old-space-size") ??
    process.getBuiltinModule("worker_threads").resourceLimits?.maxOldGenerationSizeMb;
  if (asked !== undefined && asked < heapSize) return asked;
  const semiSpace = flagValue("max-semi-space-size");
  if (semiSpace !== undefined) return heapSize - 3 * semiSpace;
  const largestYoung = Number.parseInt(process.versions.node, 10) < 23 ? 48 : 192;
  // Left to itself, V8 scales the young generation down with the heap.
  const isScaled = flagValue("max-old-space-size-percentage") === undefined;
  return heapSize - Math.min(largestYoung, heapSize * (isScaled ? 1 / 8 : 3 / 4));
}

let limit: number | undefined;

/** A refusal, if Node's heap is about to run out. Other hosts do not tell. `what` is the message's subject. */
export function heapExhaustion(phase: Phase, what: string): Diagnostic | undefined {
  const statistics = globalThis.process?.getBuiltinModule?.("v8")?.getHeapStatistics?.();
  if (!statistics?.heap_size_limit) return undefined;
  limit ??= Math.round(oldGenerationSize(statistics.heap_size_limit / MIB));
  if (statistics.used_heap_size <= FULL * limit * MIB) return undefined;
  const help = `Raise the limit, as with \`NODE_OPTIONS=--max-old-space-size=${2 * limit}\`.`;
  return diagnostic(phase, "limit_exceeded", `${what} does not fit in Node's heap of ${limit} MiB.`, undefined, help);
}
