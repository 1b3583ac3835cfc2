/** Bytes that are no text. `before` is the text up to them, from the start of the chunk. */
export class EncodingFault {
  constructor(
    readonly message: string,
    readonly before: string,
  ) {}
}

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "other";

const OTHER = "The bytes are UTF-32, compressed or binary, not UTF-8 or UTF-16.";

/** Goes by the byte-order mark, or by the zero bytes of a first character that is ASCII. */
function sniff([a, b, c, d]: Uint8Array): Encoding {
  const little = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const isUtf32 = (little && c === 0 && d === 0) || (a === 0 && b === 0);
  const isGzipOrZip = (a === 0x1f && b === 0x8b) || (a === 0x50 && b === 0x4b && c === 3);
  if (isUtf32 || isGzipOrZip) return "other";
  if (little) return "utf-16le";
  return (a === 0xfe && b === 0xff) || a === 0 ? "utf-16be" : "utf-8";
}

/** How many of the bytes are sure to end on a whole character. */
function wholeLength(bytes: Uint8Array, encoding: Encoding): number {
  let end = bytes.length;
  if (encoding === "utf-8") {
    while (end > bytes.length - 3 && (bytes[end - 1] & 0xc0) === 0x80) end--;
    return bytes[end - 1] >= 0xc0 ? end - 1 : bytes.length;
  }
  end -= end % 2;
  return (bytes[end - (encoding === "utf-16le" ? 1 : 2)] & 0xfc) === 0xd8 ? end - 2 : end;
}

function tryDecode(bytes: Uint8Array, encoding: Encoding, stream: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes, { stream });
  } catch {
    return undefined;
  }
}

function validPrefix(bytes: Uint8Array, encoding: Encoding): string {
  let valid = 0;
  for (let invalid = bytes.length + 1; invalid - valid > 1; ) {
    const middle = (valid + invalid) >>> 1;
    if (tryDecode(bytes.subarray(0, middle), encoding, true) === undefined) invalid = middle;
    else valid = middle;
  }
  return tryDecode(bytes.subarray(0, valid), encoding, true) ?? "";
}

export const withoutBom = (text: string): string => (text[0] === "\ufeff" ? text.slice(1) : text);

/** Turns UTF-8 or UTF-16 into text, chunk by chunk, and drops the byte-order mark. It never guesses a code page. */
export class Decoder {
  #encoding: Encoding | undefined;
  #held = new Uint8Array();
  #started = false;

  decode(chunk: Uint8Array, isLast: boolean): string | EncodingFault {
    const bytes = this.#afterHeld(chunk);
    if (bytes.length >= 4 || isLast) this.#encoding ??= sniff(bytes);
    const encoding = this.#encoding;
    if (encoding === "other") return new EncodingFault(OTHER, "");
    const end = encoding === undefined ? 0 : isLast ? bytes.length : wholeLength(bytes, encoding);
    this.#held = Uint8Array.from(bytes.subarray(end));
    if (encoding === undefined || end === 0) return "";
    const text = tryDecode(bytes.subarray(0, end), encoding, false);
    if (text !== undefined) return this.#unmarked(text);
    const cause = "the file is cut off, or in a legacy code page such as Windows-1252";
    const before = this.#unmarked(validPrefix(bytes, encoding));
    return new EncodingFault(`The bytes here are not ${encoding.toUpperCase()}: ${cause}.`, before);
  }

  #afterHeld(chunk: Uint8Array): Uint8Array {
    if (this.#held.length === 0) return chunk;
    const bytes = new Uint8Array(this.#held.length + chunk.length);
    bytes.set(this.#held);
    bytes.set(chunk, this.#held.length);
    return bytes;
  }

  #unmarked(text: string): string {
    if (this.#started) return text;
    this.#started = true;
    return withoutBom(text);
  }
}
