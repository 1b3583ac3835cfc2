import type { Expression, Target, Term } from "./ast.js";

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "variable":
    case "parameter":
    case "literal":
    case "bare":
      return [];
    case "path":
      return [expression.from];
    case "binary":
    case "similar":
      return [expression.left, expression.right];
    case "unary":
    case "aggregate":
    case "exists":
    case "verdict":
      return [expression.operand];
    case "array":
    case "function":
    case "call":
      return expression.operands;
  }
}

/** Computes a result for each node from those of its operands. It keeps its own stack, so any depth is fine. */
export function fold<T>(root: Expression, visit: (node: Expression, operands: T[]) => T): T {
  const frame = (node: Expression): { node: Expression; operands: readonly Expression[]; results: T[] } => ({
    node,
    operands: operandsOf(node),
    results: [],
  });
  const stack = [frame(root)];
  for (;;) {
    const { node, operands, results } = stack[stack.length - 1];
    if (results.length < operands.length) {
      stack.push(frame(operands[results.length]));
      continue;
    }
    const result = visit(node, results);
    stack.pop();
    if (stack.length === 0) return result;
    stack[stack.length - 1].results.push(result);
  }
}

/** The expression and all inside it, in the order of the text. `enters` can keep the walk out of a node. */
export function* nodesOf(root: Expression, enters?: (node: Expression) => boolean): Generator<Expression> {
  const stack: Expression[] = [];
  for (let node: Expression | undefined = root; node; node = stack.pop()) {
    yield node;
    const operands = enters?.(node) === false ? [] : operandsOf(node);
    for (let i = operands.length - 1; i >= 0; i--) stack.push(operands[i]);
  }
}

export const isTerm = (target: Target): target is Term => target.kind !== "items" && target.kind !== "element";

export function termsOf(target: Target): readonly Term[] {
  if (isTerm(target)) return [target];
  return target.kind === "items" ? target.terms : [target.term];
}
