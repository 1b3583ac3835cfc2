import { present } from "../output/rows.js";
import type { BatchRequest, CellSource, RowBatch } from "../store/batch.js";
import { Column } from "../store/column.js";
import { PatchedColumn } from "../store/patched.js";
import type { Value } from "../values.js";
import { BulkDecoder } from "./bulk.js";
import type { StoredValues } from "./values.js";

const FIRST_ROWS = 64;
const MOST_CELLS = 2 ** 20;

type Values = (Value | undefined)[];

/**
 * A query's first rows from a snapshot, whose values are decoded in bulk. That also keeps the decoder out of the
 * query's loops, where V8 would compile it again and again.
 */
export class StoredRowBatch implements RowBatch {
  private readonly width: number;
  /** Row after row. A cell is what its source takes, later its value's id, or else `~position` in `taken`. */
  private cells: Int32Array;
  private size = 0;
  private readonly taken: Values = [];
  private nextCheck: number;

  constructor(
    private readonly stored: StoredValues,
    private readonly request: BatchRequest,
  ) {
    const [sources, , , run] = request;
    this.width = sources.length;
    this.cells = new Int32Array(FIRST_ROWS * this.width);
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
      if (source && this.isToDecode(source)) this.findIds(source, position, decoder);
      else if (source) this.take(source, position);
    });
    decoder.decode(() => run.poll());
    this.addRows(decoder);
    this.size = 0;
    this.taken.length = 0;
  }

  private makeRoom(): void {
    const { cells } = this;
    if (2 * cells.length > MOST_CELLS) this.flush();
    else {
      this.cells = new Int32Array(2 * cells.length);
      this.cells.set(cells);
    }
  }

  private keep(value: Value | undefined): number {
    return -this.taken.push(value);
  }

  /** A column's ids are read whole, which a few rows are not worth. */
  private isToDecode(source: CellSource): boolean {
    if (!isUndecoded(source, this.stored)) return false;
    return !(source instanceof Column) || (baseOf(source).isStored && this.size > this.width * source.readLimit);
  }

  private take(source: CellSource, position: number): void {
    const { cells, size, width } = this;
    for (let at = position; at < size; at += width) cells[at] = this.keep(source.take(cells[at]));
  }

  /** Takes only the values that are edited, computed or absent, or that a row must have a copy of. */
  private findIds(source: CellSource, position: number, decoder: BulkDecoder): void {
    const { cells, size, width } = this;
    const column = source instanceof Column ? baseOf(source) : undefined;
    const [ids, slots] = [column?.ids, column?.slots];
    const changes = source instanceof PatchedColumn ? source.allChanges() : undefined;
    if (source instanceof Column) source.countReads(size / width);
    for (let at = position; at < size; at += width) {
      const cell = cells[at];
      const id = changes?.has(cell) ? 0 : ids && slots ? ids[slots.of(cell)] : cell;
      cells[at] = decoder.request(id) ? id : this.keep(source.take(cell));
    }
  }

  private addRows(decoder: BulkDecoder): void {
    const { cells, size, width, taken } = this;
    const [sources, rows, makeRow, run] = this.request;
    const args: [number, ...Values] = [0, ...sources.map(() => undefined)];
    for (let at = 0; at < size; ) {
      let isWhole = true;
      args[0] = rows.length;
      for (let i = 1; i <= width; i++) {
        const cell = cells[at++];
        const value = cell < 0 ? taken[~cell] : decoder.value(cell);
        if (value === undefined) isWhole = false;
        args[i] = value;
      }
      const row = makeRow.apply(undefined, args);
      if (rows.push(isWhole ? row : present(row)) > this.nextCheck) this.nextCheck = run.checkRows(rows);
    }
  }
}

const baseOf = (column: Column): Column => (column instanceof PatchedColumn ? column.base : column);

/** Whether a loop would find none of the source's values in an array. */
export const isUndecoded = (source: CellSource, stored: StoredValues): boolean =>
  (source instanceof Column ? source.flatValues : stored.iris()).length === 0;
