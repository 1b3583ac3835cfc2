import { present } from "../output/rows.js";
import type { BatchRequest, CellSource, RowBatch } from "../store/batch.js";
import { Column } from "../store/column.js";
import { NO_IDS } from "../store/ids.js";
import { PatchedColumn } from "../store/patched.js";
import type { Value } from "../values.js";
import { BulkDecoder } from "./bulk.js";
import { StoredColumn } from "./columns.js";
import type { StoredValues } from "./values.js";

const FIRST_ROWS = 64;
const GROWTH = 8;
const MOST_CELLS = 2 ** 20;

type Values = (Value | undefined)[];

const baseOf = (column: Column): Column => (column instanceof PatchedColumn ? column.base : column);

function isTooLarge(source: CellSource | undefined): boolean {
  const base = source instanceof Column && baseOf(source);
  return base instanceof StoredColumn && base.fitsHeap === false;
}

/**
 * Rows from a snapshot, whose values are decoded in bulk. That also keeps the decoder out of the query's loops, where
 * V8 would compile it again and again.
 */
export class StoredRowBatch implements RowBatch {
  private readonly width: number;
  /**
   * Row after row. A cell starts as the id that `add` was given, and `flush` replaces that by its value's id. A negative
   * cell is `~position` of a value in `taken`.
   */
  private cells = NO_IDS;
  private size = 0;
  private readonly taken: Values = [];
  private flushedRows = 0;
  private nextCheck: number;
  private fuel = 0;

  /**
   * A batch keeps no value for the next run, so only a query's first run gets one, if it has values to decode. So do
   * all that show a column which is too large to keep, or their rows would each hold a copy of the same text.
   */
  static for(stored: StoredValues, request: BatchRequest, isFirstRun: boolean): RowBatch | undefined {
    const [sources] = request;
    const isEncoded = sources.map(
      (source) => source !== undefined && (source instanceof Column ? source.flatValues : stored.iris()).length === 0,
    );
    const pays = isFirstRun ? isEncoded.includes(true) : sources.some(isTooLarge);
    return pays ? new StoredRowBatch(stored, request, isEncoded) : undefined;
  }

  private constructor(
    private readonly stored: StoredValues,
    private readonly request: BatchRequest,
    /** For each source, whether its values are yet to be decoded. */
    private readonly isEncoded: readonly boolean[],
  ) {
    const [sources, , , run] = request;
    this.width = sources.length;
    this.nextCheck = run.rowsUntilCheck(this.width);
  }

  add(id: number): this {
    if (this.size === this.cells.length) this.makeRoom();
    this.cells[this.size++] = id;
    return this;
  }

  put(value: Value | undefined): this {
    this.add(0);
    this.cells[this.size - 1] = this.keep(value);
    return this;
  }

  flush(): void {
    const [sources, , , run] = this.request;
    const decoder = new BulkDecoder(this.stored, this.size);
    sources.forEach((source, position) => {
      if (source === undefined) return;
      if (!this.isEncoded[position]) this.take(source, position);
      else if (source instanceof Column) this.requestProperties(source, position, decoder);
      else this.requestIds(source, position, decoder);
    });
    decoder.decode(() => run.poll());
    this.addRows(decoder);
    this.flushedRows += this.size / this.width;
    this.size = 0;
    this.taken.length = 0;
  }

  /** Leaves no room past `maxRows`, so that the first row too many comes here. */
  private makeRoom(): void {
    const { cells, width } = this;
    const [, , , run] = this.request;
    run.hold(this.flushedRows + this.size / width + 1);
    if (cells.length >= MOST_CELLS) this.flush();
    const wanted = Math.min(Math.max(FIRST_ROWS * width, GROWTH * cells.length), MOST_CELLS);
    const length = width * Math.min(Math.ceil(wanted / width), Math.floor(run.maxRows) - this.flushedRows);
    if (length === cells.length) return;
    this.cells = new Int32Array(length);
    this.cells.set(cells.subarray(0, this.size));
  }

  /** Returns the value's cell. Taking a large value is slow, so this looks at the clock as loops do. */
  private keep(value: Value | undefined): number {
    if (--this.fuel < 0) this.fuel = this.request[3].poll();
    return ~(this.taken.push(value) - 1);
  }

  private take(source: CellSource, position: number): void {
    const { cells, size, width } = this;
    for (let at = position; at < size; at += width) cells[at] = this.keep(source.take(cells[at]));
  }

  private requestIds(dictionary: CellSource, position: number, decoder: BulkDecoder): void {
    const { cells, size, width } = this;
    for (let at = position; at < size; at += width) {
      if (!decoder.request(cells[at])) cells[at] = this.keep(dictionary.take(cells[at]));
    }
  }

  private requestProperties(column: Column, position: number, decoder: BulkDecoder): void {
    const { cells, size, width } = this;
    const base = baseOf(column);
    // A few rows are not worth reading all of the column's ids.
    if (!base.isStored || size / width <= base.readLimit) {
      this.take(column, position);
      return;
    }
    const { ids, slots } = base;
    const changes = column instanceof PatchedColumn ? column.allChanges() : undefined;
    column.countReads(size / width);
    for (let at = position; at < size; at += width) {
      const node = cells[at];
      const id = changes?.has(node) ? 0 : ids[slots.of(node)];
      cells[at] = decoder.request(id) ? id : this.keep(column.take(node));
    }
  }

  private addRows(decoder: BulkDecoder): void {
    const { size, width } = this;
    const [, rows, , run] = this.request;
    for (let from = 0; from < size; ) {
      const to = Math.min(size, from + width * (Math.floor(this.nextCheck) + 1 - rows.length));
      this.build(from, to, decoder);
      if (rows.length > this.nextCheck) this.nextCheck = run.checkRows(rows);
      run.poll();
      from = to;
    }
  }

  /** Builds the rows of these cells. All are given the batch's position, so that they are made in one way. */
  private build(from: number, to: number, decoder: BulkDecoder): void {
    const { cells, width, taken } = this;
    const [sources, rows, makeRow] = this.request;
    const args: [number, ...Values] = [this.flushedRows, ...sources.map(() => undefined)];
    for (let at = from; at < to; ) {
      let isWhole = true;
      for (let i = 1; i <= width; i++) {
        const cell = cells[at++];
        const value = cell < 0 ? taken[~cell] : decoder.value(cell);
        if (value === undefined) isWhole = false;
        args[i] = value;
      }
      const row = makeRow.apply(undefined, args);
      rows.push(isWhole ? row : present(row));
    }
  }
}
