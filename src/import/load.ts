// Turns a list of files in any formats into layers, or into a stream of their resources.
import { Layer } from "../../runtime/layer.js";
import { fromBatches } from "../../runtime/load/sources.js";
import { isSnapshot } from "../../runtime/snapshot/format.js";
import type { Resource } from "../../runtime/values.js";
import { CORE, IS_A } from "../../runtime/vocabulary.js";
import {
  classOf,
  detectFormat,
  eigonFormatOf,
  type Format,
  formatNamed,
  isEmptyJson,
  isSnapshotName,
} from "./formats.js";
import { checkOptions, DATA_CHECKS, type DataOptions } from "./options.js";
import { Report } from "./report.js";
import { type Input, Source } from "./source.js";
import type { Table } from "./table.js";

/** A file by name and contents, or one that is a layer already, such as a snapshot. */
export type DataFile =
  { readonly name: string; readonly contents: Input } | { readonly name: string; readonly layer: Layer };

export interface LoadOptions extends DataOptions {
  /** The layer to put the files on top of. */
  readonly parent?: Layer;
}

/** Some of the resources of one layer. They are valid, and the caller may keep and change them. */
export interface Batch {
  readonly file: string;
  /**
   * Counts the layers from 0. A resource replaces one with its `@id` in an earlier layer. Within a layer, an `@id`
   * may come twice only from Eigon-JSON; unless the two are equal, the caller must refuse that as `duplicate_id`.
   */
  readonly layer: number;
  readonly resources: Resource[];
}

/** What becomes one layer: a file, or all the RDF files together. Only one of the two functions is called. */
interface Part {
  readonly name: string;
  batches(): AsyncIterable<Resource[]>;
  /** A quicker way to the layer than through the batches. */
  layer?(parent: Layer | undefined): Promise<Layer>;
}

interface OpenFile {
  readonly name: string;
  readonly source: Source;
  readonly format: Format;
}

const BATCH_RESOURCES = 2048;
const JSON_LD_KEY = /("@(?:context|type|graph|value)")\s*:/;
/** How much of two neighbouring chunks is searched for a key that is cut between them. */
const KEY_OVERLAP = 32;

const isTable = ({ format }: OpenFile): boolean => ["csv", "tsv", "rows", "parquet"].includes(format);
const isRdf = ({ format }: OpenFile): boolean => format === "rdf" || format === "jsonld";

async function* batchesOf(layer: Layer, name: string): AsyncIterable<Resource[]> {
  const report = new Report({ name });
  let batch: Resource[] = [];
  for (const resource of layer.resources()) {
    if (batch.push(resource) < BATCH_RESOURCES) continue;
    report.checkHeap();
    yield batch;
    batch = [];
  }
  yield batch;
}

/** One layer on top of another. Only the smaller of the two is copied. */
async function stack(name: string, layer: Layer, parent: Layer): Promise<Layer> {
  if (layer.size <= parent.size) return Layer.adopt(batchesOf(layer, name), { name, parent });
  const { Stacked } = await import("../../runtime/snapshot/stacked.js");
  return Layer.of(new Stacked(await fromBatches(batchesOf(parent, name), name), layer.version));
}

const layerPart = (name: string, layer: Layer): Part => ({
  name,
  batches: () => batchesOf(layer, name),
  layer: async (parent) => (parent ? stack(name, layer, parent) : layer),
});

function cborPart({ name, source }: OpenFile): Part {
  const layer = async (parent?: Layer): Promise<Layer> => {
    const { parseCbor } = await import("../../runtime/formats/cbor/read.js");
    return parseCbor(await source.whole(), { name, parent });
  };
  async function* batches(): AsyncIterable<Resource[]> {
    yield* batchesOf(await layer(), name);
  }
  return { name, batches, layer };
}

/** Warns of a file that has JSON-LD's keys, unless the user asked for Eigon-JSON. */
function eigonPart({ name, source }: OpenFile, options: DataOptions): Part {
  const isAskedFor = options.as !== undefined && formatNamed(options.as) === "eigon";
  let key: string | undefined;
  async function* texts(): AsyncIterable<string> {
    let tail = "";
    for await (const text of source.text()) {
      key ??= (JSON_LD_KEY.exec(tail + text.slice(0, KEY_OVERLAP)) ?? JSON_LD_KEY.exec(text))?.[1];
      tail = (tail + text.slice(-KEY_OVERLAP)).slice(-KEY_OVERLAP);
      yield text;
    }
  }
  const warnOfJsonLd = (): void => {
    if (key === undefined || isAskedFor) return;
    const message = `This file has ${key}, as JSON-LD does, but was read as Eigon-JSON because its objects have an "@id".`;
    const help = "`--as jsonld` reads it as JSON-LD. `--as eigon` reads it as now, without this warning.";
    source.report.warn("read_as_eigon", message, { help });
  };
  return {
    name,
    async *batches() {
      yield* (await import("./json.js")).resourceBatches(source, texts());
      warnOfJsonLd();
    },
    async layer(parent) {
      const layer = await Layer.read(texts(), { name, parent });
      warnOfJsonLd();
      return layer;
    },
  };
}

