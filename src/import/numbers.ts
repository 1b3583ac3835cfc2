// Reads numerals without losing digits. Here and in the readers, adding 0 turns -0 into 0.
const NUMERAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?([eE][+-]?\d+)?$/;
/** A double keeps any decimal of this many digits. */
const SAFE_DIGITS = 15;
const SMALLEST_NORMAL = 2 ** -1022;

export const isNumeral = (text: string): boolean => NUMERAL.test(text);

const digitsOf = (exponential: string): string => exponential.replace(/e.*|\D/g, "");

/**
 * The number that a decimal numeral stands for, if no digit is lost: printed to as many digits, it reads the same.
 * Beyond 2^53−1, where whole numbers run together, only a numeral with an exponent counts.
 */
export function exactNumber(text: string): number | undefined {
  const match = NUMERAL.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = "", exponent] = match;
  const value = Number(text) + 0;
  const size = Math.abs(value);
  if (size > (exponent ? Number.MAX_VALUE : Number.MAX_SAFE_INTEGER)) return undefined;
  if (whole.length + fraction.length <= SAFE_DIGITS && size >= SMALLEST_NORMAL) return value;
  const padded = whole + fraction;
  let end = padded.length;
  while (padded[end - 1] === "0") end--;
  const digits = padded.slice(0, end).replace(/^0+/, "");
  if (digits === "" || digits === digitsOf(value.toExponential())) return value;
  return digits.length <= 100 && digits === digitsOf(value.toExponential(digits.length - 1)) ? value : undefined;
}

const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, n) => Number(`1e${n}`));
const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;

/**
 * The fast path for the usual cell, such as `-12.5`: at most 15 digits and no leading zero. NaN for anything else.
 * Both operands of the division are exact, so the quotient is the nearest double.
 */
export function shortNumber(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
  let point = end;
  let digits = 0;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === POINT && point === end) point = at;
    else return NaN;
  }
  if (point <= first || point === end - 1 || end - first > SAFE_DIGITS) return NaN;
  if (point - first > 1 && text.charCodeAt(first) === ZERO) return NaN;
  const size = point === end ? digits : digits / POWERS_OF_TEN[end - point - 1];
  return first === start ? size : 0 - size;
}
