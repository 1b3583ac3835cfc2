import { type Column, propertyKey, type Source, type Table, type Term, termKey } from "./data.js";
import type { Expression, Operation } from "./expressions.js";

const LISTED_ELEMENTS = 8;

/** Keeps a user's text from steering a terminal. JSON has already escaped the ASCII controls. */
export const inert = (text: string): string =>
  text.replace(/[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });

export const printName = (name: string): string => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name));

export function printTerm(term: Term): string {
  if (term.kind !== "constant" || !Array.isArray(term.value) || term.value.length <= LISTED_ELEMENTS)
    return termKey(term);
  const shown = JSON.stringify(term.value.slice(0, LISTED_ELEMENTS)).slice(0, -1);
  return `${shown}, and ${term.value.length - LISTED_ELEMENTS} more]`;
}

const printTable = (table: Table): string =>
  table.class ? printName(table.class.name) : table.withEmbedded ? "nodes" : "resources";

export const printSource = (source: Source): string =>
  source.kind === "table" ? printTable(source) : `${printTable(source.table)}.${propertyKey(source)}`;

export const printPath = (from: Term, columns: readonly Column[]): string =>
  [printTerm(from), ...columns.map(propertyKey)].join(".");

const INFIX = new Set(["+", "-", "*", "/", "%", "**", "||", "=", "<", "<=", "IN", "LIKE", "AND", "OR"]);
const PREFIXES: Partial<Record<Operation["operator"], string>> = { negate: "-", plus: "+", NOT: "NOT " };

export const printList = (expressions: readonly Expression[]): string => expressions.map(printExpression).join(", ");

function printOperation({ operator, operands }: Operation): string {
  const inner = (operand: Expression): string =>
    operand.kind === "operation" && INFIX.has(operand.operator)
      ? `(${printExpression(operand)})`
      : printExpression(operand);
  if (INFIX.has(operator)) return operands.map(inner).join(` ${operator} `);
  if (operator in PREFIXES) return PREFIXES[operator] + inner(operands[0]);
  if (operator === "lenient") return printExpression(operands[0]);
  if (operator === "index") return `${inner(operands[0])}[${printExpression(operands[1])}]`;
  if (operator === "present") return `EXISTS(${printList(operands)})`;
  return operator === "array" ? `[${printList(operands)}]` : `${operator}(${printList(operands)})`;
}

export function printExpression(expression: Expression): string {
  switch (expression.kind) {
    case "variable":
    case "constant":
    case "parameter":
      return printTerm(expression);
    case "path":
      return printPath(expression.from, expression.columns);
    case "operation":
      return printOperation(expression);
    case "function":
      return `${expression.name}(${printList(expression.operands)})`;
    case "optional":
      return `$${expression.name}`;
    case "object": {
      const members = expression.keys.map((key, i) => `${printName(key)}: ${printExpression(expression.operands[i])}`);
      return `{ ${members.join(", ")} }`;
    }
    case "steps":
      return [printExpression(expression.from), ...expression.columns.map(propertyKey)].join(".");
    case "subquery":
      return `${expression.givesIds ? "the ids of " : ""}${expression.isCached ? "cached " : ""}${expression.name}(${printList(expression.terms)})`;
    case "best":
      return `best ${expression.relation}(${printList(expression.terms)})`;
    case "exists":
      return `EXISTS(${printExpression(expression.path)})`;
    case "ranked":
      return `${printTerm(expression.subject)} in ranking ${expression.search}`;
    case "score":
      return `score(${printList(expression.of)})`;
    case "call":
      return `call ${expression.index}(${printList(expression.operands)})`;
    case "aggregate":
      return `aggregate ${expression.index}`;
    case "sequence": {
      const steps = expression.steps.map(({ slot, value }) => `@${slot} := ${printExpression(value)}; `);
      return `(${steps.join("")}${printExpression(expression.result)})`;
    }
    case "saved":
      return `@${expression.slot}`;
    case "has":
      return `${printTerm(expression.subject)} in ${printSource(expression.source)}`;
    case "derived":
      return `${expression.relation}(${printList(expression.terms)})`;
  }
}
