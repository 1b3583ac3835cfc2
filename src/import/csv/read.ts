import { quote } from "../../../runtime/errors.js";
import type { Resource, Value } from "../../../runtime/values.js";
import { IS_A } from "../../../runtime/vocabulary.js";
import { flag } from "../report.js";
import { RowShapes } from "../row-shapes.js";
import type { Source } from "../source.js";
import type { Table } from "../table.js";
import { Column, type DecimalMark } from "./column.js";
import { type DialectOptions, findDialect } from "./dialect.js";
import { type Dialect, QuoteFault, Tokenizer } from "./tokenizer.js";
import { TypeChooser } from "./types.js";

export interface CsvSyntax extends DialectOptions {
  /** The decimal mark. The other of the two may then group thousands. */
  readonly decimal?: DecimalMark;
}

/** How much text the dialect is found from. */
const SAMPLE_LENGTH = 1 << 18;

/** The names that the columns get. Every name that the file itself has is kept for its first column. */
function uniqueNames(header: readonly string[]): string[] {
  const given = new Set(header);
  const taken = new Set(["@id", IS_A]);
  const repeats = new Map<string, number>();
  return header.map((cell, i) => {
    const base = cell || `column_${i + 1}`;
    let name = base;
    while (taken.has(name) || (name !== cell && given.has(name))) {
      repeats.set(base, (repeats.get(base) ?? 1) + 1);
      name = `${base}_${repeats.get(base)}`;
    }
    taken.add(name);
    return name;
  });
}

/**
 * Reads a CSV file in two passes, since a column's type depends on all its cells: `survey` takes all the text, then
 * `read` takes it again. Neither holds more than a chunk, and every fault of syntax is found before the first row
 * is given.
 */
export class CsvReader {
  private sample = "";
  private dialect: Dialect | undefined;
  private records: Tokenizer | undefined;
  private header: { readonly cells: string[]; readonly line: number } | undefined;
  private columns: Column[] = [];
  /** The first row's number of cells. It may differ from the header's by delimiters at the ends of lines. */
  private width: number | undefined;
  private rows = 0;
  private shapes: RowShapes | undefined;

  constructor(
    private readonly table: Table,
    private readonly syntax: CsvSyntax,
    private readonly defaultDelimiter = ",",
  ) {}

  survey(chunk: string, isLast: boolean): void {
    const { report } = this.table;
    let text = chunk;
    if (this.records === undefined) {
      this.sample += chunk;
      if (!isLast && this.sample.length < SAMPLE_LENGTH) return;
      text = this.sample;
      this.sample = "";
      this.dialect = findDialect(text, isLast, this.defaultDelimiter, this.syntax, report);
      this.records = new Tokenizer(this.dialect);
    }
    const { records } = this;
    records.push(text, isLast);
    while (this.advance(records)) {
      if (this.header === undefined && this.takeHeader(records)) continue;
      if (records.count !== this.width || records.count > this.columns.length) this.checkWidth(records);
      this.rows++;
      for (const column of this.columns) column.see(records);
    }
    if (isLast) this.endSurvey();
  }

  read(chunk: string, isLast: boolean): Resource[] {
    const { records, table, columns, shapes } = this;
    const batch: Resource[] = [];
    if (records === undefined || shapes === undefined) return batch;
    const cells: (Value | undefined)[] = [];
    const key = columns.find(({ name }) => name === table.options.id);
    const links = columns.map(({ name }) => table.links.get(name));
    const headerLine = this.syntax.header === false ? 0 : this.header?.line;
    records.push(chunk, isLast);
    while (this.advance(records)) {
      if (records.line === headerLine) continue;
      const row = table.count + 1;
      try {
        if (records.count !== this.width) this.checkWidth(records);
        const id = table.nextId(key?.read(records));
        for (let i = 0; i < columns.length; i++) {
          const value = columns[i].read(records);
          cells[i] = value === undefined ? value : (links[i]?.reference(value) ?? value);
        }
        batch.push(shapes.resource(id, cells));
      } catch (error) {
        throw table.report.inRow(error, row, records.line);
      }
    }
    if (isLast && table.count !== this.rows)
      throw table.report.error("invalid_csv", "The file changed while it was read.");
    return batch;
  }

