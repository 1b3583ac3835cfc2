import { diagnostic, EigenQLError, inFile } from "../errors.js";
import type { Value } from "../values.js";
import type { Fault } from "./builder.js";
import { CUT_OFF, findFault, STRAY_COMMA, type TextFault } from "./json-faults.js";
import { advance, pointAt, START } from "./position.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
/** `{` and `}`. With the bit 0x20 set, `[` and `]` are these too. */
const OPEN = 0x7b;
const CLOSE = 0x7d;
/** Below V8's limit on a string's length. */
const LONGEST_PIECE = 500_000_000;
const NOT_SPACE = /[^ \t\r\n]/;

/** Takes each top-level value as it is parsed. */
export interface ValueSink {
  add(value: Value): Fault | undefined;
  /** Set by `add` on meeting a number that `JSON.parse` may have rounded. The reader then checks the text. */
  sawHugeNumber: boolean;
}

function tryParse(text: string): Value | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * Reads Eigon-JSON that arrives in chunks. It only finds where resources end, and leaves the parsing of each
 * piece to `JSON.parse`. A piece is one line of JSON Lines, or a run of an array's elements put in brackets.
 */
export class TextReader {
  #form: "array" | "objects" | undefined;
  /** The text that is not parsed yet, and where it starts. */
  #pending = "";
  #position = START;
  #depth = 0;
  #inString = false;
  #escaped = false;
  /** Cleared by the first wrong guess, since each costs a parse. */
  #isGuessing = true;

  constructor(
    private readonly name: string | undefined,
    private readonly sink: ValueSink,
  ) {}

  push(chunk: string): void {
    this.#detectForm(chunk);
    if (this.#pending.length + chunk.length > LONGEST_PIECE) this.#refuseLongPiece();
    if (this.#form === "array") {
      this.#scan(chunk.slice(this.#readElements(chunk)));
      return;
    }
    const afterLine = chunk.indexOf("\n") + 1;
    this.#scan(chunk.slice(0, afterLine));
    const isBetweenObjects = afterLine > 0 && this.#depth === 0 && !NOT_SPACE.test(this.#pending);
    this.#scan(chunk.slice(isBetweenObjects ? this.#readLines(chunk, afterLine) : afterLine));
  }

  /** Reads the lines from `start` that are one object each, which need no scan. Returns where the first other starts. */
  #readLines(chunk: string, start: number): number {
    this.#position = advance(this.#position, this.#pending);
    this.#pending = "";
    let from = start;
    for (let end = chunk.indexOf("\n", from); end >= 0 && chunk[from] === "{"; end = chunk.indexOf("\n", from)) {
      const line = chunk.slice(from, end);
      const parsed = tryParse(line);
      if (parsed === undefined) break;
      this.#parse(line, "", parsed);
      this.#position = { line: this.#position.line + 1, column: 1 };
      from = end + 1;
    }
    return from;
  }

