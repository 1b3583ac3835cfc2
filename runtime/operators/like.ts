import type { Run } from "../query/run.js";
import { type Operand, type Place, refuse } from "./operand.js";

const ANY_RUN = 0x25;
const ANY_POINT = 0x5f;

const width = (point: number | undefined): number => (point !== undefined && point > 0xffff ? 2 : 1);

/** Walks by code point. On a mismatch only the last `%` takes one more, so time is at most the lengths' product. */
function matchesPoints(text: string, pattern: string, run: Run): boolean {
  let afterRun = -1;
  let runEnd = 0;
  for (let t = 0, p = 0; t < text.length || p < pattern.length; ) {
    const wanted = pattern.codePointAt(p);
    const found = text.codePointAt(t);
    if (wanted === ANY_RUN) {
      afterRun = ++p;
      runEnd = t;
    } else if (found === undefined) return false;
    else if (wanted === ANY_POINT || wanted === found) {
      t += width(found);
      p += width(wanted);
    } else if (afterRun < 0) return false;
    else {
      if (p - afterRun > 64) run.poll();
      runEnd += width(text.codePointAt(runEnd));
      t = runEnd;
      p = afterRun;
    }
  }
  return true;
}

/** For a pattern with only `%` in it: `parts` is what stands between them. */
function matchesParts(text: string, parts: readonly string[]): boolean {
  const last = parts.length - 1;
  if (last === 0) return text === parts[0];
  if (parts[0] !== "" && !text.startsWith(parts[0])) return false;
  let at = parts[0].length;
  for (let i = 1; i < last; i++) {
    at = text.indexOf(parts[i], at);
    if (at < 0) return false;
    at += parts[i].length;
  }
  return parts[last] === "" || (at + parts[last].length <= text.length && text.endsWith(parts[last]));
}

/** The right side of a `LIKE`, prepared for many tests. */
export class LikePattern {
  private readonly parts: readonly string[] | undefined;

  constructor(private readonly pattern: Operand) {
    // Searching by UTF-16 unit could match a lone surrogate with half of a pair.
    if (typeof pattern === "string" && !/[_\p{Surrogate}]/u.test(pattern)) this.parts = pattern.split("%");
  }

  test(text: Operand, place: Place, run: Run): Operand {
    const { pattern, parts } = this;
    if (typeof text !== "string" || typeof pattern !== "string")
      return refuse([text, pattern], "`LIKE` takes two strings", place, typeof text === "string" ? 1 : 0);
    return parts ? matchesParts(text, parts) : matchesPoints(text, pattern, run);
  }
}
