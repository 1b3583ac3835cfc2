import { quote } from "../../../runtime/errors.js";
import { flag } from "../report.js";
import type { ColumnType, Table } from "../table.js";
import type { Cell, Column, DecimalMark } from "./column.js";

const NAME_THE_MARK = "name the decimal mark, with `--decimal .` or `--decimal ,`";

/** Decides the types of a file's columns. They are evidence for each other, since a file has one decimal mark. */
export class TypeChooser {
  /** The mark that some column can only be read with. */
  private readonly evidentMark: DecimalMark | undefined;
  /** Whether such a column also groups its thousands. */
  private readonly isGrouped: boolean;

  constructor(
    columns: readonly Column[],
    private readonly table: Table,
    private readonly delimiter: string,
    private readonly givenMark: DecimalMark | undefined,
  ) {
    const certain = columns
      .filter(({ point, comma, wordCount }) => point.fits !== comma.fits && wordCount === 0)
      .map(({ point, comma }) => (point.fits ? point : comma))
      .filter(({ mark, hasFraction }) => hasFraction && mark !== delimiter);
    this.evidentMark = (certain.find(({ mark }) => mark === ".") ?? certain[0])?.mark;
    this.isGrouped = certain.some(({ mark, hasGrouping }) => mark === this.evidentMark && hasGrouping);
  }

  choose(column: Column): void {
    if (column.type === "number") column.mark = this.givenMark ?? this.markOf(column) ?? this.evidentMark ?? ".";
    else column.type ??= this.typeOf(column);
  }

  private typeOf(column: Column): ColumnType {
    const { numeralCount, wordCount, words } = column;
    if (numeralCount === 0) return column.mayBeBoolean ? "boolean" : "string";
    if (wordCount > 0) {
      const help = `If it means no value, add ${flag("missing", words[0].text)}; else add ${this.asText(column)}.`;
      if (numeralCount > wordCount) this.warn(column, words[0], "is not a number", help);
      return "string";
    }
    const mark = this.givenMark ?? this.markOf(column);
    const numerals = mark === "," ? column.comma : column.point;
    if (mark === undefined || !numerals.fits) return "string";
    // Whole numbers with a plus and never a minus are telephone numbers or dialling codes.
    if (column.hasPlus && !column.hasMinus && !numerals.hasFraction) return "string";
    column.mark = mark;
    if (numerals.inexact === undefined) return "number";
    const help = `To round it, add ${this.table.typeFlag(column.name, "number")}; else add ${this.asText(column)}.`;
    if (numerals.hasFraction) this.warn(column, numerals.inexact, "has more digits than a number holds", help);
    return "string";
  }

  /** The mark to read a column with. None if it is to stay text. */
  private markOf(column: Column): DecimalMark | undefined {
    const { point, comma } = column;
    const { evidentMark, delimiter } = this;
    const example = (point.fits ? point : comma).example;
    if (!point.fits && !comma.fits) return undefined;
    if (example === undefined) return ".";
    if (this.isGrouped && (evidentMark === "," ? comma : point).fits) return evidentMark;
    // Every mark is before three digits, as in 1.234 and 1,234.
    const isAmbiguous = point.fits && comma.fits && (point.hasFraction || comma.hasFraction);
    const lacksEvidence = evidentMark === undefined ? delimiter === ";" : evidentMark === "," && point.hasFraction;
    if (isAmbiguous && lacksEvidence) throw this.ambiguity(column, example);
    if (point.fits && point.hasFraction) return ".";
    if (comma.fits && comma.hasFraction && delimiter !== "," && (!point.fits || evidentMark === ",")) return ",";
    if (column.type === "number") {
      if (isAmbiguous && evidentMark === undefined) throw this.ambiguity(column, example);
      return point.fits ? "." : ",";
    }
    const help = `If it is one, ${NAME_THE_MARK}; else add ${this.asText(column)}.`;
    this.warn(column, example, "may or may not be a number", help);
    return undefined;
  }

  private asText({ name }: Column): string {
    return this.table.typeFlag(name, "string");
  }

  private ambiguity({ name }: Column, { text, line }: Cell): Error {
    const message = `${quote(text)} in ${quote(name)} is ambiguous: its mark may be a decimal one, or group thousands.`;
    const help = `To settle it, ${NAME_THE_MARK}.`;
    return this.table.report.error("invalid_csv", message, { at: line, help });
  }

  private warn({ name }: Column, { text, line }: Cell, why: string, help: string): void {
    const message = `The column ${quote(name)} is read as text, since ${quote(text)} ${why}.`;
    this.table.report.warn("column_as_text", message, { at: line, help });
  }
}
