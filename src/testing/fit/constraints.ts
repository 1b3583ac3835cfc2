import { type ArgumentType, argumentType, SIGNATURES } from "../../../runtime/signatures.js";
import type { Value } from "../../../runtime/values.js";
import type * as ast from "../../syntax/ast.js";
import { nodesOf, operandsOf } from "../../syntax/walk.js";
import type { Random } from "../random.js";

// Guesses values that make a query's expressions succeed and its conditions true.

type Leaf = ast.Variable | ast.Parameter;

/** A variable, a parameter or a dot-path from one: what a trial can choose the value of. */
export type Slot = Leaf | (ast.Path & { readonly from: Leaf });

const isLeaf = (node: ast.Expression): boolean => node.kind === "variable" || node.kind === "parameter";

export const isSlot = (node: ast.Expression): node is Slot => isLeaf(node.kind === "path" ? node.from : node);

/** The values chosen so far for the slots of one match. */
export interface Assignment {
  get(slot: Slot): Value | undefined;
  /** Gives a slot a value, unless it has one. */
  suggest(slot: Slot, value: Value): void;
}

/** A value that is almost the given one: its neighbour, or itself in another type. */
export function nearMiss(value: Value, random: Random): Value {
  if (typeof value === "number") return random.pick([value + 1, value - 1, value + 0.5, String(value), [value]]);
  if (typeof value === "string") return random.pick([`${value}a`, value.slice(0, -1), value.toUpperCase(), [value], 1]);
  if (Array.isArray(value))
    return random.pick([value.slice(1), [...value, ...value], value.toReversed(), value[0] ?? 0]);
  return random.pick([!value, 0]);
}

export const anyScalar = (random: Random): Value => random.pick<Value>([1, 2, 3, 0, 2.5, "a", "b", "ab", true]);

/** A value a little greater, or for a negative direction a little less. */
function beside(value: Value, direction: number, random: Random): Value {
  if (typeof value === "number")
    return value + direction * random.pick([1, 0.5, 2, 10]) * Math.max(1, Math.abs(value) / 2 ** 40) || 0;
  if (typeof value !== "string") return direction > 0;
  if (/^[12]\d{3}-\d\d-\d\d/.test(value)) return `${Number(value.slice(0, 4)) + 4 * direction}${value.slice(4)}`;
  return direction > 0 ? `${value}a` : value.slice(0, -1);
}

const MIRRORED: Partial<Record<ast.BinaryOperator, ast.BinaryOperator>> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** A value for one side of an operator that is likely to make it true, given the other side. */
function satisfying(operator: ast.BinaryOperator, other: Value, isLeft: boolean, random: Random): Value | undefined {
  switch (isLeft ? operator : (MIRRORED[operator] ?? operator)) {
    case "=":
      return other;
    case "<>":
      return beside(other, 1, random);
    case "<":
      return beside(other, -1, random);
    case ">":
      return beside(other, 1, random);
    case "<=":
      return random.chance(0.5) ? beside(other, -1, random) : other;
    case ">=":
      return random.chance(0.5) ? beside(other, 1, random) : other;
    case "IN":
      if (!isLeft) return random.shuffled([other, anyScalar(random)]);
      return Array.isArray(other) && other.length > 0 ? random.pick(other) : undefined;
    case "LIKE":
      if (typeof other !== "string" || !isLeft) return undefined;
      return other.replaceAll("_", "x").replaceAll("%", () => random.pick(["", "a", "b c"]));
    default:
      return undefined;
  }
}

const NUMBERS = [1, 2, 3, 5, 0.5, 10, 100, -4];
const STRINGS = ["a", "Ab", " b a", "a,b"];
const DATES = ["2024-02-29", "1999-12-31", "2031-07-01"];
const TIMESTAMPS = ["2024-02-29T12:00:00Z", "1999-12-31T23:59:59.5+01:00"];

const SAMPLES: Record<ArgumentType, Value[] | undefined> = {
  any: undefined,
  boolean: [true, false],
  number: NUMBERS,
  string: STRINGS,
  array: [[1, "a"], [], ["b"]],
  "array of strings": [["a", "b"], ["c"], []],
  "string or array": ["a", "abc", "a longer text", [1, 2]],
  "string or number": ["12", "-0.5", 3, "a"],
  "string, number or boolean": ["a", 1, 2.5, true],
};

/** For the functions that take only some values of a type, by the argument's position. */
const NARROWER_SAMPLES: Partial<Record<keyof typeof SIGNATURES, (Value[] | undefined)[]>> = {
  DATE: [DATES],
  TIMESTAMP: [TIMESTAMPS],
  EPOCH: [[...DATES, ...TIMESTAMPS]],
  ASIN: [[0, 0.5, -1]],
  SLICE: [undefined, [0, 1, -2], [1, 2, -1]],
  ROUND: [undefined, [0, 1, 2]],
  KEYS: [[{ a: 1, b: "a" }, { c: 2 }]],
  LEAST: [NUMBERS, NUMBERS],
  GREATEST: [NUMBERS, NUMBERS],
};

