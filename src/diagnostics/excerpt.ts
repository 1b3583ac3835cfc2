import stringWidth from "string-width";
import type { Position } from "../../runtime/errors.js";
import { memo } from "../../runtime/memo.js";
import { printable } from "./printable.js";

/** A line of source, ready to print, with the terminal cells to mark under it. */
export interface MarkedLine {
  readonly number: number;
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

/** A longer line is cut to this many code points, of which `LEAD` come before the mark. */
const WINDOW = 120;
const LEAD = 40;

/** Cuts the lines to show for a span out of a source text, which it splits only once. */
export class Excerpts {
  private readonly lines: readonly string[];
  private readonly codePoints = new Map<number, readonly string[]>();

  constructor(readonly source: string) {
    this.lines = source.split(/\r\n?|\n/);
  }

  /** The span's first line, and its last if that is another. None if the text has no such place. */
  of(start: Position, end: Position | undefined): MarkedLine[] {
    if (this.lines[start.line - 1] === undefined) return [];
    const from = start.column - 1;
    if (end === undefined || end.line <= start.line) return [this.mark(start.line, from, (end?.column ?? 0) - 1)];
    const first = this.mark(start.line, from, Infinity);
    const indent = this.lines[end.line - 1]?.search(/\S/) ?? -1;
    if (indent < 0 || indent >= end.column - 1) return [first];
    return [first, this.mark(end.line, indent, end.column - 1, Math.max(indent, end.column - 1 - LEAD))];
  }

  private mark(number: number, from: number, to: number, focus = from): MarkedLine {
    const points = memo(this.codePoints, number, () => Array.from(this.lines[number - 1]));
    const left = Math.max(0, Math.min(focus - LEAD, points.length - WINDOW));
    const right = Math.min(points.length, left + WINDOW);
    const upTo = (column: number): string =>
      (left > 0 ? "…" : "") + printable(points.slice(left, Math.max(left, Math.min(column, right))).join(""));
    const indent = stringWidth(upTo(from));
    const text = upTo(right) + (right < points.length ? "…" : "");
    return { number, text, indent, width: Math.max(1, stringWidth(upTo(to)) - indent) };
  }
}
