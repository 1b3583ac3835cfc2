import { EigenQLError } from "../../runtime/errors.js";
import type { Run } from "../../runtime/query/run.js";
import { heapExhaustion } from "../heap.js";

// The interpreter's rows and tuples are so large that the heap can run out long before a default limit is reached.

const ITEMS_PER_LOOK = 2 ** 14;

function watchHeap(count: number): void {
  const refusal = count % ITEMS_PER_LOOK === 0 && heapExhaustion("evaluation", "What the interpreter holds");
  if (refusal) throw new EigenQLError([refusal]);
}

/** Stops the run if it cannot hold one more of its `count` rows, groups or bindings. */
export function hold(count: number, run: Run): void {
  run.hold(count);
  watchHeap(count);
}

/** The same for derived tuples. */
export function derive(count: number, run: Run): void {
  run.derive(count);
  watchHeap(count);
}
