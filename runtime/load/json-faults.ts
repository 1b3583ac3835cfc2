import { quote } from "../errors.js";
import type { Fault } from "./builder.js";

export interface TextFault extends Fault {
  readonly offset: number;
}

const SPACE = /[ \t\r\n]*/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids exactly these in a string
const STRING_PART = /[^"\\\0-\x1f]+|\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
/** What is left of a literal, a number or an escape that the text's end cuts in two. */
const STUMP = /[\w.+\\-]{1,5}$/y;
export const CUT_OFF = "The text ends too early: it may have been cut off.";
export const STRAY_COMMA = "JSON allows no trailing or stray comma.";

const CAUSES: Record<string, string> = {
  "/": "JSON has no comments.",
  "#": "JSON has no comments.",
  ",": STRAY_COMMA,
  "'": "JSON strings take double quotes.",
  "“": "JSON strings take straight double quotes.",
  "\ufeff": "A byte-order mark stands inside the text.",
};

/**
 * Finds the first fault of a JSON text, which `JSON.parse` neither places nor, for a rounded number, notices.
 * Only failing loads come here. `onValue` is called with the start and the depth of each value.
 */
export function findFault(text: string, onValue?: (offset: number, depth: number) => void): TextFault | undefined {
  const closers: string[] = [];
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const skip = (character: string): boolean => {
    take(SPACE);
    if (text[at] !== character) return false;
    at++;
    return true;
  };
  const fault = (message: string): TextFault => {
    if (closers.length > 0) take(STUMP);
    return { rule: "invalid_json", message: at < text.length ? message : CUT_OFF, offset: at };
  };
  const expected = (what: string): TextFault =>
    fault(CAUSES[text[at]] ?? `Expected ${what}, but found ${quote(text.slice(at, at + 12).split(/[\r\n]/)[0])}.`);
  const restOfString = (): TextFault | undefined => {
    while (take(STRING_PART));
    if (text[at] !== '"') {
      return fault(
        text[at] === "\\" ? "JSON has no such escape." : "A string holds a line break or a control character.",
      );
    }
    at++;
    return undefined;
  };
  const scalar = (): TextFault | undefined => {
    if (skip('"')) return restOfString();
    const offset = at;
    const [token, fraction, exponent] = take(SCALAR) ?? [];
    if (token === undefined) return expected("a value");
    const tooLarge = Math.abs(Number(token)) > (fraction || exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER);
    if (!tooLarge) return undefined;
    return { rule: "number_out_of_range", message: `The number ${quote(token)} cannot be held exactly.`, offset };
  };
  const key = (): TextFault | undefined =>
    skip('"') ? (restOfString() ?? (skip(":") ? undefined : expected('":"'))) : expected("a key in double quotes");

  for (;;) {
    const inKey = closers.at(-1) === "}" && key();
    if (inKey) return inKey;
    take(SPACE);
    onValue?.(at, closers.length);
    const closer = skip("[") ? "]" : skip("{") ? "}" : undefined;
    if (closer && !skip(closer)) {
      closers.push(closer);
      continue;
    }
    const inScalar = !closer && scalar();
    if (inScalar) return inScalar;
    while (closers.length > 0 && skip(closers[closers.length - 1])) closers.pop();
    if (closers.length === 0) return take(SPACE) && at < text.length ? expected("the end of the text") : undefined;
    const open = closers[closers.length - 1];
    if (!skip(",")) return expected(`"," or "${open}"`);
    const comma = at - 1;
    if (skip(open) || skip(",")) return { rule: "invalid_json", message: STRAY_COMMA, offset: comma };
  }
}
