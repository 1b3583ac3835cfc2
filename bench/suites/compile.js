// The compiler's own speed.
import { compile, emit } from "eigenql";
import { median } from "../lib/measure.js";
import { querySource } from "../lib/modules.js";
import { atMost, printHeading, printTable } from "../lib/report.js";

/** A compiler is far more code than a query, and V8 takes some hundreds of calls to optimise it. */
const EARLY_CALLS = 100;
const WARM_UP_CALLS = 500;
const CALLS = 1500;

function timesOf(make, source) {
  return Array.from({ length: CALLS }, (_, call) => {
    // A new text each time, so that the engine cannot reuse the code that it compiled for the last one.
    const fresh = `${source}// ${call}`;
    const start = performance.now();
    make(fresh);
    return performance.now() - start;
  });
}

export function run() {
  const [compiled, emitted] = [compile, emit].map((make) => timesOf(make, querySource("twenty_lines")));
  const warm = (times) => atMost(5, median(times.slice(WARM_UP_CALLS)));
  printHeading("Compiling a 20-line query");
  printTable("Median ms", [
    ["call", "first", `first ${EARLY_CALLS}`, `after ${WARM_UP_CALLS} (≤ 5)`],
    ["compile", compiled[0], median(compiled.slice(0, EARLY_CALLS)), warm(compiled)],
    ["emit, with types and source map", undefined, undefined, warm(emitted)],
  ]);
}
