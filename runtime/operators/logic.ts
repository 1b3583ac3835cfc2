import { compare, equal } from "../order.js";
import { Fault, firstFault, isValue, type Operand, type Place, refuse } from "./operand.js";

export const not = (a: Operand, place: Place): Operand =>
  typeof a === "boolean" ? !a : refuse([a], "`NOT` takes a boolean", place);

/** `OR` if `decisive` is true, else `AND`. */
export function connect(decisive: boolean, operands: readonly Operand[], place: Place): Operand {
  if (operands.includes(decisive)) return decisive;
  const wrong = operands.find((operand) => operand !== undefined && typeof operand !== "boolean");
  if (wrong instanceof Fault) return wrong;
  if (wrong !== undefined) return refuse([wrong], "`AND` and `OR` take booleans", place);
  return operands.includes(undefined) ? undefined : !decisive;
}

export const isEqual = (a: Operand, b: Operand): Operand =>
  isValue(a) && isValue(b) ? equal(a, b) : firstFault([a, b]);

/** `a < b`, or if `orEqual` `a <= b`. */
export function isLess(a: Operand, b: Operand, orEqual: boolean): Operand {
  if (typeof a === "number" && typeof b === "number") return orEqual ? a <= b : a < b;
  if (!isValue(a) || !isValue(b)) return firstFault([a, b]);
  if (typeof a !== typeof b || typeof a === "object") return false;
  return orEqual ? compare(a, b) <= 0 : compare(a, b) < 0;
}

/** A condition of `IF`: a boolean, of which absent is `false`, or a failure. */
export const asCondition = (a: Operand, place: Place): Operand =>
  typeof a === "boolean" ? a : (refuse([a], "`IF` takes a boolean as a condition", place) ?? false);
