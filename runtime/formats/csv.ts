import { own } from "../values.js";
import { inRanges } from "./chunks.js";
import { type Cell, type Grid, gridOf } from "./grid.js";
import { checkText } from "./unicode.js";
import { checkSwitch, type Writer, writerOf } from "./writer.js";

export interface CsvOptions {
  /** Whether to put `'` before a string that a spreadsheet would run as a formula. True by default. */
  readonly formulaGuard?: boolean;
}

const FORMULA_STARTS = "=+-@＝＋－＠\t\r\n\0";
const NEEDS_QUOTES = /[",\r\n]/;

const quoted = (text: string): string => (NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

function field(cell: Cell, formulaGuard: boolean): string {
  if (cell === undefined) return "";
  if (typeof cell !== "string") return typeof cell === "object" ? quoted(JSON.stringify(cell)) : String(cell);
  // The quotes tell an empty string from an absent cell.
  if (cell === "") return '""';
  return quoted(formulaGuard && FORMULA_STARTS.includes(cell[0]) ? `'${cell}` : cell);
}

function* records({ columns, rows }: Grid, formulaGuard: boolean): Generator<string> {
  yield `${columns.map((name) => field(name, formulaGuard)).join(",")}\r\n`;
  yield* inRanges(rows.length, (start, end) => {
    let text = "";
    for (let index = start; index < end; index++) {
      let record = field(own(rows[index], columns[0]), formulaGuard);
      for (let i = 1; i < columns.length; i++) record += `,${field(own(rows[index], columns[i]), formulaGuard)}`;
      // Many readers skip an empty line.
      text += `${record || '""'}\r\n`;
    }
    return text;
  });
}

function checked(grid: Grid): Grid {
  const { columns, rows } = grid;
  for (const name of columns) checkText(name, "CSV");
  for (const row of rows) {
    for (const name in row) {
      const cell = row[name];
      if (typeof cell === "string") checkText(cell, "CSV");
    }
  }
  return grid;
}

/** The rows as RFC 4180 has them, under a header. */
export function csv({ formulaGuard = true }: CsvOptions = {}): Writer<string> {
  checkSwitch("formulaGuard", formulaGuard);
  return writerOf("text/csv", (result) => records(checked(gridOf(result)), formulaGuard));
}
