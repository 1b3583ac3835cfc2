// The compiler's own speed.
import { compile, emit } from "eigenql";
import { measure, THOROUGH } from "../lib/measure.js";
import { querySource } from "../lib/modules.js";
import { atMost, printHeading, printTable } from "../lib/report.js";

/** Long enough for the engine to optimise a compiler, which is far more code than a query. */
const PATIENT = { ...THOROUGH, leastMs: 3000 };

export async function run() {
  const source = querySource("twenty_lines");
  let serial = 0;
  // A new text each time, so that the engine cannot reuse the code that it compiled for the last one.
  const freshSource = () => `${source}// ${serial++}`;
  const compiled = await measure(compile, PATIENT, freshSource);
  const emitted = await measure(emit, PATIENT, freshSource);
  printHeading("Compiling a 20-line query");
  printTable("ms", [
    ["call", "first", "warm median (≤ 5)"],
    ["compile", compiled.firstMs, atMost(5, compiled.ms)],
    ["emit, with types and source map", undefined, emitted.ms],
  ]);
}
