import { type FileMetaData, parquetMetadataAsync, parquetScan, parquetSchema } from "hyparquet";
import { EigenQLError, quote } from "../../../runtime/errors.js";
import { type Embedded, put, type Resource, type Value } from "../../../runtime/values.js";
import { flag, messageOf, RowFault } from "../report.js";
import type { Source } from "../source.js";
import type { Table } from "../table.js";
import { Converter, textOf, Unsupported, withoutAnnotations } from "./values.js";

const BATCH_ROWS = 2048;
/** About what a cell takes while a column of a row group is decoded, which cannot be stopped halfway. */
const BYTES_PER_CELL = 64;

/** Text that is not UTF-8 stays bytes, to be refused with its row. INT96 timestamps stay nanoseconds. */
const PARSERS = {
  timestampFromNanoseconds: (nanoseconds: bigint): bigint => nanoseconds,
  stringFromBytes(bytes: Uint8Array | undefined): unknown {
    try {
      return bytes && textOf(bytes);
    } catch {
      return bytes;
    }
  },
};

/** hyparquet reads Snappy itself. Its faster Snappy is WebAssembly, which a page's policy may forbid. */
async function decompressorsFor({ row_groups }: FileMetaData) {
  const codecs = row_groups.flatMap(({ columns }) => columns.map((chunk) => chunk.meta_data?.codec));
  if (codecs.every((codec) => codec === "UNCOMPRESSED" || codec === "SNAPPY")) return undefined;
  return (await import("hyparquet-compressors")).compressors;
}

class ParquetColumn {
  constructor(
    readonly name: string,
    readonly converter: Converter,
    private readonly table: Table,
  ) {}

  convert(raw: unknown): Value {
    try {
      return raw === null || raw === undefined ? null : this.converter.convert(raw);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const { name, table } = this;
      const asMissing = /^(NaN|-?Infinity)$/.test(error.message)
        ? `, or drop such values with ${flag("missing", error.message)}`
        : "";
      const help = `Leave the column out with ${table.typeFlag(name, "skip")}${asMissing}.`;
      throw new RowFault(
        "invalid_value",
        `has ${error.message} in ${quote(name)}, which the language cannot hold.`,
        help,
      );
    }
  }
}

async function* readRowGroups(source: Source, table: Table): AsyncIterable<Resource[]> {
  const blob = await source.seekable();
  const file = {
    byteLength: blob.size,
    slice: (start: number, end = blob.size) => blob.slice(start, end).arrayBuffer(),
  };
  const metadata = await parquetMetadataAsync(file);
  const { children } = parquetSchema(metadata);
  table.checkColumns(children.map(({ element }) => element.name));
  const columns = children.flatMap((node) => {
    const { name } = node.element;
    const type = table.types.get(name);
    return type === "skip"
      ? []
      : [new ParquetColumn(name, new Converter(node, type === "string", table.missing), table)];
  });
  if (new Set(columns.map(({ name }) => name)).size < columns.length) throw new Error("two columns have one name");
  const scan = await parquetScan({
    file,
    metadata: { ...metadata, schema: metadata.schema.map(withoutAnnotations) },
    compressors: await decompressorsFor(metadata),
    parsers: PARSERS,
    utf8: false,
  });
  const read = async (column: string, range: (typeof scan.ranges)[number]): Promise<ArrayLike<unknown>> => {
    source.report.checkHeap((range.rowEnd - range.rowStart) * BYTES_PER_CELL);
    const cells = await scan.readColumn({ ...range, column });
    if (cells.length !== range.rowEnd - range.rowStart) throw new Error(`the column ${quote(column)} lacks rows`);
    return cells;
  };

  // A column of wide numbers has one type, so those that may not fit are all seen first.
  const chunks = metadata.row_groups.flatMap((group) => group.columns);
  let row = 0;
  try {
    for (const column of columns) {
      const doubtful = column.converter.wide.filter((leaf) => !leaf.isText && !leaf.isKnownToFit(chunks));
      for (const leaf of doubtful) leaf.isSurvey = true;
      for (const range of scan.ranges) {
        if (doubtful.every((leaf) => leaf.isText)) break;
        const cells = await read(column.name, range);
        for (row = range.rowStart; row < range.rowEnd; row++) column.convert(cells[row - range.rowStart]);
      }
    }

    for (const range of scan.ranges) {
      const cells: ArrayLike<unknown>[] = [];
      for (const { name } of columns) cells.push(await read(name, range));
      for (row = range.rowStart; row < range.rowEnd; ) {
        const batch: Resource[] = [];
        for (; row < range.rowEnd && batch.length < BATCH_ROWS; row++) {
          const object: Embedded = {};
          for (let i = 0; i < columns.length; i++) {
            const value = columns[i].convert(cells[i][row - range.rowStart]);
            if (value !== null) put(object, columns[i].name, value);
          }
          batch.push(table.fromRow(object));
        }
        source.report.checkHeap();
        source.progress(Math.floor((blob.size * row) / Number(metadata.num_rows)), blob.size);
        yield batch;
      }
    }
  } catch (error) {
    throw source.report.inRow(error, row + 1);
  }
}

/** Holds one row group at a time. */
export async function* parquetBatches(source: Source, table: Table): AsyncIterable<Resource[]> {
  try {
    yield* readRowGroups(source, table);
  } catch (error) {
    if (error instanceof EigenQLError) throw error;
    throw source.report.error("invalid_parquet", `The file cannot be read as Parquet: ${messageOf(error)}.`);
  }
}