async function* tableBatches(
  { source, format }: OpenFile,
  table: Table,
  options: DataOptions,
): AsyncIterable<Resource[]> {
  if (format === "rows") yield* (await import("./json.js")).jsonRowBatches(source, table);
  else if (format === "parquet") yield* (await import("./parquet/read.js")).parquetBatches(source, table);
  else yield* (await import("./csv/read.js")).csvBatches(source, table, options, format === "tsv" ? "\t" : ",");
  // With no row to name it, the class would be unknown, and a query an error instead of empty.
  if (table.count === 0) yield [{ "@id": table.options.class, [IS_A]: `${CORE}Class` }];
}

/** RDF files are one graph: what two of them say of a subject adds up, where layers would replace it. */
async function* rdfBatches(files: readonly OpenFile[], options: DataOptions): AsyncIterable<Resource[]> {
  const graph = new (await import("./rdf/graph.js")).Graph(options);
  for (const { source, format } of files) {
    if (format === "rdf") await (await import("./rdf/turtle.js")).addTurtle(graph, source, options);
    else await (await import("./rdf/json-ld.js")).addJsonLd(graph, source, options);
  }
  yield* graph.batches(files[0].source.report);
}

/** JSON with no object in it is a table if the options say that it is one. */
async function formatOf(source: Source, name: string, options: DataOptions): Promise<Format> {
  const format = await detectFormat(source, options.as);
  if (format !== "eigon" || !isEmptyJson(source)) return format;
  const className = options.class ?? classOf(name);
  const named = Object.keys({ ...options.id, ...options.link, ...options.type });
  return named.some((key) => key === className || key.startsWith(`${className}.`)) ? "rows" : format;
}

/** Tells a file's format. A snapshot is a layer at once. */
async function openFile(file: DataFile, options: DataOptions): Promise<OpenFile | Part> {
  const { name } = file;
  if ("layer" in file) return layerPart(name, file.layer);
  const source = await Source.open(file.contents, { ...options, name });
  if (!isSnapshot(source.head)) {
    const isNamedSnapshot = isSnapshotName(name) && options.as === undefined;
    const format = await (isNamedSnapshot ? eigonFormatOf(source) : formatOf(source, name, options));
    if (format !== undefined) return { name, source, format };
  }
  const { unpack } = await import("../../runtime/snapshot/index.js");
  return layerPart(name, unpack(await source.whole(), { name }));
}

/** Each part must be read to its end before the next is asked for. Only the readers that are needed are loaded. */
async function* partsOf(files: Iterable<DataFile>, options: DataOptions): AsyncIterable<Part> {
  checkOptions(options, DATA_CHECKS);
  const all: (OpenFile | Part)[] = [];
  for (const file of files) all.push(await openFile(file, options));
  const opened = all.filter((file) => "source" in file);
  const rdf = opened.filter(isRdf);
  const className = ({ name }: OpenFile): string => options.class ?? classOf(name);
  const classes = opened.filter(isTable).map(className);
  const needsTables = classes.length > 0 || options.id || options.link || options.type;
  const tables = needsTables ? new (await import("./tables.js")).Tables(classes, options) : undefined;
  for (const file of all) {
    const { name } = file;
    if (!("source" in file)) yield file;
    else if (file === rdf[0]) yield { name, batches: () => rdfBatches(rdf, options) };
    else if (tables && isTable(file)) {
      yield { name, batches: () => tableBatches(file, tables.open(className(file), file.source.report), options) };
    } else if (file.format === "cbor") yield cborPart(file);
    else if (file.format === "eigon") yield eigonPart(file, options);
  }
  tables?.reportDanglingLinks();
}

/** A layer of files in any of the formats, each on top of the one before. */
export async function loadData(files: Iterable<DataFile>, options: LoadOptions = {}): Promise<Layer> {
  let parent = options?.parent;
  for await (const part of partsOf(files, options)) {
    parent = await (part.layer?.(parent) ?? Layer.adopt(part.batches(), { name: part.name, parent }));
  }
  return parent ?? Layer.from([]);
}

/** The resources that `loadData` would hold, as they are read. */
export async function* streamData(files: Iterable<DataFile>, options: DataOptions = {}): AsyncIterable<Batch> {
  let layer = 0;
  for await (const { name, batches } of partsOf(files, options)) {
    for await (const resources of batches()) if (resources.length > 0) yield { file: name, layer, resources };
    layer++;
  }
}
