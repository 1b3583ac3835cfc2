// Arithmetic on doubles. `**`, and functions such as `EXP`, differ from JavaScript's in the last digit and are missing.

import { and, type Bool, type Float, float, type Int, not, when } from "../sql/expressions.js";
import * as fn from "../sql/functions.js";
import { bitsOf, fromNumber, NOT_A_NUMBER, type Outcome, type Strict, type Translation } from "./outcomes.js";

const takesTwo = (operator: string, [a, b]: readonly Outcome[], strict: Strict): Strict =>
  strict.takes(and(a.is.number, b.is.number), `\`${operator}\` takes two numbers`);

const nonZero = (divisor: Outcome, strict: Strict): Strict =>
  strict.require(not(fn.equals(divisor.number, float(0))), "division_by_zero", "The divisor is zero.");

/** For operators that propagate NaN: an operand that is no number makes the result NaN without a test. */
const propagating =
  (operator: string, apply: (a: Float, b: Float) => Float): Translation =>
  (operands, strict) => {
    const result = apply(operands[0].number, operands[1].number);
    return fromNumber(result, takesTwo(operator, operands, strict).finite(result).fault);
  };

const unary =
  (what: string, apply: (a: Float) => Float): Translation =>
  ([a], strict) =>
    fromNumber(apply(a.number), strict.takes(a.is.number, `${what} takes a number`).fault, a.is.number);

const withSignOf = (model: Float, size: Float): Float => when(fn.less(model, float(0)), fn.negate(size), size);

const LARGEST_DIVISOR = 2 ** 31;
const MANTISSA = 2 ** 52;
/** The biased exponent of the doubles that are whole numbers one apart. */
const UNIT_EXPONENT = 1075;
/** The step between the exponents in `remainder`'s table of powers. */
const SHIFT = 31;

/**
 * ClickHouse's `%` is exact only for integers. A large double is `whole * 2 ** exponent`, and the remainder of the
 * power comes from a table, in products that fit in 63 bits.
 */
function remainder(dividend: Float, divisor: number): Float {
  const size = when(fn.isFiniteNumber(dividend), fn.abs(dividend), float(0));
  const bits = fn.signed(bitsOf(size));
  const exponent = fn.greatest(fn.subtract(fn.shiftRight(bits, 52), UNIT_EXPONENT), fn.signed(0));
  const isLarge = fn.greater(exponent, 0);
  const small = fn.toInt64(when(isLarge, float(0), fn.floor(size)));
  const whole = when(isLarge, fn.signed(fn.add(fn.bitAnd(bits, fn.signed(MANTISSA - 1)), MANTISSA)), small);
  const powers = Array.from({ length: 33 }, (_, i) => Number(2n ** BigInt(SHIFT * i) % BigInt(divisor)));
  const reduce = (value: Int): Int => fn.signed(fn.modulo(value, fn.signed(divisor)));
  const scaled = reduce(fn.times(reduce(whole), fn.intAt(powers, fn.add(fn.intDiv(exponent, SHIFT), 1))));
  const rest = reduce(fn.shiftLeft(scaled, fn.modulo(exponent, SHIFT)));
  return withSignOf(dividend, fn.plus(fn.toFloat64(rest), fn.minus(size, fn.floor(size))));
}

export const isWhole = ({ is, number }: Outcome): Bool => and(is.number, fn.equals(number, fn.floor(number)));

function rounded(number: Float): Float {
  const size = fn.abs(number);
  const down = fn.floor(size);
  return withSignOf(number, when(fn.less(fn.minus(size, down), float(0.5)), down, fn.plus(down, float(1))));
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, digits) => 10 ** digits);

export const ARITHMETIC: Record<string, Translation> = {
  "+": propagating("+", fn.plus),
  "-": propagating("-", fn.minus),
  "*": propagating("*", fn.multiply),
  "/": ([a, b], strict) => {
    const result = fn.divide(a.number, when(b.is.number, b.number, NOT_A_NUMBER));
    return fromNumber(result, nonZero(b, takesTwo("/", [a, b], strict)).finite(result).fault);
  },
  "%": ([a, b], strict) => {
    if (b.known === undefined) return undefined;
    const divisor = typeof b.known.operand === "number" ? Math.abs(b.known.operand) : 0;
    if (!Number.isInteger(divisor) || divisor > LARGEST_DIVISOR) return undefined;
    return nonZero(b, takesTwo("%", [a, b], strict)).number(remainder(a.number, divisor || 1));
  },
  negate: unary("A sign", fn.negate),
  plus: unary("A sign", (a) => a),
  ABS: unary("`ABS`", fn.abs),
  FLOOR: unary("`FLOOR`", fn.floor),
  CEIL: unary("`CEIL`", fn.ceil),
  SQRT: ([a], strict) => {
    const root = fn.sqrt(a.number);
    return fromNumber(root, strict.takes(a.is.number, "`SQRT` takes a number").finite(root).fault);
  },
  ROUND: (operands, strict) => {
    if (operands.length === 1) return unary("`ROUND`", rounded)(operands, strict);
    const [a, digits] = operands;
    const fits = and(isWhole(digits), fn.lessOrEquals(float(0), digits.number), fn.less(digits.number, float(16)));
    const scale = fn.toFloat64(fn.intAt(POWERS_OF_TEN, fn.add(fn.toInt64(when(fits, digits.number, float(0))), 1)));
    const result = fn.divide(rounded(fn.multiply(a.number, scale)), scale);
    strict.takes(and(a.is.number, fits), "`ROUND` takes a number, and a whole number of digits from 0 to 15");
    return strict.finite(result).number(result);
  },
};