  /**
   * Saves scanning most of a chunk of an array. It guesses that the last element starts with its `@id`, which is right if
   * all before it parses. Returns where the rest starts.
   */
  #readElements(chunk: string): number {
    const cut = this.#isGuessing ? chunk.lastIndexOf(",", chunk.lastIndexOf('"@id"')) : 0;
    if (cut <= 0) return 0;
    const piece = this.#pending + chunk.slice(0, cut);
    const parsed = tryParse(`${this.#standalone(piece)}]`);
    this.#isGuessing = parsed !== undefined;
    if (parsed === undefined) return 0;
    this.#readPiece(piece, parsed);
    this.#pending = ",";
    this.#depth = 1;
    this.#inString = this.#escaped = false;
    return cut + 1;
  }

  #scan(chunk: string): void {
    let from = 0;
    for (const cut of this.#cuts(chunk)) {
      this.#readPiece(this.#pending + chunk.slice(from, cut));
      from = cut;
    }
    this.#pending += chunk.slice(from);
  }

  #readPiece(piece: string, known?: Value): void {
    this.#parse(piece, this.#form === "array" ? "]" : "", known);
    this.#position = advance(this.#position, piece);
    this.#pending = "";
  }

  end(lastChunk = ""): void {
    this.#detectForm(lastChunk);
    // An empty text is JSON Lines with no line, unless its name says that it is JSON.
    if (this.#form === undefined && /\.json$/i.test(this.name ?? "")) {
      throw this.#error({ rule: "invalid_json", message: "The text is empty. For no resources, write []." }, "");
    }
    // An array's rest is one piece, so a whole text goes to JSON.parse without being scanned.
    if (this.#form === "array") this.#pending += lastChunk;
    else this.push(lastChunk);
    if (NOT_SPACE.test(this.#pending)) this.#parse(this.#pending, "");
  }

  /** An error just after the text so far and `more`. */
  errorAfter(more: string, fault: Fault): EigenQLError {
    return this.#error(fault, this.#pending + more);
  }

  #detectForm(chunk: string): void {
    const first = this.#form === undefined && NOT_SPACE.exec(chunk);
    if (first) this.#form = first[0] === "[" ? "array" : "objects";
  }

  /** Where pieces end: after each top-level object, or at the last comma between an array's elements. */
  #cuts(chunk: string): number[] {
    const cuts: number[] = [];
    const inArray = this.#form === "array";
    let depth = this.#depth;
    let inString = this.#inString;
    let at = this.#escaped ? 1 : 0;
    for (; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code === QUOTE) inString = !inString;
      else if (inString) at += code === BACKSLASH ? 1 : 0;
      else if ((code | 0x20) === OPEN) depth++;
      else if ((code | 0x20) === CLOSE && --depth === 0 && !inArray) cuts.push(at + 1);
      else if (code === COMMA && depth === 1 && inArray) cuts[0] = at;
    }
    this.#depth = depth;
    this.#inString = inString;
    this.#escaped = at > chunk.length;
    return cuts;
  }

  /** A later piece of an array starts at a comma. A bracket takes its place, so that offsets still hold. */
  #standalone(piece: string): string {
    return this.#form === "array" && piece[0] === "," ? `[${piece.slice(1)}` : piece;
  }

  #parse(piece: string, closer: string, known?: Value): void {
    const text = this.#standalone(piece) + closer;
    const parsed = known ?? this.#parseJson(text);
    const inArray = this.#form === "array" && Array.isArray(parsed);
    const items = inArray ? parsed : [parsed];
    if (items.length === 0 && text !== piece) {
      throw this.#error({ rule: "invalid_json", message: STRAY_COMMA }, piece[0] === "," ? "" : piece);
    }
    for (let i = 0; i < items.length; i++) {
      const fault = this.sink.add(items[i]);
      if (fault === undefined) continue;
      const starts: number[] = [];
      this.#refuse(
        text,
        findFault(text, (offset, depth) => depth === (inArray ? 1 : 0) && starts.push(offset)),
      );
      throw this.#error(fault, text.slice(0, starts[i]));
    }
    if (this.sink.sawHugeNumber) this.#refuse(text, findFault(text));
    this.sink.sawHugeNumber = false;
  }

  #parseJson(text: string): Value {
    try {
      return JSON.parse(text);
    } catch (cause) {
      this.#refuse(text, findFault(text));
      throw this.#error({ rule: "invalid_json", message: String(cause) }, "");
    }
  }

  #refuseLongPiece(): never {
    const text = this.#standalone(this.#pending);
    const fault = findFault(text);
    if (fault?.message !== CUT_OFF) this.#refuse(text, fault);
    throw this.#error(
      { rule: "limit_exceeded", message: `One resource is over ${LONGEST_PIECE} characters long.` },
      "",
    );
  }

  #refuse(text: string, fault: TextFault | undefined): void {
    if (fault) throw this.#error(fault, text.slice(0, fault.offset));
  }

  #error({ rule, message }: Fault, before: string): EigenQLError {
    const at = pointAt(advance(this.#position, before));
    return new EigenQLError(inFile([diagnostic("load", rule, message, at)], this.name));
  }
}