  private advance(records: Tokenizer): boolean {
    try {
      return records.next();
    } catch (error) {
      if (!(error instanceof QuoteFault)) throw error;
      const help = 'Inside quotes, a quote is written "". If the file does not use quotes, add `--no-quotes`.';
      throw this.table.report.error("invalid_csv", error.message, { at: error.line, help });
    }
  }

  /** Returns false if the record is also the first row. */
  private takeHeader(records: Tokenizer): boolean {
    const isHeader = this.syntax.header !== false;
    const cells = records.cells().map((cell) => (isHeader ? cell.trim() : ""));
    this.header = { cells, line: records.line };
    this.columns = uniqueNames(cells).map((name, i) => new Column(name, i, this.table));
    this.table.checkColumns(this.columns.map(({ name }) => name));
    return isHeader;
  }

  private checkWidth(records: Tokenizer): void {
    const { count, line } = records;
    const cells = this.header?.cells ?? [];
    const isFirst = this.width === undefined;
    this.width ??= count;
    const differsInBlanks =
      count < cells.length ? cells.slice(count).join("") === "" : records.isBlankFrom(cells.length);
    if (differsInBlanks && count === this.width) {
      if (count < this.columns.length) this.columns = this.columns.slice(0, count);
      return;
    }
    if (count === cells.length && count === this.columns.length) return;
    const expected =
      isFirst || count !== cells.length ? `the header has ${cells.length}` : `the first row has ${this.width}`;
    const mend =
      count > cells.length
        ? "Put a cell that holds the delimiter in double quotes."
        : "Give it a cell for each column.";
    const otherwise = isFirst
      ? `If this line is the header, add ${flag("skip", String(line - 1))}.`
      : "If the delimiter is another, add `--delimiter`.";
    const help = `${mend} ${otherwise}`;
    const message = `This row has ${count} ${count === 1 ? "cell" : "cells"}, but ${expected}.`;
    throw this.table.report.error("invalid_csv", message, { at: line, help });
  }

  private endSurvey(): void {
    const { header, dialect, table } = this;
    if (header === undefined || dialect === undefined) {
      throw table.report.error("invalid_csv", "The file is empty: it has no header.", {
        help: "Check that it is whole.",
      });
    }
    const chooser = new TypeChooser(this.columns, table, dialect.delimiter, this.syntax.decimal);
    for (const column of this.columns) chooser.choose(column);
    if (this.syntax.header !== false) this.warnOfNames(header.cells, header.line);
    this.records = new Tokenizer(dialect);
    this.shapes = new RowShapes(
      this.columns.map(({ name }) => name),
      table.options.class,
    );
  }

  private warnOfNames(cells: readonly string[], line: number): void {
    const { report } = this.table;
    const help = `Name it in the file. If this line is not the header, add ${flag("skip", "LINES")} or \`--no-header\`.`;
    const renamed = this.columns.flatMap(({ name, isEmpty }, i) => {
      if (name === cells[i] || isEmpty) return [];
      const why = cells[i] === "" ? "has no name" : `cannot be named ${quote(cells[i])}, which is taken`;
      return [`Column ${i + 1} ${why}, so it is read as ${quote(name)}.`];
    });
    const more = renamed.length > 5 ? ` So are ${renamed.length - 5} more.` : "";
    if (renamed.length > 0) report.warn("table_layout", renamed.slice(0, 5).join(" ") + more, { at: line, help });
    if (cells.every((cell) => /^-?\d+([.,]\d+)?$/.test(cell))) {
      report.warn("table_layout", "The header holds only numbers.", {
        at: line,
        help: "If it is a row, add `--no-header`.",
      });
    }
  }
}

export async function* csvBatches(
  source: Source,
  table: Table,
  syntax: CsvSyntax,
  defaultDelimiter?: string,
): AsyncIterable<Resource[]> {
  const reader = new CsvReader(table, syntax, defaultDelimiter);
  for await (const text of source.text("first")) reader.survey(text, false);
  reader.survey("", true);
  for await (const text of source.text("second")) yield reader.read(text, false);
  yield reader.read("", true);
}
