import { type Token, Tokenizer, Type } from "cborg";
import { diagnostic, EigenQLError, failure, inFile, quote } from "../../errors.js";
import { Layer, type LayerOptions } from "../../layer.js";
import { MAX_DATA_NESTING } from "../../limits.js";
import type { Rule } from "../../rules.js";
import { type Embedded, put, type Value } from "../../values.js";

/** Eigon-CBOR's tag for JSON that is not a resource. */
export const OPAQUE_JSON = 27182;
/** RFC 8949's "this is CBOR", which changes nothing. */
const SELF_DESCRIBED = 55799;
const CUT_OFF = "The data is cut off";

/** Builds values from cborg's tokens. Its own decoder reports no offsets, and has no limit on nesting. */
class Reader {
  private readonly tokens: Tokenizer;
  /** Where the last token starts. */
  private offset = 0;

  constructor(
    bytes: Uint8Array,
    private readonly name: string | undefined,
  ) {
    this.tokens = new Tokenizer(bytes, { allowBigInt: true, allowUndefined: true, strictUtf8: true });
  }

  /** One at a time, so that the layer's copies are never all in memory beside the originals. */
  *resources(): Generator<Embedded> {
    const first = this.next();
    for (const token of first.type === Type.array ? this.members(first) : [first]) {
      if (token.type !== Type.map) throw this.error("invalid_value", "A resource is not a map");
      yield this.map(token, MAX_DATA_NESTING);
    }
    this.offset = this.tokens.pos();
    if (!this.tokens.done()) throw this.error("invalid_cbor", "More data follows the document");
  }

  private error(rule: Rule, problem: string): EigenQLError {
    return new EigenQLError(
      inFile([diagnostic("load", rule, `${problem}, at byte offset ${this.offset}.`)], this.name),
    );
  }

  private token(): Token {
    this.offset = this.tokens.pos();
    try {
      return this.tokens.next();
    } catch (error) {
      const reason = String(error).replace(/^.*error: /i, "");
      throw this.error("invalid_cbor", reason.startsWith("not enough") ? CUT_OFF : `This is not Eigon-CBOR: ${reason}`);
    }
  }

  /** The next token, skipping tags. */
  private next(): Token {
    let token = this.token();
    while (token.type === Type.tag) {
      if (token.value !== OPAQUE_JSON && token.value !== SELF_DESCRIBED) {
        throw this.error("invalid_value", `Eigon has no value with the tag ${token.value}`);
      }
      token = this.token();
      if (token.type === Type.break) throw this.error("invalid_cbor", "A tag has no content");
    }
    return token;
  }

  /** The first token of each element or key. The caller reads the rest. */
  private *members({ value: count }: Token): Generator<Token> {
    for (let i = 0; i < count; i++) {
      const token = this.next();
      if (token.type === Type.break && count === Infinity) return;
      yield token;
    }
  }

  private map(head: Token, levels: number): Embedded {
    const object: Embedded = {};
    for (const { type, value: key } of this.members(head)) {
      if (type !== Type.string) throw this.error("invalid_cbor", "A map's key is not text");
      if (Object.hasOwn(object, key)) throw this.error("invalid_cbor", `A map has the key ${quote(key)} twice`);
      put(object, key, this.value(this.next(), levels));
    }
    return object;
  }

  private value(token: Token, levels: number): Value {
    const { type, value } = token;
    if (type === Type.map || type === Type.array) {
      if (levels === 0)
        throw this.error("limit_exceeded", `Data is nested deeper than the limit of ${MAX_DATA_NESTING}`);
      if (type === Type.map) return this.map(token, levels - 1);
      return Array.from(this.members(token), (element) => this.value(element, levels - 1));
    }
    if (type === Type.break) throw this.error("invalid_cbor", "A break stands where a value should");
    if (type === Type.bytes) throw this.error("invalid_value", "Eigon has no byte strings");
    if (typeof value === "bigint") throw this.error("number_out_of_range", `The integer ${value} is beyond 2^53−1`);
    if (value === undefined || (type === Type.float && !Number.isFinite(value))) {
      throw this.error("invalid_value", `Eigon has no value ${value}`);
    }
    return value;
  }
}

/** Reads Eigon-CBOR: one resource, or an array of them. */
export function parseCbor(input: Uint8Array | ArrayBuffer, options: LayerOptions = {}): Layer {
  if (!(input instanceof ArrayBuffer || ArrayBuffer.isView(input))) {
    throw failure("load", "invalid_argument", "Expected the bytes of a CBOR document.");
  }
  const bytes =
    input instanceof ArrayBuffer
      ? new Uint8Array(input)
      : new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  return Layer.from(new Reader(bytes, options.name).resources(), options);
}

/** Whether data starts with a CBOR array, map or two-byte tag. No JSON text does, so its first byte is enough. */
export const isCbor = ([first]: Uint8Array): boolean => (first >= 0x80 && first <= 0xbf) || first === 0xd9;
