import { memo } from "../../runtime/memo.js";
import type { Expression } from "../syntax/ast.js";
import { fold } from "../syntax/walk.js";

/** What tells a node from others with the same operands. */
function label(node: Expression): unknown {
  switch (node.kind) {
    case "variable":
    case "parameter":
    case "function":
      return node.name;
    case "literal":
      return node.value;
    case "bare":
      return node.text;
    case "path":
      return node.steps.map(({ text, quoted }) => [text, quoted]);
    case "binary":
    case "unary":
      return node.operator;
    case "aggregate":
      return [node.name, node.distinct];
    case "call":
      return [node.prefix, node.name.text, node.name.quoted];
    case "similar":
      return node.hints.map(({ name, value }) => [name, value]);
    case "verdict":
      return node.test;
    case "array":
    case "exists":
      return null;
  }
}

/** Numbers expressions, so that two have one number when they are the same tree. */
export class Identities {
  private readonly numbers = new Map<string, number>();

  of(expression: Expression): number {
    return fold<number>(expression, (node, operands) => this.ofNode(node, operands));
  }

  ofNode(node: Expression, operands: readonly number[]): number {
    return memo(this.numbers, JSON.stringify([node.kind, label(node), operands]), () => this.numbers.size);
  }
}
