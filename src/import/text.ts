import { quote } from "../../runtime/errors.js";
import { Decoder, EncodingFault, withoutBom } from "../../runtime/load/decoder.js";
import { advance } from "../../runtime/load/position.js";
import type { Report } from "./report.js";

const SINGLE_BYTE = /^(windows-|iso-8859-|koi8-|ibm|macintosh|x-mac-)/;
/** How many bytes it takes to tell UTF-8 from a code page. */
const EVIDENCE_BYTES = 1024;
const NO_BYTES = new Uint8Array();

const hasBom = ([a, b, c]: Uint8Array): boolean =>
  (a === 0xef && b === 0xbb && c === 0xbf) || (a === 0xff && b === 0xfe) || (a === 0xfe && b === 0xff);

export function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

/** Whether the bytes hold a character of several bytes, and nothing that UTF-8 forbids. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    return /[^\0-\x7f]/.test(new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true }));
  } catch {
    return false;
  }
}

/**
 * Turns a file's bytes into text, chunk by chunk. One `--encoding` label serves all the files of a load, so it is
 * ignored for a file with a byte-order mark. A single-byte code page is also ignored if the first non-ASCII bytes are
 * valid UTF-8.
 */
export class FileDecoder {
  private readonly unicode = new Decoder();
  private legacy: InstanceType<typeof TextDecoder> | undefined;
  /** Until it is known whether the label applies: the bytes from the first that is not ASCII. */
  private held: Uint8Array | undefined;
  private isAtStart = true;
  private position = { line: 1, column: 1 };

  constructor(
    label: string | undefined,
    private readonly report: Report,
  ) {
    const decoder = label === undefined ? undefined : new TextDecoder(label, { fatal: true });
    this.legacy = decoder?.encoding === "utf-8" ? undefined : decoder;
    if (this.legacy) this.held = NO_BYTES;
  }

  /** With no bytes, ends the text. */
  decode(chunk?: Uint8Array): string {
    const isLast = chunk === undefined;
    const bytes = this.held ? this.release(this.held, chunk) : (chunk ?? NO_BYTES);
    const text = this.legacy ? this.decodeLegacy(this.legacy, bytes, isLast) : this.unicode.decode(bytes, isLast);
    if (text instanceof EncodingFault) {
      const help = "Name its encoding, as with `--encoding windows-1252`, or save it as UTF-8.";
      throw this.report.error("invalid_encoding", text.message, { at: advance(this.position, text.before), help });
    }
    this.advancePosition(text);
    return text;
  }

  /** The bytes that can be decoded now. Drops the label if they show that the file is Unicode. */
  private release(held: Uint8Array, chunk: Uint8Array | undefined): Uint8Array {
    const bytes = new Uint8Array(held.length + (chunk?.length ?? 0));
    bytes.set(held);
    bytes.set(chunk ?? NO_BYTES, held.length);
    const first = bytes.findIndex((byte) => byte >= 0x80);
    if (chunk && (first < 0 || bytes.length - first < EVIDENCE_BYTES)) {
      const ascii = bytes.subarray(0, first < 0 ? bytes.length : first);
      this.held = bytes.subarray(ascii.length);
      this.isAtStart &&= ascii.length === 0;
      return ascii;
    }
    const isSingleByte = SINGLE_BYTE.test(this.legacy?.encoding ?? "");
    if ((this.isAtStart && hasBom(bytes)) || (isSingleByte && isUtf8(bytes))) this.legacy = undefined;
    this.held = undefined;
    return bytes;
  }

  private decodeLegacy(decoder: InstanceType<typeof TextDecoder>, bytes: Uint8Array, isLast: boolean): string {
    try {
      // Without `stream`, some versions of Node read Windows-1252 as Latin-1, which has no € and no curly quotes.
      return decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : "");
    } catch {
      const message = `Some bytes from here on are not ${quote(decoder.encoding)}.`;
      throw this.report.error("invalid_encoding", message, { at: this.position, help: "Check `--encoding`." });
    }
  }

  private advancePosition(text: string): void {
    let lineStart = 0;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", lineStart)) {
      lineStart = at + 1;
      this.position.line++;
      this.position.column = 1;
    }
    this.position.column += text.length - lineStart;
  }
}

/** The start of a file as text, good enough to tell its format by. */
export function roughText(head: Uint8Array): string {
  const [a, b] = head;
  const isLittle = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const isBig = (a === 0xfe && b === 0xff) || (a === 0 && b !== 0);
  return withoutBom(new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8").decode(head));
}
