import { diagnostic, EigenQLError, failure, inFile } from "../errors.js";
import type { Resource } from "../values.js";
import { type Contents, ContentsBuilder, type Fault } from "./builder.js";
import { Decoder, EncodingFault, withoutBom } from "./decoder.js";
import { TextReader } from "./text-reader.js";

/** Larger chunks make strings that V8 gives fresh pages each, which made loading a third slower. */
const CHUNK_BYTES = 1 << 16;

export const wrongArgument = (message: string): EigenQLError => failure("load", "invalid_argument", message);

function refuse(fault: Fault | undefined, name: string | undefined): void {
  if (fault) throw new EigenQLError(inFile([diagnostic("load", fault.rule, fault.message)], name));
}

export function fromObjects(resources: Iterable<unknown>, name: string | undefined): Contents {
  if (typeof resources !== "object" || typeof resources?.[Symbol.iterator] !== "function") {
    throw wrongArgument("Expected an iterable of resources. For JSON text, use Layer.parse.");
  }
  const builder = new ContentsBuilder();
  for (const resource of resources) refuse(builder.addCopy(resource), name);
  return builder.contents;
}

/** Takes over objects that nobody else holds, without copying them. */
export async function fromBatches(batches: AsyncIterable<Resource[]>, name: string | undefined): Promise<Contents> {
  const builder = new ContentsBuilder();
  for await (const batch of batches) for (const resource of batch) refuse(builder.add(resource), name);
  return builder.contents;
}

/** Feeds a reader with bytes, in chunks small enough that the whole text is never in memory. */
class ByteReader {
  readonly text: TextReader;
  readonly #builder = new ContentsBuilder();
  readonly #decoder = new Decoder();

  constructor(name: string | undefined) {
    this.text = new TextReader(name, this.#builder);
  }

  push(input: Uint8Array | ArrayBuffer): void {
    const bytes = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
    if (!ArrayBuffer.isView(bytes)) throw wrongArgument("Expected JSON text or bytes. For objects, use Layer.from.");
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      this.text.push(this.#decode(bytes.subarray(at, at + CHUNK_BYTES), false));
    }
  }

  end(lastText = this.#decode(new Uint8Array(), true)): Contents {
    this.text.end(lastText);
    return this.#builder.contents;
  }

  #decode(bytes: Uint8Array, isLast: boolean): string {
    const text = this.#decoder.decode(bytes, isLast);
    if (!(text instanceof EncodingFault)) return text;
    throw this.text.errorAfter(text.before, { rule: "invalid_encoding", message: text.message });
  }
}

export function fromText(input: string | Uint8Array | ArrayBuffer, name: string | undefined): Contents {
  const reader = new ByteReader(name);
  if (typeof input === "string") return reader.end(withoutBom(input));
  reader.push(input);
  return reader.end();
}

type Chunk = Uint8Array | string;

/** A web stream. Safari's cannot be iterated, nor can any under TypeScript's `dom` library alone. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: false; value: Chunk } | { done: true }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

export type Chunks = AsyncIterable<Chunk> | Iterable<Chunk> | WebStream;

/** Like a web stream's own iterator, cancels the stream if it is left early. */
async function* readAll(stream: WebStream): AsyncIterable<Chunk> {
  const reader = stream.getReader();
  let isWaiting = false;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      isWaiting = true;
      yield next.value;
      isWaiting = false;
    }
  } finally {
    if (isWaiting) await reader.cancel();
    reader.releaseLock();
  }
}

export function chunksOf(stream: Chunks): AsyncIterable<Chunk> | Iterable<Chunk> {
  if (typeof stream === "object" && stream !== null && !ArrayBuffer.isView(stream)) {
    if ("getReader" in stream) return readAll(stream);
    if (Symbol.asyncIterator in stream || Symbol.iterator in stream) return stream;
  }
  throw wrongArgument("Expected a stream of bytes. For text or bytes, use Layer.parse.");
}

export async function fromStream(stream: Chunks, name: string | undefined): Promise<Contents> {
  const reader = new ByteReader(name);
  let started = false;
  for await (const chunk of chunksOf(stream)) {
    if (typeof chunk === "string") reader.text.push(started ? chunk : withoutBom(chunk));
    else reader.push(chunk);
    started ||= chunk.length > 0;
  }
  return reader.end();
}
