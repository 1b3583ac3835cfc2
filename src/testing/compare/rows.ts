import { memo } from "../../../runtime/memo.js";
import type { Row } from "../../../runtime/values.js";
import { type Candidate, distinctFilter } from "../../interpret/candidates.js";
import { rowOf } from "../../interpret/result.js";
import type { Expectation } from "./expectation.js";
import type { Rounding } from "./rounding.js";
import { shown, textOf } from "./text.js";

// Checks rows against every order and every page that ties, `DISTINCT` and failing rows allow.

const SHOWN_ROWS = 100;

/** A bag of rows, from which each can be taken once. */
class RowBag {
  private readonly rows = new Map<string, Map<string, Row[]>>();

  constructor(
    candidates: readonly Candidate[],
    { query }: Expectation,
    private readonly rounding: Rounding,
  ) {
    for (const candidate of candidates) {
      const row = rowOf(candidate, query);
      const buckets = memo(this.rows, this.exactPart(row), () => new Map());
      memo(buckets, this.bucketOf(row), () => []).push(row);
    }
  }

  take(row: Row): boolean {
    const { columns, areClose } = this.rounding;
    const takeFrom = (rows: Row[]): boolean => {
      const found = rows.findLastIndex((other) => [...columns].every((name) => areClose(other[name], row[name])));
      if (found >= 0) rows.splice(found, 1);
      return found >= 0;
    };
    const buckets = this.rows.get(this.exactPart(row));
    // Close numbers are nearly always in one bucket.
    return (
      buckets !== undefined && (takeFrom(buckets.get(this.bucketOf(row)) ?? []) || [...buckets.values()].some(takeFrom))
    );
  }

  /** The row as text, with `true` in place of each value that may be rounded. */
  private exactPart(row: Row): string {
    const { columns } = this.rounding;
    return textOf(
      columns.size === 0
        ? row
        : Object.fromEntries(Object.entries(row).map(([name, value]) => [name, columns.has(name) || value])),
    );
  }

  private bucketOf(row: Row): string {
    const values = [...this.rounding.columns].map((name) => row[name]);
    return textOf(values, Math.fround);
  }
}

/** The order of two candidates, or 0 if either may come first. It looks only at the keys that both have. */
function orderOf(a: Candidate, b: Candidate, { selector }: Expectation, { firstKey, areClose }: Rounding): number {
  const known = Math.min(a.keys.length, b.keys.length);
  const upTo = (count: number): number => selector.compareKeys(a.keys.slice(0, count), b.keys.slice(0, count));
  if (firstKey >= known) return upTo(known);
  return upTo(firstKey) || (areClose(a.keys[firstKey], b.keys[firstKey]) ? 0 : upTo(firstKey + 1));
}

/** Sorts candidates into groups of ties, within each of which any order is right. */
function tieGroupsOf(candidates: readonly Candidate[], expected: Expectation, rounding: Rounding): Candidate[][] {
  const tieGroups: Candidate[][] = [];
  const sorted = candidates.toSorted((a, b) => expected.selector.compareKeys(a.keys, b.keys));
  sorted.forEach((candidate, i) => {
    if (i > 0 && orderOf(sorted[i - 1], candidate, expected, rounding) === 0)
      tieGroups[tieGroups.length - 1].push(candidate);
    else tieGroups.push([candidate]);
  });
  return tieGroups;
}

/** What is left for `OFFSET` and `LIMIT` to cut. */
interface Allowed {
  /** The rows that do not fail. */
  readonly tieGroups: readonly (readonly Candidate[])[];
  /** Bounds on how many of them there are. */
  readonly least: number;
  readonly most: number;
  /** The rows that fail. An engine that reports no failure must have cut them all. */
  readonly failing: readonly Candidate[];
  readonly limit: number;
}

/** `TOP` cuts before `DISTINCT`, so its choice among ties decides how many rows are merged. */
function allowedByDistinctTop(expected: Expectation, rounding: Rounding): Allowed {
  const isFirst = distinctFilter(expected.query);
  const ranked = expected.candidates.filter(({ isUngrouped }) => !isUngrouped);
  const tieGroups: Candidate[][] = [];
  let failing: Candidate[] = [];
  let [remaining, least, most] = [expected.top, 0, 0];
  for (const ties of tieGroupsOf(ranked, expected, rounding)) {
    if (remaining <= 0) break;
    const succeeding = ties.filter(({ failure }) => !failure);
    const kept = succeeding.filter(isFirst);
    if (succeeding.length < remaining) failing = failing.concat(ties.filter(({ failure }) => failure));
    least += Math.max(kept.length - Math.max(ties.length - remaining, 0), 0);
    most += Math.min(kept.length, remaining);
    remaining -= ties.length;
    tieGroups.push(kept);
  }
  if (remaining > 0) failing = failing.concat(expected.candidates.filter(({ isUngrouped }) => isUngrouped));
  return { tieGroups, least, most, failing, limit: expected.limit };
}

