import { constants } from "node:fs";
import { access, open, realpath, rename, rm, stat } from "node:fs/promises";
import { freemem } from "node:os";
import { basename, dirname, join } from "node:path";
import { diagnostic, EigenQLError, failure, inFile } from "../../runtime/errors.js";
import { Layer } from "../../runtime/layer.js";
import type { Fault } from "../../runtime/load/builder.js";
import { Packer } from "../../runtime/snapshot/packer.js";
import type { Batch } from "../import/load.js";
import { accessFault, notAFile } from "./faults.js";
import { pathOf } from "./snapshot.js";

export interface SaveProgress {
  /** How many resources have been taken. */
  readonly resources: number;
  /** How many bytes have been written. Writing starts when all resources are taken. */
  readonly bytes: number;
}

export interface SaveOptions {
  /** Stops the saving, and leaves an old file as it was. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: SaveProgress) => void;
}

const RESOURCES_PER_CHECK = 2 ** 14;
/** The machine's free memory is checked only for a snapshot larger than this. */
const MIN_CHECKED_BYTES = 2 ** 28;

/** Where a snapshot goes: the file behind any link, and the permissions of the one that it replaces. */
interface Target {
  readonly path: string;
  readonly mode: number | undefined;
}

/** Fails now, rather than after reading all the data, if the file cannot be written. */
async function targetOf(name: string): Promise<Target> {
  const old = await stat(name).catch(() => undefined);
  if (old && !old.isFile()) throw notAFile(name, "write", old);
  try {
    const path = old ? await realpath(name) : name;
    await access(`${dirname(path)}/`, constants.W_OK);
    return { path, mode: old?.mode };
  } catch (error) {
    throw accessFault(name, "write", error);
  }
}

/** Writes under a temporary name, syncs and renames, so that the path holds the old file or the new one, whole. */
async function replaceFile({ path, mode }: Target, chunks: Iterable<Uint8Array>, onWritten: (bytes: number) => void) {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 60)}.${crypto.randomUUID()}.tmp`);
  const iterator = chunks[Symbol.iterator]();
  // Most of the work comes before the first chunk. A kill until then leaves nothing behind.
  let chunk = iterator.next();
  onWritten(0);
  const file = await open(temporary, "wx", mode);
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      for (let bytes = 0; !chunk.done; chunk = iterator.next()) {
        await file.writeFile(chunk.value);
        bytes += chunk.value.length;
        onWritten(bytes);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  // Not every system can sync a folder.
  const folder = await open(dirname(path)).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

const outOfMemory = (resources: number): EigenQLError =>
  failure(
    "load",
    "limit_exceeded",
    `The machine's memory is too small to pack more than ${resources} of these resources.`,
    undefined,
    "Pack the data in several files, or on a larger machine.",
  );

/** Packs resources and writes them to a file, with progress reports and memory checks. */
class SnapshotWriter {
  readonly packer = new Packer();
  private added = 0;

  constructor(private readonly options: SaveOptions) {}

  /** Call this with the outcome of adding each resource. */
  afterAdd(fault: Fault | undefined, file?: string): void {
    if (fault) throw new EigenQLError(inFile([diagnostic("load", fault.rule, fault.message)], file));
    if (++this.added % RESOURCES_PER_CHECK !== 0) return;
    this.report(0);
    const needed = this.packer.bytesToWrite;
    if (needed > MIN_CHECKED_BYTES && needed > (process.availableMemory?.() ?? freemem())) {
      throw outOfMemory(this.packer.size);
    }
  }

  async save(name: string, addAll: () => Promise<void>): Promise<SaveProgress> {
    const target = await targetOf(name);
    let bytes = 0;
    try {
      await addAll();
      const onWritten = (written: number): void => {
        bytes = written;
        this.report(bytes);
      };
      await replaceFile(target, this.packer.write(), onWritten).catch((error) => {
        throw accessFault(name, "write", error);
      });
    } catch (error) {
      const isAllocation = error instanceof RangeError && /allocation failed/.test(error.message);
      throw isAllocation ? outOfMemory(this.packer.size) : error;
    }
    return { resources: this.packer.size, bytes };
  }

  private report(bytes: number): void {
    const { signal, onProgress } = this.options;
    onProgress?.({ resources: this.packer.size, bytes });
    if (!signal?.aborted) return;
    throw new EigenQLError([diagnostic("load", "aborted", "Saving the snapshot was aborted.")], {
      cause: signal.reason,
    });
  }
}

/** Writes a snapshot. Resources are taken one at a time, so there may be far more of them than the heap holds. */
export async function saveSnapshot(
  path: string | URL,
  data: Layer | Iterable<object> | AsyncIterable<object>,
  options: SaveOptions = {},
): Promise<void> {
  const writer = new SnapshotWriter(options);
  const { packer } = writer;
  await writer.save(pathOf(path), async () => {
    const isObject = typeof data === "object" && data !== null;
    if (data instanceof Layer) for (const resource of data.version.resources()) writer.afterAdd(packer.keep(resource));
    else if (isObject && Symbol.iterator in data)
      for (const resource of data) writer.afterAdd(packer.addCopy(resource));
    else if (isObject && Symbol.asyncIterator in data) {
      for await (const resource of data) writer.afterAdd(packer.addCopy(resource));
    } else
      throw failure("load", "invalid_argument", "Expected a Layer, or an iterable or async iterable of resources.");
  });
}

/** Like `saveSnapshot`, for the resources of files, each of which is a layer on top of the one before. */
export function saveBatches(path: string, batches: AsyncIterable<Batch>, options: SaveOptions): Promise<SaveProgress> {
  const writer = new SnapshotWriter(options);
  const { packer } = writer;
  return writer.save(path, async () => {
    let current = 0;
    for await (const { file, layer, resources } of batches) {
      if (layer !== current) packer.startLayer();
      current = layer;
      for (const resource of resources) writer.afterAdd(packer.add(resource), file);
    }
  });
}
