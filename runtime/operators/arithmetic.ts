import { Fault, type Operand, type Place, refuse } from "./operand.js";

// Generated code first computes in plain doubles, where NaN stands for anything but a number.

export const toNumber = (operand: Operand): number => (typeof operand === "number" ? operand : NaN);

/** NaN for an infinity. With a conditional, V8 would allocate each result. */
export const finite = (number: number): number => number + (number - number);

/** `NaN ** 0` would be 1. */
export const raise = (base: number, exponent: number): number => base ** exponent + (base - base);

/** The processor divides small whole numbers many times faster than doubles. */
export const remainder = (a: number, b: number): number =>
  (a | 0) === a && (b | 0) === b && a > 0 && b > 0 ? (a | 0) % (b | 0) : a % b;

/** The double as a value, if it is one. Adding 0 turns -0 into 0. */
export const asValue = (number: number): number | undefined => (number - number === 0 ? number + 0 : undefined);

// Only when that gives no value does it call the operators below, which tell absence from failure.

export const checked = (number: number, place: Place, operand?: number): Operand =>
  asValue(number) ?? new Fault("arithmetic_overflow", "The result is not a finite number.", place, operand);

type Operator = "+" | "-" | "*" | "/" | "%" | "**";

function apply(a: number, operator: Operator, b: number): number {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "%":
      return a % b;
    case "**":
      return a ** b;
  }
}

export function calculate(a: Operand, operator: Operator, b: Operand, place: Place): Operand {
  if (typeof a !== "number" || typeof b !== "number")
    return refuse([a, b], `\`${operator}\` takes two numbers`, place, typeof a === "number" ? 1 : 0);
  if (b === 0 && (operator === "/" || operator === "%"))
    return new Fault("division_by_zero", "The divisor is zero.", place, b);
  return checked(apply(a, operator, b), place, a);
}

export const signed = (sign: 1 | -1, a: Operand, place: Place): Operand =>
  typeof a === "number" ? sign * a + 0 : refuse([a], "A sign takes a number", place);

/** Why `SUM` or `AVG` cannot add an argument that is no number; nothing if it is only absent. */
export const refuseAddend = (a: Operand, place: Place): Fault | undefined =>
  refuse([a], "`SUM`, `AVG` and `MEDIAN` take numbers", place);
