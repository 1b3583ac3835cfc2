import type { Value } from "../../../runtime/values.js";
import type * as ast from "../../syntax/ast.js";
import { nodesOf, operandsOf } from "../../syntax/walk.js";
import type { Dice } from "../dice.js";

/** Something in an expression that a layer or the caller fills. */
export type Slot = ast.Variable | ast.Path | ast.Parameter;

export const isSlot = (node: ast.Expression): node is Slot => ["variable", "path", "parameter"].includes(node.kind);

/** A value that is almost the given one: its neighbour, or itself in another type. */
export function nearMiss(value: Value, dice: Dice): Value {
  if (typeof value === "number") return dice.pick([value + 1, value - 1, value + 0.5, String(value), [value]]);
  if (typeof value === "string") return dice.pick([`${value}a`, value.slice(0, -1), value.toUpperCase(), [value], 1]);
  if (Array.isArray(value)) return dice.pick([value.slice(1), [...value, ...value], value.toReversed(), value[0] ?? 0]);
  return dice.pick([!value, 0]);
}

export const anyScalar = (dice: Dice): Value => dice.pick<Value>([1, 2, 3, 0, 2.5, "a", "b", "ab", true]);

function beside(value: Value, direction: number, dice: Dice): Value {
  if (typeof value === "number")
    return value + direction * dice.pick([1, 0.5, 2, 10]) * Math.max(1, Math.abs(value) / 2 ** 40) || 0;
  if (typeof value !== "string") return direction > 0;
  return direction > 0 ? `${value}a` : value.slice(0, -1);
}

const MIRRORED: Partial<Record<ast.BinaryOperator, ast.BinaryOperator>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** A value for one side of an operator that is likely to make it true, given the other side. */
function satisfying(operator: ast.BinaryOperator, other: Value, isLeft: boolean, dice: Dice): Value | undefined {
  switch (isLeft ? operator : (MIRRORED[operator] ?? operator)) {
    case "=":
      return other;
    case "<>":
      return beside(other, 1, dice);
    case "<":
      return beside(other, -1, dice);
    case ">":
      return beside(other, 1, dice);
    case "<=":
      return dice.chance(0.5) ? beside(other, -1, dice) : other;
    case ">=":
      return dice.chance(0.5) ? beside(other, 1, dice) : other;
    case "IN":
      if (!isLeft) return dice.shuffled([other, anyScalar(dice)]);
      return Array.isArray(other) && other.length > 0 ? dice.pick(other) : undefined;
    case "LIKE":
      if (typeof other !== "string" || !isLeft) return undefined;
      return other.replaceAll("_", "x").replaceAll("%", () => dice.pick(["", "a", "b c"]));
    default:
      return undefined;
  }
}

const SAMPLES: Partial<Record<ast.FunctionName, Value[]>> = {
  DATE: ["2024-02-29", "1999-12-31", "2031-07-01"],
  TIMESTAMP: ["2024-02-29T12:00:00Z", "1999-12-31T23:59:59.5+01:00"],
  REGEX: ["a+", "[ab]"],
  LENGTH: ["a", "abc", "a longer text", [1, 2]],
  CONTAINS: [[1, "a"]],
  CONCAT: [[], [1, "a"]],
};

/** Values of the type that a node needs of its operand, if it needs one. */
function samplesFor(node: ast.Expression, position: number): Value[] | undefined {
  const numbers = [1, 2, 3, 5, 0.5, 10, 100, -4];
  if (node.kind === "function") return node.name === "CONTAINS" && position === 1 ? undefined : SAMPLES[node.name];
  if (node.kind === "aggregate") return node.name === "SUM" || node.name === "AVG" ? numbers : undefined;
  if (node.kind === "unary") return node.operator === "NOT" ? [false] : numbers;
  if (node.kind === "similar") return position === 1 ? ["fox", "quick fox"] : undefined;
  if (node.kind !== "binary") return undefined;
  const { operator } = node;
  if (operator === "AND" || operator === "OR") return [true];
  if (operator.endsWith("IN"))
    return position === 1
      ? [
          [1, "a"],
          ["b", 2, 3],
        ]
      : undefined;
  if (operator.endsWith("LIKE")) return position === 1 ? ["a%", "%b"] : ["a", "ab", "cb"];
  return operator === "||" ? ["a", "b"] : operator === "=" || operator === "<>" ? undefined : numbers;
}

