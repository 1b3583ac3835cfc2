// Finds a CSV file's delimiter, padding and title lines from a sample of its text.
import { quote } from "../../../runtime/errors.js";
import { flag, type Report } from "../report.js";
import { type Dialect, QuoteFault, Tokenizer } from "./tokenizer.js";

export interface DialectOptions {
  /** The character between cells. Without it: a comma, semicolon, tab or bar, whichever fits. */
  readonly delimiter?: string;
  /** How many lines come before the header. Without it, a title is recognised. */
  readonly skip?: number;
  /** False if the first row is data. The columns are then `column_1` and so on. */
  readonly header?: boolean;
  /** False if a double quote is an ordinary character. */
  readonly quotes?: boolean;
}

interface SampleRecord {
  readonly line: number;
  readonly cells: string[];
}

/** The start of a file, as one delimiter splits it. */
interface Candidate {
  readonly dialect: Dialect;
  /** The records above the header. */
  readonly title: SampleRecord[];
  /** The header and the first rows. */
  readonly table: SampleRecord[];
  readonly width: number;
  /** The share of records that are as wide as the header. */
  readonly fit: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
const SAMPLE_RECORDS = 100;
/** Excel's way to name the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t]*(?:\r|\n|$)/i;

const delimiterFlag = (delimiter: string): string => flag("delimiter", delimiter === "\t" ? "tab" : delimiter);

const filled = ({ cells }: SampleRecord): string[] => cells.filter((cell) => cell.trim() !== "");

const isNumeric = (cell: string): boolean => /^\s*[+-]?\d[\d.,:/-]*\s*$/.test(cell);

function split(sample: string, isWhole: boolean, dialect: Dialect): { records: SampleRecord[]; isBroken: boolean } {
  const tokenizer = new Tokenizer(dialect);
  const records: SampleRecord[] = [];
  tokenizer.push(sample, isWhole);
  try {
    while (records.length < SAMPLE_RECORDS && tokenizer.next()) {
      records.push({ line: tokenizer.line, cells: tokenizer.cells() });
    }
    return { records, isBroken: false };
  } catch (error) {
    if (error instanceof QuoteFault) return { records, isBroken: true };
    throw error;
  }
}

/**
 * How many records are a title. Each is a lone first cell, or a comment. The rest must be a table under a header of
 * words, and something must tell it from a single column whose cells happen to hold the delimiter.
 */
function titleLength(records: SampleRecord[]): number {
  const isLone = (record: SampleRecord) => record.cells[0].trim() !== "" && filled(record).length === 1;
  const isComment = ({ cells }: SampleRecord) =>
    cells[0].startsWith("#") && cells.length !== records.at(-1)?.cells.length;
  const length = records.findIndex((record) => !isLone(record) && !isComment(record));
  if (length <= 0) return 0;
  const [header, ...rows] = records.slice(length);
  const above = records[length - 1];
  const width = header.cells.length;
  const fitting = rows.filter(({ cells }) => cells.length === width).length;
  if (filled(header).length < 2 || header.cells.some(isNumeric) || 2 * fitting <= rows.length) return 0;
  const isSetOff = header.line > above.line + 1 || above.cells[0].startsWith("#");
  return isSetOff || rows.some(({ cells }) => cells.some(isNumeric)) || filled(header).length > 2 ? length : 0;
}

/** Whether a space follows every delimiter of the header, or precedes it. */
const isPadded = ({ cells }: SampleRecord): boolean =>
  cells.length > 1 &&
  (cells.slice(1).every((cell) => cell.startsWith(" ")) || cells.slice(0, -1).every((cell) => cell.endsWith(" ")));

function candidateOf(sample: string, isWhole: boolean, dialect: Dialect, findsTitle: boolean): Candidate {
  const { records, isBroken } = split(sample, isWhole, dialect);
  const title = records.slice(0, findsTitle ? titleLength(records) : 0);
  const table = records.slice(title.length);
  if (!dialect.padded && table.length > 0 && isPadded(table[0])) {
    return candidateOf(sample, isWhole, { ...dialect, padded: true }, findsTitle);
  }
  const width = table[0]?.cells.length ?? 0;
  const fit = table.filter(({ cells }) => cells.length === width).length / (table.length + Number(isBroken) || 1);
  return { dialect: title.length > 0 ? { ...dialect, skip: table[0].line - 1 } : dialect, title, table, width, fit };
}

const byFit = (a: Candidate, b: Candidate): number =>
  b.fit - a.fit || b.width - a.width || a.title.length - b.title.length;

function candidates(sample: string, isWhole: boolean, options: DialectOptions): Candidate[] {
  const named = SEP_LINE.exec(sample)?.[1];
  const given = options.delimiter ?? named;
  const skip = options.skip ?? (named === undefined ? 0 : 1);
  const findsTitle = options.skip === undefined && options.header !== false;
  return (given === undefined ? DELIMITERS : [given]).map((delimiter) =>
    candidateOf(sample, isWhole, { delimiter, quotes: options.quotes ?? true, padded: false, skip }, findsTitle),
  );
}

/** Whether text of unknown format is plainly a table. */
export const looksLikeTable = (sample: string): boolean =>
  candidates(
    sample.replace(/[^\r\n]*$/, (rest) => (sample.length < 1000 ? rest : "")),
    true,
    {},
  ).some(({ width, fit, table }) => width > 1 && fit === 1 && table.length > 1 && filled(table[0]).length > 1);

/** Warns of a file that is read as one column although a delimiter splits most of its lines evenly. */
function warnOfMissedDelimiter(all: Candidate[], report: Report): void {
  for (const { dialect, table } of all) {
    const width = table.at(-1)?.cells.length ?? 0;
    const even = table.filter(({ cells }) => cells.length === width);
    if (width < 2 || even.length < 2 || even.length < 0.6 * table.length) continue;
    const message = `The file is read as one column, but most of its lines hold ${quote(dialect.delimiter)}.`;
    const help = `If the header is on line ${even[0].line}, add ${flag("skip", String(even[0].line - 1))}.`;
    report.warn("table_layout", message, { help });
    return;
  }
}

/** Finds how a file is written from its start. `preferred` is the delimiter that its format stands for. */
export function findDialect(
  sample: string,
  isWhole: boolean,
  preferred: string,
  options: DialectOptions,
  report: Report,
): Dialect {
  const all = candidates(sample, isWhole, options);
  const expected = all.find(({ dialect }) => dialect.delimiter === preferred) ?? all[0];
  const [best = expected, second] = all.filter(({ width }) => width > 1).sort(byFit);
  const chosen = preferred === "\t" && expected.width > 1 ? expected : best;
  if (preferred !== "\t" && second && byFit(best, second) === 0) {
    const [a, b] = [best, second].map(({ dialect }) => dialect.delimiter);
    const help = `Add ${delimiterFlag(a)} or ${delimiterFlag(b)}.`;
    throw report.error("invalid_csv", `Either ${quote(a)} or ${quote(b)} could be the delimiter.`, { at: 1, help });
  }
  if (chosen.width === 1 && chosen.fit === 1) warnOfMissedDelimiter(all, report);
  if (chosen.title.length > 0) {
    const [{ line, cells }] = chosen.title;
    const message = `${quote(cells[0])} is taken for a title, and line ${chosen.dialect.skip + 1} for the header.`;
    const help = `${flag("skip", String(chosen.dialect.skip))} confirms it; ${flag("skip", String(line - 1))} makes this line the header.`;
    report.warn("table_layout", message, { at: line, help });
  }
  return chosen.dialect;
}
