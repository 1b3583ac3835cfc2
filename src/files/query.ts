import { readFileSync } from "node:fs";
import { diagnostic } from "../../runtime/errors.js";
import { MAX_QUERY_BYTES } from "../../runtime/limits.js";
import { Decoder, EncodingFault } from "../../runtime/load/decoder.js";
import { advance, pointAt, START } from "../../runtime/load/position.js";
import { accessFault, fileFault } from "./faults.js";
import { type Bytes, bytesOf } from "./read.js";

/** Even as CRLF in UTF-16, a longer file would be past the parser's limit. */
const LARGEST_FILE = 4 * MAX_QUERY_BYTES + 2;

/** A query's text with no byte-order mark and LF for CRLF, so that its fingerprint is the same on every system. */
function decodeQuery(file: string, bytes: Uint8Array): string {
  const text = bytes.length <= LARGEST_FILE ? new Decoder().decode(bytes, true) : undefined;
  if (text instanceof EncodingFault) {
    const at = pointAt(advance(START, text.before));
    throw fileFault(file, diagnostic("lexer", "invalid_encoding", text.message, at, "Save the query as UTF-8."));
  }
  if (text === undefined || text.length > 2 * MAX_QUERY_BYTES) {
    const message = `The query is longer than the limit of ${MAX_QUERY_BYTES / 2 ** 20} MiB.`;
    throw fileFault(file, diagnostic("lexer", "limit_exceeded", message, undefined, "Is this a data file?"));
  }
  return text.replaceAll("\r\n", "\n");
}

export async function readQuery(file: string, bytes: Bytes = bytesOf(file)): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    chunks.push(new Uint8Array(chunk));
    size += chunk.length;
    if (size > LARGEST_FILE) break;
  }
  return decodeQuery(file, Buffer.concat(chunks));
}

export function readQuerySync(file: string): string {
  try {
    return decodeQuery(file, readFileSync(file));
  } catch (error) {
    throw accessFault(file, "read", error);
  }
}
