import { type Diagnostic, diagnostic, type Phase } from "./errors.js";

/** What is read of Node's `process`. Users' projects may not have its types. */
interface NodeProcess {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly execArgv: readonly string[];
  readonly versions: { readonly node: string };
  memoryUsage?(): { heapUsed: number };
  getBuiltinModule?(
    name: "v8",
  ): { getHeapStatistics?(): { heap_size_limit: number; used_heap_size: number } } | undefined;
  getBuiltinModule?(name: "worker_threads"): { resourceLimits?: { maxOldGenerationSizeMb?: number } } | undefined;
}

declare const process: NodeProcess;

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
    process.getBuiltinModule?.("worker_threads")?.resourceLimits?.maxOldGenerationSizeMb;
  if (asked !== undefined && asked < heapSize) return asked;
  const semiSpace = flagValue("max-semi-space-size");
  if (semiSpace !== undefined) return heapSize - 3 * semiSpace;
  const largestYoung = Number.parseInt(process.versions.node, 10) < 23 ? 48 : 192;
  // Left to itself, V8 scales the young generation down with the heap.
  const isScaled = flagValue("max-old-space-size-percentage") === undefined;
  return heapSize - Math.min(largestYoung, heapSize * (isScaled ? 1 / 8 : 3 / 4));
}

/** What is assumed of a host that does not tell its heap's size. */
const ASSUMED_LIMIT = 2048 * MIB;

/** So little fits in any heap. Asking for the limit loads several of Node's modules, which slows a small run. */
const SMALL = 12 * MIB;

const statistics = (): { heap_size_limit: number; used_heap_size: number } | undefined =>
  typeof process === "undefined" ? undefined : process.getBuiltinModule?.("v8")?.getHeapStatistics?.();

let limit: number | undefined;

/** In bytes. */
export function heapLimit(): number {
  if (limit !== undefined) return limit;
  const size = statistics()?.heap_size_limit;
  limit = size ? Math.round(oldGenerationSize(size / MIB)) * MIB : ASSUMED_LIMIT;
  return limit;
}

/**
 * A refusal, if the heap has no room for `more` bytes. `what` is the message's subject. Only Node tells how much is
 * used; elsewhere the caller's `estimate` counts.
 */
export function heapExhaustion(phase: Phase, what: string, more = 0, estimate = 0): Diagnostic | undefined {
  const usage = limit === undefined && typeof process === "object" ? process.memoryUsage?.() : undefined;
  if (usage && usage.heapUsed + more + estimate < SMALL) return undefined;
  const used = statistics()?.used_heap_size;
  if ((used ? used + more : estimate) <= FULL * heapLimit()) return undefined;
  const size = heapLimit() / MIB;
  const help = used ? `Raise the limit, as with \`NODE_OPTIONS=--max-old-space-size=${2 * size}\`.` : undefined;
  const message = `${what} does not fit in ${used ? "Node's" : "a"} heap of ${size} MiB.`;
  return diagnostic(phase, "limit_exceeded", message, undefined, help);
}
