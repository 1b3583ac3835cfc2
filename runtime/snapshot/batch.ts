import { present } from "../output/rows.js";
import type { BatchRequest, CellSource, RowBatch } from "../store/batch.js";
import { Column } from "../store/column.js";
import { PatchedColumn } from "../store/patched.js";
import type { Value } from "../values.js";
import { BulkDecoder } from "./bulk.js";
import type { StoredValues } from "./values.js";

const FIRST_ROWS = 64;
const GROWTH = 8;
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

  /** Nothing if the query's loops would find all of the values in arrays. */
  static for(stored: StoredValues, request: BatchRequest): RowBatch | undefined {
    const [sources] = request;
    const isEncoded = sources.map(
      (source) => source !== undefined && (source instanceof Column ? source.flatValues : stored.iris()).length === 0,
    );
    return isEncoded.includes(true) ? new StoredRowBatch(stored, request, isEncoded) : undefined;
  }

  private constructor(
    private readonly stored: StoredValues,
    private readonly request: BatchRequest,
    /** For each source, whether its values are yet to be decoded. */
    private readonly isEncoded: readonly boolean[],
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
      if (source === undefined) return;
      if (!this.isEncoded[position]) this.take(source, position);
      else if (source instanceof Column) this.requestProperties(source, position, decoder);
      else this.requestIds(source, position, decoder);
    });
    decoder.decode(() => run.poll());
    this.addRows(decoder);
    this.size = 0;
    this.taken.length = 0;
  }

  private makeRoom(): void {
    const { cells } = this;
    if (cells.length >= MOST_CELLS) this.flush();
    else {
      this.cells = new Int32Array(Math.min(GROWTH * cells.length, Math.ceil(MOST_CELLS / this.width) * this.width));
      this.cells.set(cells);
    }
  }

  private keep(value: Value | undefined): number {
    return -this.taken.push(value);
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
    const base = column instanceof PatchedColumn ? column.base : column;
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
