// The readers of one file or one list of rows, which `eigenql/import` exports.
import { failure } from "../../runtime/errors.js";
import type { Resource } from "../../runtime/values.js";
import { CsvReader, type CsvSyntax, csvBatches } from "./csv/read.js";
import { classOf } from "./formats.js";
import { checkOptions, READER_CHECKS } from "./options.js";
import { Graph, type JsonLdOptions, type RdfOptions } from "./rdf/graph.js";
import { Report, type ReportOptions } from "./report.js";
import { type Input, inChunks, isInMemory, Source, type SourceOptions, toBytes } from "./source.js";
import { Table, type TableOptions } from "./table.js";
import { FileDecoder } from "./text.js";

/** A file's resources. `await` gives them all in an array, and `for await` gives them as they are read. */
export interface Resources extends AsyncIterable<Resource>, PromiseLike<Resource[]> {
  /** The same in arrays, which is quicker than waiting for each. */
  batches(): AsyncIterable<Resource[]>;
  catch<T>(onRejected: (error: unknown) => T | PromiseLike<T>): Promise<Resource[] | T>;
}

/** Without `class`, the class is `name` less its extensions, or else `rows`. */
export interface RowOptions extends Partial<TableOptions>, ReportOptions {}

export interface CsvOptions extends RowOptions, CsvSyntax, SourceOptions {}

/** Nothing is read until the resources are asked for. */
function resourcesOf(batches: () => AsyncIterable<Resource[]>): Resources {
  let all: Promise<Resource[]> | undefined;
  const collect = async (): Promise<Resource[]> => {
    const resources: Resource[] = [];
    for await (const batch of batches()) for (const resource of batch) resources.push(resource);
    return resources;
  };
  const collected = (): Promise<Resource[]> => {
    all ??= collect();
    return all;
  };
  return {
    batches,
    // biome-ignore lint/suspicious/noThenProperty: awaiting the resources is meant to collect them
    then: (onFulfilled, onRejected) => collected().then(onFulfilled, onRejected),
    catch: (onRejected) => collected().catch(onRejected),
    async *[Symbol.asyncIterator]() {
      for await (const batch of batches()) yield* batch;
    },
  };
}

const tableOf = (options: RowOptions): Table =>
  new Table({ ...options, class: options.class ?? classOf(options.name ?? "") }, new Report(options));

/** A resource for each of a program's own objects, which it copies. */
export function fromRows(rows: Iterable<object>, options: RowOptions = {}): Resource[] {
  checkOptions(options, READER_CHECKS);
  if (typeof rows !== "object" || typeof rows?.[Symbol.iterator] !== "function") {
    throw failure("load", "invalid_argument", "Expected an iterable of rows.");
  }
  const table = tableOf(options);
  const resources = Array.from(rows, (row, i) => {
    try {
      return table.fromObject(row);
    } catch (error) {
      throw table.report.inRow(error, i + 1);
    }
  });
  table.end();
  return resources;
}

function* csvInMemory(input: string | Uint8Array | ArrayBuffer, options: CsvOptions): Iterator<Resource> {
  const table = tableOf(options);
  const bytes = toBytes(input);
  function* texts(): Iterable<string> {
    const decoder = new FileDecoder(typeof input === "string" ? undefined : options.encoding, table.report);
    for (const chunk of inChunks(bytes)) yield decoder.decode(chunk);
    yield decoder.decode();
  }
  const reader = new CsvReader(table, options);
  for (const text of texts()) reader.survey(text, false);
  reader.survey("", true);
  for (const text of texts()) yield* reader.read(text, false);
  yield* reader.read("", true);
}

/** Reads CSV or TSV. Text or bytes that are not gzipped need no `await`: `Layer.from(readCsv(text))`. */
export function readCsv(input: string | Uint8Array | ArrayBuffer, options?: CsvOptions): Resources & Iterable<Resource>;
export function readCsv(input: Input, options?: CsvOptions): Resources;
export function readCsv(input: Input, options: CsvOptions = {}): Resources {
  checkOptions(options, READER_CHECKS);
  const resources = resourcesOf(async function* () {
    yield* csvBatches(await Source.open(input, options), tableOf(options), options);
  });
  return isInMemory(input)
    ? Object.assign(resources, { [Symbol.iterator]: () => csvInMemory(input, options) })
    : resources;
}

export function readParquet(input: Input, options: RowOptions & SourceOptions = {}): Resources {
  checkOptions(options, READER_CHECKS);
  return resourcesOf(async function* () {
    const { parquetBatches } = await import("./parquet/read.js");
    yield* parquetBatches(await Source.open(input, options), tableOf(options));
  });
}

function readGraph(
  input: Input,
  options: RdfOptions & SourceOptions,
  add: (graph: Graph, source: Source) => Promise<void>,
): Resources {
  checkOptions(options, READER_CHECKS);
  return resourcesOf(async function* () {
    const graph = new Graph(options);
    const source = await Source.open(input, options);
    await add(graph, source);
    yield* graph.batches(source.report);
  });
}

/** Reads Turtle, TriG, N-Triples or N-Quads. */
export const readRdf = (input: Input, options: RdfOptions & SourceOptions = {}): Resources =>
  readGraph(input, options, async (graph, source) =>
    (await import("./rdf/turtle.js")).addTurtle(graph, source, options),
  );

/** Whether this is what `JSON.parse` gives, and not text, bytes or a stream. */
function isParsed(input: Input | object): boolean {
  if (Array.isArray(input)) return input.every(isParsed);
  const isPlain = typeof input === "object" && input !== null && Object.getPrototypeOf(input) === Object.prototype;
  return isPlain && Reflect.ownKeys(input).every((key) => typeof Reflect.get(input, key) !== "function");
}

const isInput = (input: Input | object): input is Input => !isParsed(input);

/** Reads JSON-LD, which may be parsed already. A remote context is never fetched: give it in `contexts`. */
export const readJsonLd = (input: Input | object, options: JsonLdOptions & SourceOptions = {}): Resources =>
  readGraph(isInput(input) ? input : JSON.stringify(input), options, async (graph, source) =>
    (await import("./rdf/json-ld.js")).addJsonLd(graph, source, options),
  );
