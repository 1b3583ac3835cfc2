import { memo } from "../../runtime/memo.js";
import type { Expression } from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";

/** What tells a node from others of its kind with the same operands. */
function label(node: Expression): string {
  switch (node.kind) {
    case "variable":
    case "parameter":
    case "function":
      return node.name;
    case "literal":
      return `${typeof node.value} ${node.value}`;
    case "bare":
      return node.text;
    case "path":
      return JSON.stringify(node.steps.map(({ text, quoted }) => (quoted ? [text] : text)));
    case "binary":
    case "unary":
      return node.operator;
    case "aggregate":
      return `${node.name} ${node.distinct}`;
    case "call":
      return `${node.prefix ?? ""} ${node.name.quoted} ${node.name.text}`;
    case "similar":
      return JSON.stringify(node.hints.map(({ name, value }) => [name, value]));
    case "verdict":
      return node.test;
    case "array":
    case "exists":
      return "";
  }
}

const keyOf = (node: Expression, operands: readonly number[]): string =>
  [node.kind, operands.join(), label(node)].join(" ");

const UNKNOWN = -1;

/** Numbers expressions, so that two have one number when they are the same tree. */
export class Identities {
  private readonly numbers = new Map<string, number>();

  of(expression: Expression): number {
    return fold<number>(expression, (node, operands) => this.ofNode(node, operands));
  }

  ofNode(node: Expression, operands: readonly number[]): number {
    return memo(this.numbers, keyOf(node, operands), () => this.numbers.size);
  }

  /** The number that the expression already has, else one that none has. */
  known(expression: Expression): number {
    return fold<number>(expression, (node, operands) => this.knownNode(node, operands));
  }

  knownNode(node: Expression, operands: readonly number[]): number {
    return operands.includes(UNKNOWN) ? UNKNOWN : (this.numbers.get(keyOf(node, operands)) ?? UNKNOWN);
  }
}
