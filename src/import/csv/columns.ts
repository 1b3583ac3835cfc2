import { quote } from "../../../runtime/errors.js";
import type { Value } from "../../../runtime/values.js";
import { exactNumber, shortNumber } from "../numbers.js";
import type { ColumnType, Table } from "../table.js";
import type { Tokenizer } from "./tokenizer.js";

export type DecimalMark = "." | ",";

interface Cell {
  readonly text: string;
  readonly line: number;
}

/** A numeral with each decimal mark. The other mark, a space or an apostrophe may group its thousands. */
const NUMERALS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?(?=\.?\d)(?:0|[1-9]\d*|[1-9]\d{0,2}([, '’\u00a0\u202f])\d{3}(?:\1\d{3})*)?(\.\d+)?(?:[eE][+-]?\d+)?$/,
  ",": /^[+-]?(?:0|[1-9]\d*|[1-9]\d{0,2}([. '’\u00a0\u202f])\d{3}(?:\1\d{3})*)(,\d+)?(?:[eE][+-]?\d+)?$/,
};
const BOOLEAN = /^(?:true|false)$/i;
/** How programs print a double in full. Its last digit may differ from ours, and means nothing. */
const PRINTED_DOUBLE = /^-?(?=[\d.]{1,18}$)\d{1,9}\.\d+$/;

/** A numeral as JavaScript writes it. */
function plainNumeral(text: string, mark: DecimalMark): string {
  const match = NUMERALS[mark].exec(text);
  const ungrouped = match?.[1] ? text.replaceAll(match[1], "") : text;
  return mark === "," ? ungrouped.replace(",", ".") : ungrouped;
}

/** What a column's cells have shown, if they are read as numbers with one decimal mark. */
class Numerals {
  fits = true;
  hasFraction = false;
  /** The first cell that has a mark of either kind. */
  example: Cell | undefined;
  /** The first cell that would lose digits. */
  inexact: Cell | undefined;

  constructor(readonly mark: DecimalMark) {}

  see(text: string, line: number): void {
    const match = NUMERALS[this.mark].exec(text);
    this.fits = match !== null;
    if (!match) return;
    const [, grouping, fraction] = match;
    if (fraction) this.hasFraction = true;
    if (fraction || grouping) this.example ??= { text, line };
    const plain = grouping || this.mark === "," ? plainNumeral(text, this.mark) : text;
    if (!this.inexact && !PRINTED_DOUBLE.test(plain) && exactNumber(plain) === undefined) this.inexact = { text, line };
  }
}

/** A column of a CSV file. The first pass shows it every cell, then it gets its type, and the second pass reads. */
export class Column {
  readonly point = new Numerals(".");
  readonly comma = new Numerals(",");
  isEmpty = true;
  type: ColumnType | undefined;
  mark: DecimalMark = ".";
  mayBeBoolean = true;
  hasPlus = false;
  hasMinus = false;
  private readonly isOverruled: boolean;

  constructor(
    readonly name: string,
    private readonly index: number,
    private readonly table: Table,
  ) {
    this.type = table.types.get(name);
    this.isOverruled = this.type !== undefined;
  }

  see(record: Tokenizer): void {
    const start = record.starts[this.index];
    const end = record.ends[this.index];
    if (start === end || (this.type !== undefined && this.type !== "number")) return;
    const short = this.table.missing.size > 0 ? NaN : shortNumber(record.text, start, end);
    // A short number says nothing new if it has no point, or if the point is already known to be the decimal mark.
    if (!Number.isNaN(short) && (this.comma.fits ? !hasPoint(record.text, start, end) : this.point.hasFraction)) {
      this.isEmpty = this.mayBeBoolean = false;
      this.hasMinus ||= short < 0;
      return;
    }
    const text = record.cell(this.index).trim();
    if (text === "" || this.table.missing.has(text)) return;
    this.isEmpty = false;
    this.hasPlus ||= text[0] === "+";
    this.hasMinus ||= text[0] === "-";
    this.mayBeBoolean &&= BOOLEAN.test(text);
    if (this.point.fits) this.point.see(text, record.line);
    if (this.comma.fits) this.comma.see(text, record.line);
    if (!(this.mayBeBoolean || this.point.fits || this.comma.fits)) this.type ??= "string";
  }

  read(record: Tokenizer): Value | undefined {
    const start = record.starts[this.index];
    const end = record.ends[this.index];
    const { type = "string", table } = this;
    if (start === end || type === "skip") return undefined;
    if (table.missing.size > 0 && table.missing.has(record.cell(this.index).trim())) return undefined;
    if (type === "string") return record.cell(this.index);
    const short = type === "number" && this.mark === "." ? shortNumber(record.text, start, end) : NaN;
    if (!Number.isNaN(short)) return short;
    const text = record.cell(this.index).trim();
    if (text === "") return undefined;
    if (type === "boolean") return table.convert(text, this.name, type);
    if (this.isOverruled) return table.convert(plainNumeral(text, this.mark), this.name, type);
    const plain = this.mark === "." ? Number(text) : NaN;
    return (Number.isNaN(plain) ? Number(plainNumeral(text, this.mark)) : plain) + 0;
  }
}

function hasPoint(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (text[at] === ".") return true;
  return false;
}

/** Decides the types of a file's columns. They are evidence for each other, since a file has one decimal mark. */
export class TypeChooser {
  /** The mark that some column can only be read with, if no column says otherwise. */
  private readonly shown: DecimalMark | undefined;

  constructor(
    columns: readonly Column[],
    private readonly table: Table,
    private readonly delimiter: string,
    private readonly given: DecimalMark | undefined,
  ) {
    const shows = (mine: Numerals, other: Numerals) => mine.fits && mine.hasFraction && !other.fits;
    if (columns.some(({ point, comma }) => shows(point, comma))) this.shown = ".";
    else if (delimiter !== "," && columns.some(({ point, comma }) => shows(comma, point))) this.shown = ",";
  }

  choose(column: Column): void {
    if (column.type === "number") column.mark = this.given ?? this.markOf(column) ?? this.shown ?? ".";
    if (column.type !== undefined) return;
    column.type = column.mayBeBoolean ? "boolean" : "string";
    const mark = column.mayBeBoolean ? undefined : (this.given ?? this.markOf(column));
    const numerals = mark === "," ? column.comma : column.point;
    if (mark === undefined || !numerals.fits) return;
    // Whole numbers with a plus and never a minus are telephone numbers or dialling codes.
    if (column.hasPlus && !column.hasMinus && !numerals.hasFraction) return;
    if (numerals.inexact === undefined) {
      column.type = "number";
      column.mark = mark;
    } else if (numerals.hasFraction) {
      const help = `To round it, add ${this.table.typeFlag(column.name, "number")}.`;
      this.warn(column, numerals.inexact, "has more digits than a number holds", help);
    }
  }

  /** The mark to read a column with. None if it is to stay text. */
  private markOf(column: Column): DecimalMark | undefined {
    const { point, comma } = column;
    const example = (point.fits ? point : comma).example;
    if (!point.fits && !comma.fits) return undefined;
    if (example === undefined) return ".";
    const isAmbiguous = point.fits && comma.fits && (point.hasFraction || comma.hasFraction);
    if (isAmbiguous && point.hasFraction && this.shown === ",") throw this.ambiguity(column, example);
    if (isAmbiguous && this.shown === undefined && this.delimiter === ";") throw this.ambiguity(column, example);
    if (point.fits && point.hasFraction) return ".";
    if (comma.fits && comma.hasFraction && this.delimiter !== "," && (!point.fits || this.shown === ",")) return ",";
    if (column.type === "number") {
      if (isAmbiguous && this.shown === undefined) throw this.ambiguity(column, example);
      return point.fits ? "." : ",";
    }
    const help = `If it is a number, name the decimal mark, with \`--decimal .\` or \`--decimal ,\`; else add ${this.table.typeFlag(column.name, "string")}.`;
    this.warn(column, example, "may or may not be a number", help);
    return undefined;
  }

  private ambiguity({ name }: Column, { text, line }: Cell): Error {
    const message = `${quote(text)} in ${quote(name)} is ambiguous: its mark may be a decimal one, or group thousands.`;
    const help = "Name the decimal mark, with `--decimal .` or `--decimal ,`.";
    return this.table.report.error("invalid_csv", message, { at: line, help });
  }

  private warn({ name }: Column, { text, line }: Cell, why: string, help: string): void {
    const message = `The column ${quote(name)} is read as text, since ${quote(text)} ${why}.`;
    this.table.report.warn("column_as_text", message, { at: line, help });
  }
}
