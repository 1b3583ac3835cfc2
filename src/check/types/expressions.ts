import type { ValueType } from "../../../codegen/ir/types.js";
import { argumentType, SIGNATURES, type Signature } from "../../../runtime/signatures.js";
import { localName } from "../../../runtime/vocabulary.js";
import type * as ast from "../../syntax/ast.js";
import {
  ANY,
  admits,
  arrayOf,
  BOOLEAN,
  EMBEDDED,
  elementsOf,
  fieldsOf,
  intersection,
  isNever,
  NEVER,
  NUMBER,
  objectOf,
  RESOURCE,
  STRING,
  TYPES,
  typeOfConstant,
  unionOf,
} from "./lattice.js";

/** A property that values are read from. */
export interface Origin {
  readonly property: ast.Name;
  /** The class of the resources that it is read of, by its position in `classes.patterns`. */
  readonly classIndex?: number;
  /** Set if the values are the elements of its arrays. */
  readonly inArray?: boolean;
}

/** What is known of a variable or an expression without running it. */
export interface Known {
  readonly type: ValueType;
  readonly mayBeAbsent?: boolean;
  /** Whether its values are read from the layer, and not computed or passed in. */
  readonly stored?: boolean;
  readonly origin?: Origin;
  /** For a subject, a class that it is an instance of. */
  readonly classIndex?: number;
  /** Set if it is the result of `DATE` or `TIMESTAMP`. */
  readonly format?: "DATE" | "TIMESTAMP";
}

/** The nodes whose type follows from those of their operands alone. */
type Operation = Exclude<ast.Expression, ast.Variable | ast.Parameter | ast.Path | ast.Subquery>;

const ARITHMETIC: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**"]);

const typesOf = (operands: readonly Known[]): ValueType[] => operands.map(({ type }) => type);

const mayBeAbsent = (operand: Known): boolean => operand.mayBeAbsent === true;

/** For a function that returns one of its arguments, the candidates: all but its conditions. */
export const choicesAmong = <T>(signature: Signature, operands: readonly T[]): T[] =>
  operands.filter((_, i) => argumentType(signature, i, operands.length) !== "boolean");

function typeOfCall(signature: Signature, operands: readonly ValueType[]): ValueType {
  switch (signature.gives) {
    case "an argument":
      return unionOf(choicesAmong(signature, operands));
    case "part of the first":
      return intersection(operands[0], TYPES["string or array"]);
    case "array of the arguments":
      return arrayOf(unionOf(operands));
    case "array of the arguments' elements":
      return arrayOf(unionOf(operands.map(elementsOf)));
    default:
      return TYPES[signature.gives];
  }
}

function callMayBeAbsent(signature: Signature, operands: readonly Known[], groupMayBeEmpty: boolean): boolean {
  switch (signature.absent) {
    case "never":
      return false;
    case "for some values":
      return true;
    case "if all arguments are":
      return operands.every(mayBeAbsent);
    case "if the chosen argument is":
      return operands.length % 2 === 0 || choicesAmong(signature, operands).some(mayBeAbsent);
    default:
      return groupMayBeEmpty || operands.some(mayBeAbsent);
  }
}

function resultOfIndex([from, index]: readonly Known[]): Known {
  const ofArray = admits(index.type, "number") ? elementsOf(from.type) : NEVER;
  const fields = fieldsOf(from.type)?.map(({ type }) => type);
  const hasKeys = admits(index.type, "string") && !isNever(intersection(from.type, RESOURCE));
  return { type: unionOf([ofArray, ...(hasKeys ? (fields ?? [ANY]) : [])]), mayBeAbsent: true, stored: from.stored };
}

/**
 * `declared` is the type that the schema gives the property.
 * It does not apply to objects that are computed or passed in.
 */
export function resultOfStep(from: Known, property: ast.Name, declared: ValueType): Known {
  const { text, quoted } = property;
  const fields = fieldsOf(from.type);
  const field = fields?.find(({ name }) => name === text);
  const hasIris = !quoted && fields?.some(({ name }) => name !== localName(name));
  if (field && !(field.optional && hasIris)) {
    const isObject = from.type !== "any" && from.type.kinds.length === 1 && from.type.elements === undefined;
    return { type: field.type, mayBeAbsent: from.mayBeAbsent || field.optional || !isObject };
  }
  const followsSchema = from.stored || !admits(from.type, "embedded");
  const typeIfFound = followsSchema ? declared : ANY;
  const type = isNever(from.type) ? NEVER : typeIfFound;
  const origin = from.stored ? { property, classIndex: from.classIndex } : undefined;
  // A reference can dangle, and nothing enforces `requires`.
  return { type, mayBeAbsent: true, stored: from.stored, origin };
}

function typeOfOperator(node: ast.Binary | (ast.Expression & { kind: "unary" })): ValueType {
  if (ARITHMETIC.has(node.operator)) return NUMBER;
  return node.operator === "||" ? STRING : BOOLEAN;
}

export function resultOf(node: Operation, operands: readonly Known[], groupMayBeEmpty: boolean): Known {
  const strict = (type: ValueType): Known => ({ type, mayBeAbsent: operands.some(mayBeAbsent) });
  switch (node.kind) {
    case "literal":
      return { type: typeOfConstant(node.value) };
    case "bare":
      return { type: STRING };
    case "index":
      return resultOfIndex(operands);
    case "array":
      return strict(arrayOf(unionOf(typesOf(operands))));
    case "object": {
      // A value of any type may be `null`, which is left out.
      const isOptional = (operand: Known): boolean => mayBeAbsent(operand) || operand.type === "any";
      const fields = operands.map((each, i) => ({
        name: node.keys[i].text,
        type: each.type,
        optional: isOptional(each),
      }));
      return { type: objectOf(fields) };
    }
    case "unary":
    case "binary":
      return strict(typeOfOperator(node));
    case "function":
    case "aggregate": {
      const signature = SIGNATURES[node.name];
      return {
        type: typeOfCall(signature, typesOf(operands)),
        mayBeAbsent: callMayBeAbsent(signature, operands, groupMayBeEmpty && node.kind === "aggregate"),
        format: node.name === "DATE" || node.name === "TIMESTAMP" ? node.name : undefined,
      };
    }
    case "call":
      return strict(EMBEDDED);
    case "exists":
      return { type: BOOLEAN };
    case "similar":
    case "verdict":
      return strict(BOOLEAN);
  }
}
