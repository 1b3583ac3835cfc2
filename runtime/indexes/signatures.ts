import type { Operand } from "../operators/operand.js";
import type { Column } from "../store/column.js";
import { NO_IDS } from "../store/ids.js";
import { hasFewValues, SCANS_BEFORE_INDEXING } from "./scans.js";

// A string's signature has a bit for each pair of neighbouring characters in it. If a pattern's signature has a bit
// that a string's lacks, the string cannot match, and need not be read.

const WORDS = 4;

function addPairs(text: string, signatures: Int32Array, start: number): void {
  for (let i = 1; i < text.length; i++) {
    const bit = Math.imul((text.charCodeAt(i - 1) << 16) | text.charCodeAt(i), 0x9e3779b1) >>> 25;
    signatures[start + (bit >> 5)] |= 1 << bit;
  }
}

function makeSignatures(column: Column): Int32Array {
  // Such a column is tested once for each value.
  if (hasFewValues(column)) return NO_IDS;
  const { subjects, slots } = column;
  // Any other value than a string has all bits, so that its test runs, and fails.
  const signatures = new Int32Array(WORDS * slots.size).fill(-1);
  for (let i = 0; i < subjects.length; i++) {
    const value = column.value(subjects[i]);
    if (typeof value !== "string") continue;
    const start = WORDS * slots.of(subjects[i]);
    for (let word = 0; word < WORDS; word++) signatures[start + word] = 0;
    addPairs(value, signatures, start);
  }
  return signatures;
}

const makeUsage = (): { scans: number } => ({ scans: 0 });

/** For one scan of a column, tells which of its strings cannot match a `LIKE` pattern. */
export class SignatureFilter {
  readonly #signatures: Int32Array;
  readonly #wanted = new Int32Array(WORDS);

  constructor(column: Column, pattern: Operand) {
    for (const part of typeof pattern === "string" ? pattern.split(/[%_]/) : []) addPairs(part, this.#wanted, 0);
    const isDue = this.#wanted.some((word) => word !== 0) && ++column.derived(makeUsage).scans > SCANS_BEFORE_INDEXING;
    this.#signatures = isDue ? column.derived(makeSignatures) : NO_IDS;
  }

  rulesOut(slot: number): boolean {
    const has = this.#signatures;
    const wanted = this.#wanted;
    const at = WORDS * slot;
    if (at >= has.length) return false;
    const missing =
      (wanted[0] & ~has[at]) | (wanted[1] & ~has[at + 1]) | (wanted[2] & ~has[at + 2]) | (wanted[3] & ~has[at + 3]);
    return missing !== 0;
  }
}