export interface Wisher {
  /** A slot's value, if it has one yet. */
  read(slot: Slot): Value | undefined;
  /** Gives a slot a value, unless it has one. */
  wish(slot: Slot, value: Value): void;
}

function constantOf(node: ast.Expression, wisher: Wisher): Value | undefined {
  if (node.kind === "literal") return node.value;
  if (node.kind === "bare") return node.text;
  if (isSlot(node)) return wisher.read(node);
  if (node.kind === "array") return node.operands.map((operand) => constantOf(operand, wisher) ?? null);
  const inner = (node.kind === "unary" || node.kind === "function") && constantOf(operandsOf(node)[0], wisher);
  if (node.kind === "unary") return node.operator === "-" && typeof inner === "number" ? 0 - inner : undefined;
  return node.kind === "function" && typeof inner === "string" && node.name !== "LENGTH" ? inner : undefined;
}

/** Wishes for values that make the expressions' comparisons true, and now and then just false. */
export function wishForTruth(roots: readonly ast.Expression[], wisher: Wisher, dice: Dice): void {
  const relate = (operator: ast.BinaryOperator, slot: ast.Expression, other: ast.Expression, isLeft: boolean): void => {
    const known = isSlot(slot) ? constantOf(other, wisher) : undefined;
    const value = known === undefined ? undefined : satisfying(operator, known, isLeft, dice);
    if (!isSlot(slot) || known === undefined || value === undefined) return;
    wisher.wish(slot, dice.chance(0.15) ? dice.pick([known, nearMiss(value, dice)]) : value);
  };
  // In any order, so that each side of an `OR` has its turn.
  for (const node of dice.shuffled(
    roots.flatMap((root) => [...nodesOf(root)]).filter((each) => !isSlot(each) && each.kind !== "literal"),
  )) {
    if (node.kind === "similar") relate("=", node.left, node.right, true);
    if (node.kind === "function" && node.name === "CONTAINS") relate("IN", node.operands[0], node.operands[1], false);
    if (node.kind !== "binary") continue;
    relate(node.operator, node.left, node.right, true);
    relate(node.operator, node.right, node.left, false);
  }
}

function lowerBound(node: ast.Expression): number[] {
  if (node.kind !== "binary" || !(node.operator in MIRRORED)) return [];
  const lesser = node.operator.startsWith("<") ? node.left : node.right;
  return lesser.kind === "literal" && typeof lesser.value === "number" ? [lesser.value] : [];
}

/** Beyond this, a number in a query is not taken for a length. */
const LONGEST_TEXT = 1000;

/** Wishes for values of the types that operators need. Often they are near a bound that something must reach. */
export function wishForTypes(roots: readonly ast.Expression[], wisher: Wisher, dice: Dice): void {
  const nodes = roots.flatMap((root) => [...nodesOf(root)]);
  const large = nodes.flatMap(lowerBound).filter((bound) => bound > 10);
  const pick = (samples: Value[], node: ast.Expression): Value => {
    if (large.length === 0 || dice.chance(0.3)) return dice.pick(samples);
    const near = dice.pick(large) + dice.pick([1, 1, 0, -1]);
    if (node.kind === "function" && node.name === "LENGTH") return "a".repeat(Math.min(near, LONGEST_TEXT));
    return typeof samples[0] === "number" ? near : dice.pick(samples);
  };
  for (const node of nodes) {
    operandsOf(node).forEach((operand, position) => {
      const samples = isSlot(operand) && samplesFor(node, position);
      if (samples) wisher.wish(operand, pick(samples, node));
    });
  }
}
