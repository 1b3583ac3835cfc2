// Loads data by path: opens files and folders, and hands them to src/import.
import { open, readFile, stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { diagnostic, failure } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import { withoutBom } from "../../runtime/load/decoder.js";
import { isSnapshot, MAGIC } from "../../runtime/snapshot/format.js";
import { foreignData, isDataName } from "../import/formats.js";
import { type Batch, type DataFile, loadData, streamData } from "../import/load.js";
import type { DataOptions } from "../import/options.js";
import { messageOf, Report } from "../import/report.js";
import type { BlobLike } from "../import/source.js";
import { accessFault, fileFault, wrongFile } from "./faults.js";
import { bytesOf, filesIn, isFolder } from "./read.js";

/** The path of a file or a folder, or a file's name with its contents. */
export type DataPath = string | URL | DataFile;

export interface FileOptions extends Omit<DataOptions, "contexts"> {
  /** The remote JSON-LD contexts by URL, each a file's path or an object. The key `*` stands for any one URL. */
  readonly contexts?: Readonly<Record<string, string | object>>;
}

export interface LoadFilesOptions extends FileOptions {
  /** The layer to put the files on top of. */
  readonly parent?: Layer;
}

async function readRange(path: string, start: number, end: number): Promise<ArrayBuffer> {
  const file = await open(path).catch((error) => {
    throw accessFault(path, "read", error);
  });
  try {
    const bytes = new Uint8Array(end - start);
    for (let at = 0; at < bytes.length; ) {
      // Node refuses to read 2 GiB at once.
      const { bytesRead } = await file.read(bytes, at, Math.min(bytes.length - at, 2 ** 30), start + at);
      if (bytesRead === 0) return bytes.buffer.slice(0, at);
      at += bytesRead;
    }
    return bytes.buffer;
  } finally {
    await file.close();
  }
}

/** Node's own `openAsBlob` gives wrong sizes past 4 GiB. */
const blobOf = (path: string, size: number): BlobLike => ({
  size,
  stream: () => bytesOf(path),
  slice: (start, end) => ({ arrayBuffer: () => readRange(path, start, Math.min(end, size)) }),
});

/** Whether a regular file starts as a snapshot does. */
export const isSnapshotFile = async (path: string): Promise<boolean> =>
  isSnapshot(new Uint8Array(await readRange(path, 0, MAGIC.length)));

/** The one place where a path becomes a `DataFile`. */
async function openFile(path: string): Promise<DataFile> {
  const found = await stat(path).catch((error) => {
    throw accessFault(path, "read", error);
  });
  if (found.isFile() && (await isSnapshotFile(path))) {
    return { name: path, layer: (await import("./snapshot.js")).openSnapshot(path) };
  }
  // A pipe can be read only once.
  return { name: path, contents: found.isFile() ? blobOf(path, found.size) : bytesOf(path) };
}

/** The path itself, or a folder's data files. `onWarning` is called for each file of data in an unsupported format. */
export async function dataFilesAt(path: string, { onWarning }: Pick<FileOptions, "onWarning">): Promise<string[]> {
  if (!(await isFolder(path))) return [path];
  const all = await filesIn(path);
  for (const name of all) {
    const foreign = foreignData(name);
    if (foreign)
      new Report({ name, onWarning }).warn("data_left_out", `This is ${foreign.what}, and is not read.`, foreign);
  }
  const files = all.filter(isDataName);
  if (files.length > 0) return files;
  throw wrongFile(
    path,
    "This is a folder with no data file.",
    "A data file's name ends in .csv, .json, .parquet, .ttl or the like.",
  );
}

async function openAll(paths: DataPath | Iterable<DataPath>, options: FileOptions): Promise<DataFile[]> {
  const files: DataFile[] = [];
  for (const path of typeof paths === "object" && paths !== null && Symbol.iterator in paths ? paths : [paths]) {
    if (typeof path === "string" || path instanceof URL) {
      const name = typeof path === "string" ? path : fileURLToPath(path);
      for (const file of await dataFilesAt(name, options)) files.push(await openFile(file));
    } else if (typeof path?.name === "string" && ("contents" in path || "layer" in path)) files.push(path);
    else throw failure("load", "invalid_argument", "Expected a file's path, or a list of paths.");
  }
  return files;
}

async function readContext(path: string): Promise<object> {
  const text = await readFile(path, "utf8").catch((error) => {
    throw accessFault(path, "read", error);
  });
  try {
    return JSON.parse(withoutBom(text));
  } catch (error) {
    throw fileFault(path, diagnostic("load", "invalid_json", `The context is not JSON: ${messageOf(error)}.`));
  }
}

async function withContexts<T extends FileOptions>(options: T): Promise<Omit<T, "contexts"> & DataOptions> {
  const contexts: [string, object][] = [];
  for (const [url, context] of Object.entries(options.contexts ?? {})) {
    contexts.push([url, typeof context === "string" ? await readContext(context) : context]);
  }
  return { ...options, contexts: Object.fromEntries(contexts) };
}

/** A layer of any files and folders that the command line takes, each on top of the one before. */
export const loadFiles = async (paths: DataPath | Iterable<DataPath>, options: LoadFilesOptions = {}): Promise<Layer> =>
  loadData(await openAll(paths, options), await withContexts(options));

/** The resources that `loadFiles` would hold, in batches, as they are read. */
export async function* streamFiles(
  paths: DataPath | Iterable<DataPath>,
  options: FileOptions = {},
): AsyncIterable<Batch> {
  yield* streamData(await openAll(paths, options), await withContexts(options));
}
