export interface Dialect {
  /** One character. */
  readonly delimiter: string;
  /** False if a double quote is an ordinary character. */
  readonly quotes: boolean;
  /** Whether the spaces around a cell are padding and not content, as in `a, b, c`. */
  readonly padded: boolean;
  /** How many lines come before the table. */
  readonly skip: number;
}

/** A quoted cell that never ends, or that has text after its closing quote. */
export class QuoteFault extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

const QUOTE = 0x22;
const SPACE = 0x20;
const LF = 0x0a;
const CR = 0x0d;
/** Well below V8's limit on a string's length. */
const LONGEST_RECORD = 2 ** 27;

function lineBreaks(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === LF || (code === CR && text.charCodeAt(at + 1) !== LF)) count++;
  }
  return count;
}

/**
 * Splits text that arrives in chunks into records. It gives each cell's offsets, so that a cell that is only
 * inspected, or read as a number, never becomes a string. A record of empty cells is passed over.
 */
export class Tokenizer {
  text = "";
  /** The current record: its first line, how many cells it has, and where they are in `text`, without quotes. */
  line = 0;
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private readonly hasQuote: boolean[] = [];
  private readonly delimiter: number;
  private at = 0;
  private nextLine = 1;
  private isLast = false;
  /** An unfinished record is tried again when the text has doubled, which keeps a long one linear. */
  private retryLength = 0;

  constructor(private readonly dialect: Dialect) {
    this.delimiter = dialect.delimiter.charCodeAt(0);
  }

  push(chunk: string, isLast: boolean): void {
    this.text = this.text.slice(this.at) + chunk;
    this.at = 0;
    this.isLast = isLast;
    // MS-DOS ends a file with Ctrl-Z.
    if (isLast && this.text.endsWith("\x1a")) this.text = this.text.slice(0, -1);
  }

  /** Moves to the next record, if the text so far holds all of it. */
  next(): boolean {
    if (!this.isLast && this.text.length < this.retryLength) return false;
    this.retryLength = 0;
    while (this.at < this.text.length) {
      if (!this.scan(this.dialect.quotes && this.nextLine > this.dialect.skip)) {
        const pending = this.text.length - this.at;
        if (pending > LONGEST_RECORD) throw new QuoteFault("This row never ends: a quote may be open.", this.nextLine);
        this.retryLength = 2 * pending;
        return false;
      }
      if (this.line > this.dialect.skip && !this.isBlankFrom(0)) return true;
    }
    return false;
  }

  cell(i: number): string {
    const text = this.text.slice(this.starts[i], this.ends[i]);
    return this.hasQuote[i] ? text.split('""').join('"') : text;
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, i) => this.cell(i));
  }

  /** Whether the cells from this one on hold nothing but spaces. */
  isBlankFrom(first: number): boolean {
    for (let i = first; i < this.count; i++) {
      for (let at = this.starts[i]; at < this.ends[i]; at++) if (this.text.charCodeAt(at) !== SPACE) return false;
    }
    return true;
  }

  /** Reads one record. Returns false, having moved nothing, if more text is needed. */
  private scan(quotes: boolean): boolean {
    const { text, delimiter, starts, ends, hasQuote } = this;
    const { padded } = this.dialect;
    const { length } = text;
    let line = this.nextLine;
    let at = this.at;
    let count = 0;
    let code: number;
    do {
      if (padded) at = this.afterSpaces(at);
      let start = at;
      let end: number;
      let escaped = false;
      if (quotes && at < length && text.charCodeAt(at) === QUOTE) {
        end = text.indexOf('"', ++start);
        while (end >= 0 && end + 1 < length && text.charCodeAt(end + 1) === QUOTE) {
          escaped = true;
          end = text.indexOf('"', end + 2);
        }
        if (end < 0 && !this.isLast) return false;
        if (end < 0) throw new QuoteFault("A quote opens a cell here, and is never closed.", line);
        at = this.afterSpaces(end + 1);
        code = at < length ? text.charCodeAt(at) : LF;
        const lastLine = line + lineBreaks(text, start, end);
        if (code !== delimiter && code !== LF && code !== CR) {
          const where = lastLine === line ? "" : ` on line ${lastLine}`;
          throw new QuoteFault(`A quote opens a cell here, and text follows the quote that closes it${where}.`, line);
        }
        line = lastLine;
      } else {
        for (code = LF; at < length; at++) {
          const next = text.charCodeAt(at);
          if (next !== delimiter && next !== LF && next !== CR) continue;
          code = next;
          break;
        }
        end = at;
        while (padded && end > start && text.charCodeAt(end - 1) === SPACE) end--;
      }
      starts[count] = start;
      ends[count] = end;
      hasQuote[count++] = escaped;
      at++;
    } while (code === delimiter);
    // The text ends inside the record, or perhaps between CR and LF.
    if (!this.isLast && (at > length || (at === length && code === CR))) return false;
    this.at = code === CR && at < length && text.charCodeAt(at) === LF ? at + 1 : at;
    this.count = count;
    this.line = this.nextLine;
    this.nextLine = line + 1;
    return true;
  }

  private afterSpaces(from: number): number {
    let at = from;
    if (this.delimiter !== SPACE) while (at < this.text.length && this.text.charCodeAt(at) === SPACE) at++;
    return at;
  }
}
