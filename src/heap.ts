import { type Diagnostic, diagnostic, type Phase } from "../runtime/errors.js";

const MIB = 2 ** 20;
/** The part of V8's limit that is for new objects, where nothing large can stay. */
const YOUNG_GENERATION = 48 * MIB;
/** Fuller than this, V8 does little but collect garbage, and then aborts. */
const FULL = 0.85;

/** A refusal, if Node's heap is about to run out. Other hosts do not tell. `what` is the message's subject. */
export function heapExhaustion(phase: Phase, what: string): Diagnostic | undefined {
  const statistics = globalThis.process?.getBuiltinModule?.("v8")?.getHeapStatistics?.();
  const limit = statistics?.heap_size_limit - YOUNG_GENERATION;
  if (!(statistics?.used_heap_size > FULL * limit)) return undefined;
  const mebibytes = Math.round(limit / MIB);
  const help = `Raise the limit, as with \`NODE_OPTIONS=--max-old-space-size=${2 * mebibytes}\`.`;
  return diagnostic(
    phase,
    "limit_exceeded",
    `${what} does not fit in Node's heap of ${mebibytes} MiB.`,
    undefined,
    help,
  );
}