function allowedBy(expected: Expectation, rounding: Rounding): Allowed {
  const { query, candidates, top, offset, limit } = expected;
  if (query.top && query.distinct) return allowedByDistinctTop(expected, rounding);
  const succeeding = candidates.filter(({ failure }) => !failure).filter(distinctFilter(query));
  return {
    tieGroups: tieGroupsOf(succeeding, expected, rounding),
    least: succeeding.length,
    most: succeeding.length,
    failing: candidates.filter(({ failure }) => failure),
    limit: Math.min(limit, Math.max(top - offset, 0)),
  };
}

/**
 * How many rows without a failure `OFFSET` may have skipped, given that every failing row was cut: it took up one of the
 * skipped places, or it came after a full page. Empty if some failing row cannot have been cut.
 */
function possibleOffsets({ tieGroups, failing, limit }: Allowed, expected: Expectation, rounding: Rounding): number[] {
  if (failing.length === 0 || limit === 0) return [expected.offset];
  const succeeding = tieGroups.flat();
  const offsets: number[] = [];
  for (let skipped = 0; skipped <= Math.min(failing.length, expected.offset); skipped++) {
    const offset = expected.offset - skipped;
    const [first, last] = [succeeding.at(offset), succeeding.at(offset + limit - 1)];
    const fitsBefore = (row: Candidate): boolean => !first || orderOf(row, first, expected, rounding) <= 0;
    const early = failing.filter((row) => !last || orderOf(row, last, expected, rounding) < 0);
    const mayMerge = expected.query.distinct || early.some(({ isUngrouped }) => isUngrouped);
    const fewest = mayMerge ? Math.min(early.length, 1) : early.length;
    if (early.every(fitsBefore) && skipped >= fewest && skipped <= failing.filter(fitsBefore).length) {
      offsets.push(offset);
    }
  }
  return offsets;
}

/** A row too many or too few, to go with a wrong count. */
function example(
  rows: readonly Row[],
  allowed: readonly Candidate[],
  expected: Expectation,
  rounding: Rounding,
): string {
  if (expected.query.columns.length === 0) return "";
  const bag = new RowBag(allowed, expected, rounding);
  const stray = rows.find((row) => !bag.take(row));
  const lost = allowed.map((each) => rowOf(each, expected.query)).find((row) => bag.take(row));
  if (stray) return ` It has an extra ${shown(stray)}.`;
  return lost && expected.offset === 0 && rows.length < Math.min(expected.limit, expected.top)
    ? ` It lacks ${shown(lost)}.`
    : "";
}

/** Says how the rows depart from every answer that the language allows, if they do. A guard has only a count. */
export function mismatchInRows(
  count: number,
  rows: readonly Row[],
  expected: Expectation,
  rounding: Rounding,
): string | undefined {
  const allowed = allowedBy(expected, rounding);

  const mismatchAt = (offset: number): string | undefined => {
    const { tieGroups, least, most, limit } = allowed;
    const [fewest, greatest] = [least, most].map((total) => Math.min(Math.max(total - offset, 0), limit));
    if (!(count >= fewest && count <= greatest)) {
      const wanted = fewest === greatest ? fewest : `${fewest} to ${greatest}`;
      const which = example(rows, tieGroups.flat(), expected, rounding);
      return `The compiled query's row count is ${count}, and the interpreter's ${wanted}.${which}`;
    }
    let start = -offset;
    for (const ties of tieGroups) {
      const end = start + ties.length;
      const bag = new RowBag(end > 0 && start < rows.length ? ties : [], expected, rounding);
      for (let i = Math.max(start, 0); i < Math.min(end, rows.length); i++) {
        if (bag.take(rows[i])) continue;
        const options = ties.slice(0, SHOWN_ROWS).map((each) => rowOf(each, expected.query));
        return `Row ${i + 1} of the compiled query is ${shown(rows[i])}, where the interpreter allows ${shown(options)}.`;
      }
      start = end;
    }
    return undefined;
  };

  const offsets = possibleOffsets(allowed, expected, rounding);
  if (offsets.length === 0) {
    return `The compiled query succeeds, but the interpreter fails with ${allowed.failing[0].failure?.toError().message}`;
  }
  return offsets.some((offset) => mismatchAt(offset) === undefined) ? undefined : mismatchAt(offsets[0]);
}
