import { memo } from "../../../runtime/memo.js";
import type { Row } from "../../../runtime/values.js";
import type { Candidate } from "../../interpret/candidates.js";
import { compareKeys, firstOfItsKind, rowOf } from "../../interpret/result.js";
import type { Rounding } from "./rounding.js";
import type { Survey } from "./survey.js";
import { shown, textOf } from "./text.js";

/** A bag of rows, from which each can be taken once. */
class Pool {
  private readonly rows = new Map<string, Row[]>();

  constructor(
    candidates: readonly Candidate[],
    { query }: Survey,
    private readonly rounding: Rounding,
  ) {
    for (const row of candidates.map((each) => rowOf(each, query)))
      memo(this.rows, this.keyOf(row), () => []).push(row);
  }

  take(row: Row): boolean {
    const { columns, areClose } = this.rounding;
    const alike = this.rows.get(this.keyOf(row)) ?? [];
    const found = alike.findLastIndex((other) =>
      [...columns].every((name) => areClose(other[name], row[name]) || textOf(other[name]) === textOf(row[name])),
    );
    return found >= 0 && alike.splice(found, 1).length > 0;
  }

  private keyOf(row: Row): string {
    const { columns } = this.rounding;
    return textOf(
      columns.size === 0 ? row : Object.fromEntries(Object.entries(row).filter(([name]) => !columns.has(name))),
    );
  }
}

/** Sorts candidates into runs, within each of which any order is right. */
function tiersOf(candidates: readonly Candidate[], { query }: Survey, { firstKey, areClose }: Rounding): Candidate[][] {
  const order = (a: Candidate, b: Candidate, keys: number): number =>
    compareKeys(a.keys.slice(0, keys), b.keys.slice(0, keys), query);
  const areTied = (a: Candidate, b: Candidate): boolean =>
    order(a, b, firstKey + 1) === 0 || (order(a, b, firstKey) === 0 && areClose(a.keys[firstKey], b.keys[firstKey]));
  const tiers: Candidate[][] = [];
  const sorted = candidates.toSorted((a, b) => compareKeys(a.keys, b.keys, query));
  sorted.forEach((candidate, i) => {
    if (i > 0 && areTied(sorted[i - 1], candidate)) tiers[tiers.length - 1].push(candidate);
    else tiers.push([candidate]);
  });
  return tiers;
}

/** The rows that may be returned, and the least and the most of them that there are before `OFFSET` and `LIMIT`. */
interface Allowed {
  readonly tiers: readonly (readonly Candidate[])[];
  readonly least: number;
  readonly most: number;
}

function allowedBy(survey: Survey, rounding: Rounding): Allowed {
  const { query, candidates, top } = survey;
  const isFirst = firstOfItsKind(query, () => {});
  const sound = candidates.filter(({ failure }) => !failure);
  if (sound.length < candidates.length) {
    // A row that fails has no known place, and may or may not have been merged with another.
    const most = Math.min(candidates.length, top);
    return { tiers: [sound.filter(isFirst)], least: query.distinct || query.grouped ? 0 : most, most };
  }
  const tiers: Candidate[][] = [];
  let [room, least, most] = [top, 0, 0];
  for (const tier of tiersOf(sound, survey, rounding)) {
    if (room <= 0) break;
    // `TOP` cuts before `DISTINCT`, so its choice among ties decides how many rows are merged.
    const kept = tier.filter(isFirst);
    least += Math.max(kept.length - Math.max(tier.length - room, 0), 0);
    most += Math.min(kept.length, room);
    room -= tier.length;
    tiers.push(kept);
  }
  return { tiers, least, most };
}

/** A row too many or too few, to go with a wrong count. */
function example(rows: readonly Row[], allowed: readonly Candidate[], survey: Survey, rounding: Rounding): string {
  if (survey.query.columns.length === 0) return "";
  const pool = new Pool(allowed, survey, rounding);
  const stray = rows.find((row) => !pool.take(row));
  const lost = allowed.map((each) => rowOf(each, survey.query)).find((row) => pool.take(row));
  if (stray) return ` It has an extra ${shown(stray)}.`;
  return lost && survey.offset === 0 && rows.length < Math.min(survey.limit, survey.top)
    ? ` It lacks ${shown(lost)}.`
    : "";
}

/** Says how the rows depart from every answer that the language allows, if they do. A guard has only a count. */
export function faultInRows(
  count: number,
  rows: readonly Row[],
  survey: Survey,
  rounding: Rounding,
): string | undefined {
  const { offset, limit } = survey;
  const { tiers, least, most } = allowedBy(survey, rounding);
  const [fewest, greatest] = [least, most].map((total) => Math.min(Math.max(total - offset, 0), limit));
  if (!(count >= fewest && count <= greatest)) {
    const wanted = fewest === greatest ? fewest : `${fewest} to ${greatest}`;
    const which = example(rows, tiers.flat(), survey, rounding);
    return `The compiled query's row count is ${count}, and the interpreter's ${wanted}.${which}`;
  }
  const isPlaced = survey.candidates.every(({ failure }) => !failure);
  let start = isPlaced ? -offset : 0;
  for (const tier of tiers) {
    const end = isPlaced ? start + tier.length : rows.length;
    const pool = new Pool(end > 0 && start < rows.length ? tier : [], survey, rounding);
    for (let i = Math.max(start, 0); i < Math.min(end, rows.length); i++) {
      if (pool.take(rows[i])) continue;
      const allowed = tier.map((each) => rowOf(each, survey.query));
      return `Row ${i + 1} of the compiled query is ${shown(rows[i])}, where the interpreter allows ${shown(allowed)}.`;
    }
    start = end;
  }
  return undefined;
}
