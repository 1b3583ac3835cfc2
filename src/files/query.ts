import { diagnostic } from "../../runtime/errors.js";
import { MAX_QUERY_BYTES } from "../../runtime/limits.js";
import { Decoder, EncodingFault } from "../../runtime/load/decoder.js";
import { advance, pointAt, START } from "../../runtime/load/position.js";
import { type Bytes, bytesOf } from "./bytes.js";
import { fileFault } from "./faults.js";

/** Even if all of it were CRLF, a longer text would be past the parser's limit. */
const LONGEST_TEXT = 2 * MAX_QUERY_BYTES;

/** A query's text with no byte-order mark and LF for CRLF, so that its fingerprint is the same on every system. */
export async function readQuery(file: string, bytes: Bytes = bytesOf(file)): Promise<string> {
  const decoder = new Decoder();
  let text = "";
  const append = (chunk: Uint8Array, isLast: boolean): void => {
    const more = decoder.decode(chunk, isLast);
    if (more instanceof EncodingFault) {
      const at = pointAt(advance(START, text + more.before));
      throw fileFault(file, diagnostic("lexer", "invalid_encoding", more.message, at));
    }
    text += more;
    if (text.length > LONGEST_TEXT) {
      const message = `The query is longer than the limit of ${MAX_QUERY_BYTES / 2 ** 20} MiB.`;
      throw fileFault(file, diagnostic("lexer", "limit_exceeded", message, undefined, "Is this a data file?"));
    }
  };
  for await (const chunk of bytes) append(chunk, false);
  append(new Uint8Array(), true);
  return text.replaceAll("\r\n", "\n");
}