/** Values of the type that a node needs of its operand, if it needs one. */
function samplesFor(node: ast.Expression, position: number): Value[] | undefined {
  if (node.kind === "function" || node.kind === "aggregate") {
    const type = argumentType(SIGNATURES[node.name], position, operandsOf(node).length);
    return NARROWER_SAMPLES[node.name]?.[position] ?? SAMPLES[type];
  }
  if (node.kind === "index") return position === 0 ? [[1, 2, 3], ["a", "b"], { a: 1 }] : [0, 1, -1, "a"];
  if (node.kind === "unary") return node.operator === "NOT" ? [false] : NUMBERS;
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
  return operator === "||" ? ["a", "b"] : operator === "=" || operator === "<>" ? undefined : NUMBERS;
}

/** The functions that often give their first argument back. */
const NEAR_IDENTITIES: readonly ast.FunctionName[] = [
  ...(["DATE", "TIMESTAMP", "REGEX", "LOWER", "UPPER", "TRIM", "STRING", "NUMBER"] as const),
  ...(["ABS", "FLOOR", "CEIL", "ROUND", "COALESCE"] as const),
];

function unwrapped(node: ast.Expression): ast.Expression {
  return node.kind === "function" && NEAR_IDENTITIES.includes(node.name) ? unwrapped(node.operands[0]) : node;
}

/** The longest chain of operators that `knownValue` follows. */
const MAX_DEPTH = 8;

/** The likely value of a simple expression, if its slots have theirs. */
export function knownValue(expression: ast.Expression, assignment: Assignment, depth = 0): Value | undefined {
  const node = unwrapped(expression);
  const inner = (operand: ast.Expression): Value | undefined =>
    depth < MAX_DEPTH ? knownValue(operand, assignment, depth + 1) : undefined;
  if (node.kind === "literal") return node.value;
  if (node.kind === "bare") return node.text;
  if (isSlot(node)) return assignment.get(node) ?? undefined;
  if (node.kind === "array") return node.operands.map((operand) => inner(operand) ?? null);
  if (node.kind !== "unary" && node.kind !== "binary") return undefined;
  const [a, b] = node.kind === "unary" ? [0, inner(node.operand)] : [inner(node.left), inner(node.right)];
  if (typeof a === "string" && typeof b === "string" && node.operator === "||") return a + b;
  if (typeof a !== "number" || typeof b !== "number") return undefined;
  const results: Partial<Record<string, number>> = { "+": a + b, "-": a - b, "*": a * b + 0 };
  return Number.isFinite(results[node.operator]) ? results[node.operator] : undefined;
}

/** The functions that look for their second argument in their first. */
const SEARCHING: readonly ast.FunctionName[] = ["STARTS_WITH", "ENDS_WITH", "INDEX_OF", "MATCHES"];

/** Suggests values that make the expressions' comparisons true, and sometimes narrowly false. */
export function suggestForTruth(roots: readonly ast.Expression[], assignment: Assignment, random: Random): void {
  const relate = (operator: ast.BinaryOperator, side: ast.Expression, other: ast.Expression, isLeft: boolean): void => {
    const slot = unwrapped(side);
    const known = isSlot(slot) ? knownValue(other, assignment) : undefined;
    const value = known === undefined ? undefined : satisfying(operator, known, isLeft, random);
    if (!isSlot(slot) || known === undefined || value === undefined) return;
    assignment.suggest(slot, random.chance(0.15) ? random.pick([known, nearMiss(value, random)]) : value);
  };
  const nodes = roots.flatMap((root) => [...nodesOf(root)]).filter((each) => !isSlot(each) && each.kind !== "literal");
  // Shuffled, so that either side of an `OR` can be the one that is made true.
  for (const node of random.shuffled(nodes)) {
    if (node.kind === "similar") relate("=", node.left, node.right, true);
    if (node.kind === "function" && node.name === "CONTAINS") relate("IN", node.operands[0], node.operands[1], false);
    if (node.kind === "function" && SEARCHING.includes(node.name)) {
      relate(node.name === "STARTS_WITH" ? ">=" : "=", node.operands[0], node.operands[1], true);
    }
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
const MAX_TEXT_LENGTH = 1000;

/** Suggests values of the types that operators need. Often they are near a bound that something must reach. */
export function suggestForTypes(roots: readonly ast.Expression[], assignment: Assignment, random: Random): void {
  const nodes = roots.flatMap((root) => [...nodesOf(root)]);
  const large = nodes.flatMap(lowerBound).filter((bound) => bound > 10);
  const pick = (samples: Value[], node: ast.Expression): Value => {
    if (large.length === 0 || random.chance(0.3)) return random.pick(samples);
    const near = random.pick(large) + random.pick([1, 1, 0, -1]);
    if (node.kind === "function" && node.name === "LENGTH") return "a".repeat(Math.min(near, MAX_TEXT_LENGTH));
    return typeof samples[0] === "number" ? near : random.pick(samples);
  };
  for (const node of nodes) {
    operandsOf(node).forEach((operand, position) => {
      const samples = isSlot(operand) && samplesFor(node, position);
      if (samples) assignment.suggest(operand, pick(samples, node));
    });
  }
}
