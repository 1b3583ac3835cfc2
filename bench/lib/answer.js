import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { fault } from "./report.js";

const cells = (row) => Object.values(row).map((value) => (typeof value === "bigint" ? Number(value) : value));

/**
 * What is compared between engines: the row count, a checksum, and for small results the rows. The checksum is the
 * sum of the first 64 bits of each row's SHA-1, so order does not matter to it and duplicates do.
 */
export function answer(rows, { values, ordered }) {
  const lines = rows.map((row) => JSON.stringify(cells(row)));
  let sum = 0n;
  for (const line of lines) sum += createHash("sha1").update(line).digest().readBigUInt64BE(0);
  return {
    rows: rows.length,
    checksum: BigInt.asUintN(64, sum).toString(16).padStart(16, "0"),
    ...(values && { values: (ordered ? lines : lines.sort()).map((line) => JSON.parse(line)) }),
  };
}

const expected = JSON.parse(readFileSync(new URL("../expected.json", import.meta.url), "utf8"));
const brief = (answer) => JSON.stringify(answer).slice(0, 150);

/**
 * Checks one workload's `{ label: outcome }`: at scale 1 against expected.json, else against the last that answered.
 * A wrong outcome loses its times.
 */
export function check(name, scale, outcomes) {
  const { agreedBy: _, ...stored } = expected[name];
  const reference = scale === 1 ? stored : Object.values(outcomes).findLast((outcome) => outcome.answer)?.answer;
  for (const [label, outcome] of Object.entries(outcomes)) {
    if (outcome.error) fault(`${name}, ${label}: ${outcome.error}`);
    if (!outcome.answer || isDeepStrictEqual(outcome.answer, reference)) continue;
    fault(`${name}, ${label}: got ${brief(outcome.answer)}, not ${brief(reference)}`);
    outcomes[label] = { status: "WRONG" };
  }
}
