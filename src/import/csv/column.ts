import type { Value } from "../../../runtime/values.js";
import { exactNumber, shortNumber } from "../numbers.js";
import type { ColumnType, Table } from "../table.js";
import type { Tokenizer } from "./tokenizer.js";

export type DecimalMark = "." | ",";

export interface Cell {
  readonly text: string;
  readonly line: number;
}

/** A numeral with each decimal mark. The other mark, a space or an apostrophe may group its thousands. */
const NUMERALS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?(?=\.?\d)(?:0|[1-9]\d*|[1-9]\d{0,2}([, '’\u00a0\u202f])\d{3}(?:\1\d{3})*)?(\.\d+)?(?:[eE][+-]?\d+)?$/,
  ",": /^[+-]?(?:0|[1-9]\d*|[1-9]\d{0,2}([. '’\u00a0\u202f])\d{3}(?:\1\d{3})*)(,\d+)?(?:[eE][+-]?\d+)?$/,
};
const NUMERAL_START = /^[+-]?\.?\d/;
const BOOLEAN = /^(?:true|false)$/i;
/** How programs print a double in full. Its last digit may differ from ours, and means nothing. */
const PRINTED_DOUBLE = /^-?(?=[\d.]{1,18}$)\d{1,9}\.\d+$/;

/** A column of numbers with this few different words in it, such as `NA`, was probably meant as numbers. */
const FEW_WORDS = 2;
const MAX_SHARED_TEXTS = 4096;

/** A cell that is not read as text: no spaces around it, and a hyphen for a typographic minus. */
function tidied(cell: string): string {
  const text = cell.trim();
  return text[0] === "−" ? `-${text.slice(1)}` : text;
}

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
  hasGrouping = false;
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
    if (grouping) this.hasGrouping = true;
    if (fraction || grouping) this.example ??= { text, line };
    const plain = grouping || this.mark === "," ? plainNumeral(text, this.mark) : text;
    if (!this.inexact && !PRINTED_DOUBLE.test(plain) && exactNumber(plain) === undefined) this.inexact = { text, line };
  }
}

/**
 * A column of a CSV file. The first pass calls `see` for every cell, `TypeChooser` sets the type, and the second pass
 * calls `read`.
 */
export class Column {
  readonly point = new Numerals(".");
  readonly comma = new Numerals(",");
  /** How many cells start like a numeral, how many do not, and the first few different ones of those. */
  numeralCount = 0;
  wordCount = 0;
  readonly words: Cell[] = [];
  type: ColumnType | undefined;
  mark: DecimalMark = ".";
  mayBeBoolean = true;
  hasPlus = false;
  hasMinus = false;
  private readonly hasGivenType: boolean;
  private texts: Map<string, string> | undefined = new Map();

  constructor(
    readonly name: string,
    private readonly index: number,
    private readonly table: Table,
  ) {
    this.type = table.types.get(name);
    this.hasGivenType = this.type !== undefined;
  }

  get isEmpty(): boolean {
    return this.numeralCount + this.wordCount === 0 && !this.hasGivenType;
  }

  see(record: Tokenizer): void {
    const start = record.starts[this.index];
    const end = record.ends[this.index];
    if (start === end || (this.type !== undefined && this.type !== "number")) return;
    const short = this.table.missing.size > 0 ? NaN : shortNumber(record.text, start, end);
    // A short number says nothing new if it has no point, or if the point is already known to be the decimal mark.
    if (!Number.isNaN(short) && (this.comma.fits ? !hasPoint(record.text, start, end) : this.point.hasFraction)) {
      this.numeralCount++;
      this.hasMinus ||= short < 0;
      return;
    }
    const text = tidied(record.cell(this.index));
    if (text === "" || this.table.missing.has(text)) return;
    if (NUMERAL_START.test(text)) this.seeNumeral(text, record.line);
    else this.seeWord(text, record.line);
  }

  /** One string for all the equal cells of a column that has few different ones, to save memory. */
  private shared(text: string): string {
    const { texts } = this;
    const earlier = texts?.get(text);
    if (earlier !== undefined) return earlier;
    texts?.set(text, text);
    if (texts?.size === MAX_SHARED_TEXTS) this.texts = undefined;
    return text;
  }

  private seeNumeral(text: string, line: number): void {
    this.numeralCount++;
    this.hasPlus ||= text[0] === "+";
    this.hasMinus ||= text[0] === "-";
    if (this.point.fits) this.point.see(text, line);
    if (this.comma.fits) this.comma.see(text, line);
    if (!this.point.fits && !this.comma.fits) this.type ??= "string";
  }

  private seeWord(text: string, line: number): void {
    this.wordCount++;
    this.mayBeBoolean &&= BOOLEAN.test(text);
    if (this.words.length <= FEW_WORDS && !this.words.some((word) => word.text === text))
      this.words.push({ text, line });
    const isPlainlyText = this.words.length > FEW_WORDS || this.wordCount > this.numeralCount + 100;
    if (isPlainlyText && !this.mayBeBoolean) this.type ??= "string";
  }

  read(record: Tokenizer): Value | undefined {
    const start = record.starts[this.index];
    const end = record.ends[this.index];
    const { type = "string", table } = this;
    if (start === end || type === "skip") return undefined;
    if (table.missing.size > 0 && table.missing.has(record.cell(this.index).trim())) return undefined;
    if (type === "string") return this.shared(record.cell(this.index));
    const short = type === "number" && this.mark === "." ? shortNumber(record.text, start, end) : NaN;
    if (!Number.isNaN(short)) return short;
    const text = tidied(record.cell(this.index));
    if (text === "") return undefined;
    if (type === "boolean") return table.convert(text, this.name, type);
    if (this.hasGivenType) return table.convert(plainNumeral(text, this.mark), this.name, type);
    const plain = this.mark === "." ? Number(text) : NaN;
    return (Number.isNaN(plain) ? Number(plainNumeral(text, this.mark)) : plain) + 0;
  }
}

function hasPoint(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (text[at] === ".") return true;
  return false;
}
