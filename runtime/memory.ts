import { diagnostic, EigenQLError } from "./errors.js";
import { heapExhaustion, heapLimit } from "./heap.js";
import { type Embedded, put, type Value } from "./values.js";

// Keeps a run from exhausting the heap, which would abort the process. Sizes are estimates, in bytes.

export const ELEMENT_BYTES = 16;
const OBJECT_BYTES = 48;
const BYTES_PER_CHECK = 2 ** 22;
/** V8 aborts on an array of about twice this length. */
export const LONGEST_ARRAY = 2 ** 26;

let reserved = 0;
let nextCheck = 0;
/** What a refused run had reserved, until the heap is seen to have room again. */
let garbage = 0;

export function startMetering(): void {
  reserved = 0;
  nextCheck = BYTES_PER_CHECK;
}

/** Does work that is no part of a run, even if a function that the run calls asks for it. */
export function meteredApart<T>(work: () => T): T {
  const [reservedBefore, nextCheckBefore] = [reserved, nextCheck];
  startMetering();
  try {
    return work();
  } finally {
    reserved = reservedBefore;
    nextCheck = nextCheckBefore;
  }
}

export const outOfMemory = (what: string): EigenQLError =>
  new EigenQLError([diagnostic("evaluation", "limit_exceeded", `${what} too large for memory.`)]);

/** The heap counts garbage as used until V8 collects it, so a full one is blamed only on a run that has asked for much. */
function checkHeap(bytes: number): void {
  nextCheck = reserved + BYTES_PER_CHECK;
  const refusal = heapExhaustion("evaluation", "What the query holds", bytes, reserved);
  // A little room does not show that the garbage is gone.
  if (garbage && !heapExhaustion("evaluation", "", garbage / 4)) garbage = 0;
  if (refusal && reserved > Math.max(heapLimit() / 16, garbage / 2)) {
    garbage = Math.max(garbage, reserved);
    throw new EigenQLError([refusal]);
  }
}

/** Stops the run unless it has room to keep this much more. */
export function reserve(bytes: number): void {
  reserved += bytes;
  if (reserved > nextCheck) checkHeap(bytes);
}

/** Stops the run before it computes one value that is too large to work with. */
export function checkSize(bytes: number): void {
  if (bytes > BYTES_PER_CHECK && bytes > heapLimit() / 16) throw outOfMemory("A computed value is");
}

/** A deep copy that a result keeps. */
export function copyForRow<T extends Value | undefined>(value: T): T;
export function copyForRow(value: Value | undefined): Value | undefined {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    reserve(OBJECT_BYTES + ELEMENT_BYTES * value.length);
    const result = value.slice();
    for (let i = 0; i < result.length; i++) if (typeof result[i] === "object") result[i] = copyForRow(result[i]);
    return result;
  }
  const keys = Object.keys(value);
  reserve(OBJECT_BYTES + ELEMENT_BYTES * keys.length);
  const result: Embedded = {};
  for (const key of keys) put(result, key, copyForRow(value[key]));
  return result;
}

/** The same for a computed value, whose text is new too. */
export function keep<T extends Value | undefined>(value: T): T {
  if (typeof value === "string") reserve(value.length);
  return copyForRow(value);
}
