import { failure } from "../../runtime/errors.js";
import { type Chunks, chunksOf } from "../../runtime/load/sources.js";
import { messageOf, Report, type ReportOptions } from "./report.js";
import { FileDecoder } from "./text.js";

/** A file that can be read several times, and in parts. A Blob or a File is one. */
export interface BlobLike {
  readonly size: number;
  stream(): Chunks;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** A file's contents. A bare stream can be read only once, so a reader that needs two passes keeps its bytes. */
export type Input = string | Uint8Array | ArrayBuffer | BlobLike | Chunks | (() => Chunks);

export interface Progress {
  readonly name: string | undefined;
  /** How far the reading is, in bytes of the file. Each of two passes counts for half. */
  readonly done: number;
  readonly size: number | undefined;
}

export interface SourceOptions extends ReportOptions {
  /** A label that `TextDecoder` knows. Without it, text is UTF-8 or UTF-16. */
  readonly encoding?: string;
  readonly onProgress?: (progress: Progress) => void;
}

/** Which reading of a file this is: a look to tell its format, one of two passes, or the only pass. */
type Pass = "peek" | "first" | "second" | "only";

type Bytes = AsyncIterable<Uint8Array>;

/** Larger chunks make strings that V8 gives fresh pages each. */
const CHUNK_BYTES = 1 << 16;
const HEAD_BYTES = 1 << 12;

export const isInMemory = (input: Input): input is string | Uint8Array | ArrayBuffer =>
  typeof input === "string" || input instanceof ArrayBuffer || ArrayBuffer.isView(input);

const isBlob = (input: Input): input is BlobLike => typeof input === "object" && input !== null && "stream" in input;

export function toBytes(chunk: string | Uint8Array | ArrayBuffer): Uint8Array {
  if (typeof chunk === "string") return new TextEncoder().encode(chunk);
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  if (ArrayBuffer.isView(chunk)) return chunk;
  throw failure("load", "invalid_argument", "Expected a stream of text or bytes. For objects, use fromRows.");
}

export function* inChunks(bytes: Uint8Array): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

async function* bytesIn(chunks: Chunks): AsyncGenerator<Uint8Array> {
  // A stream of text may be cut between the halves of a character.
  let half = "";
  for await (const chunk of chunksOf(chunks)) {
    if (typeof chunk !== "string") {
      yield* inChunks(toBytes(chunk));
      continue;
    }
    const text = half + chunk;
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield* inChunks(toBytes(half ? text.slice(0, -1) : text));
  }
  if (half) yield toBytes(half);
}

/** The first `length` bytes or a few more, in one array. */
async function gather(bytes: Bytes, length = Infinity): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    // The stream may use its buffer again.
    chunks.push(new Uint8Array(chunk));
    size += chunk.length;
    if (size >= length) break;
  }
  const all = new Uint8Array(size);
  size = 0;
  for (const chunk of chunks) {
    all.set(chunk, size);
    size += chunk.length;
  }
  return all;
}

/** Reads a stream again from its start, as long as every earlier reading kept what it read. */
function replaying(stream: AsyncGenerator<Uint8Array>): (keep: boolean) => Bytes {
  const kept: Promise<IteratorResult<Uint8Array>>[] = [];
  // A stream may use its buffer again for the next chunk.
  const copy = (next: IteratorResult<Uint8Array>) => (next.done ? next : { value: new Uint8Array(next.value) });
  return async function* (keep) {
    try {
      for (let i = 0; ; i++) {
        if (keep && i === kept.length) kept.push(stream.next().then(copy));
        const next = await (kept[i] ?? stream.next());
        if (next.done) return;
        yield next.value;
      }
    } finally {
      if (!keep) await stream.return(undefined);
    }
  };
}

async function* gunzip(bytes: Bytes, report: Report): Bytes {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  let isFinished = false;
  let readFailure: unknown;
  const feed = async (): Promise<void> => {
    for await (const chunk of bytes) {
      // A failed write also fails the reading side, which reports it.
      await writer.write(new Uint8Array(chunk)).catch(() => {});
      // The next reading of the same stream must not lose a chunk to this one.
      if (isFinished) return;
    }
    await writer.close().catch(() => {});
  };
  feed().catch((error) => {
    readFailure = error;
    writer.abort(error).catch(() => {});
  });
  try {
    yield* bytesIn(readable);
  } catch (error) {
    if (readFailure !== undefined) throw readFailure;
    const reason = messageOf(error instanceof Error && !error.message ? error.cause : error);
    const help = "Check that the file is whole.";
    throw report.error("invalid_encoding", `The gzip data is damaged or cut off: ${reason}.`, { help });
  } finally {
    isFinished = true;
  }
}

/** One file as the readers see it: unzipped, decoded, with progress reports and heap checks. */
export class Source {
  readonly report: Report;
  /** The first few kilobytes. */
  head: Uint8Array = new Uint8Array();
  private readonly size: number | undefined;
  private readonly reopen: (keep: boolean) => Bytes;
  private isGzip = false;

  private constructor(
    private readonly input: Input,
    readonly options: SourceOptions,
  ) {
    this.report = new Report(options);
    if (isInMemory(input)) {
      const bytes = toBytes(input);
      this.size = bytes.length;
      this.reopen = () => bytesIn([bytes]);
    } else if (isBlob(input)) {
      this.size = input.size;
      this.reopen = () => bytesIn(input.stream());
    } else {
      this.reopen = typeof input === "function" ? () => bytesIn(input()) : replaying(bytesIn(input));
    }
  }

  static async open(input: Input, options: SourceOptions): Promise<Source> {
    const source = new Source(input, typeof input === "string" ? { ...options, encoding: undefined } : options);
    const peek = async () => (await gather(source.bytes("peek"), HEAD_BYTES)).slice(0, HEAD_BYTES);
    source.head = await peek();
    source.isGzip = source.head[0] === 0x1f && source.head[1] === 0x8b;
    if (source.isGzip) source.head = await peek();
    return source;
  }

  async *bytes(pass: Pass = "only"): Bytes {
    const raw = this.withProgress(pass);
    for await (const chunk of this.isGzip ? gunzip(raw, this.report) : raw) {
      this.report.checkHeap();
      yield chunk;
    }
  }

  async *text(pass: Pass = "only"): AsyncIterable<string> {
    const decoder = new FileDecoder(this.options.encoding, this.report);
    for await (const chunk of this.bytes(pass)) yield decoder.decode(chunk);
    yield decoder.decode();
  }

  whole(pass: Pass = "only"): Promise<Uint8Array<ArrayBuffer>> {
    return gather(this.bytes(pass));
  }

  /** For a format that is read out of order. What cannot be read in parts is read whole first. */
  async seekable(): Promise<Pick<BlobLike, "size" | "slice">> {
    if (isBlob(this.input) && !this.isGzip) return this.input;
    const bytes = await this.whole();
    return { size: bytes.length, slice: (start, end) => ({ arrayBuffer: async () => bytes.slice(start, end).buffer }) };
  }

  progress(done: number, size = this.size): void {
    this.options.onProgress?.({ name: this.options.name, done, size });
  }

  private async *withProgress(pass: Pass): Bytes {
    let read = 0;
    for await (const chunk of this.reopen(pass === "peek" || pass === "first")) {
      yield chunk;
      read += chunk.length;
      if (this.size === undefined || pass === "only") this.progress(read);
      else if (pass !== "peek") this.progress(Math.floor((pass === "first" ? read : this.size + read) / 2));
    }
  }
}
