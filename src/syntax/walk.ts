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
  // Flat stacks, since an object for each level of a chain of millions would fill the heap.
  const path = [root];
  const started = [0];
  const results: T[] = [];
  while (path.length > 0) {
    const top = path.length - 1;
    const operands = operandsOf(path[top]);
    if (started[top] < operands.length) {
      path.push(operands[started[top]++]);
      started.push(0);
    } else {
      results.push(visit(path[top], results.splice(results.length - operands.length)));
      path.pop();
      started.pop();
    }
  }
  return results[0];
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
